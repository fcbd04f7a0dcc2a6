package weblog.parse.internal.formats;

import java.util.Set;
import weblog.parse.internal.bytes.TextView;
import weblog.parse.internal.fields.Addresses;
import weblog.parse.internal.fields.ParsedLine;
import weblog.parse.internal.logformat.FormatScanner;

/** Reads lines in the format that the user pasted from Apache's or nginx's configuration. */
final class GivenFormat implements LineFormat {
  private final FormatScanner scanner;
  private final FormatDetector detector;

  GivenFormat(FormatScanner scanner, W3cScanner w3c) {
    this.scanner = scanner;
    this.detector = new FormatDetector(w3c, Set.of());
  }

  /** A format can name a prefix itself, as in {@code $time $stream $tag $remote_addr ...}. */
  @Override
  public boolean scanIfClearlyUnwrapped(byte[] b, int from, int to, ParsedLine parsed) {
    boolean unexpectedJson = b[from] == '{' && !scanner.startsWith("{");
    return !scanner.startsWithAddress()
        && !unexpectedJson
        && scan(b, from, to, parsed)
        && (parsed.host.isNull() || Addresses.isIp(parsed.host));
  }

  @Override
  public boolean scan(byte[] b, int from, int to, ParsedLine parsed) {
    if (!scanner.scan(b, from, to, parsed)) {
      return false;
    }
    parsed.takeHostFromForwardedList();
    return true;
  }

  @Override
  public boolean scanWithPrefix(byte[] b, int from, int to, ParsedLine parsed) {
    return scan(b, from, to, parsed)
        && (!scanner.startsWithAddress() || Addresses.isIp(parsed.host));
  }

  @Override
  public String advice(String reason, TextView unwrapped, TextView whole) {
    return detector.adviceForOtherFormat(unwrapped, whole);
  }
}
