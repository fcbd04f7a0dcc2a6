package weblog.parse.internal;

import java.util.EnumSet;
import java.util.Set;

/**
 * Reads one line after another into an {@link ParsedLine}, in a given format or the one each has.
 */
public final class LineParser {
  /** Fields that cost time and never decide whether a line is a request. */
  public enum Detail {
    REQUEST_PARTS,
    HEADERS,
    EXTRA
  }

  private final ParsedLine parsed = new ParsedLine();
  private final W3cScanner w3c = new W3cScanner();
  private final FormatScanner given;
  private final boolean requestParts;
  private final boolean headers;
  private final boolean extras;

  /**
   * Makes a parser for one thread.
   *
   * @param logFormat null to detect the format
   * @throws IllegalArgumentException if {@code logFormat} is wrong
   */
  public LineParser(String logFormat, Set<Detail> details) {
    given = logFormat == null ? null : LogFormatOption.compile(logFormat);
    requestParts = details.contains(Detail.REQUEST_PARTS);
    headers = details.contains(Detail.HEADERS);
    extras = details.contains(Detail.EXTRA);
  }

  public LineParser(String logFormat) {
    this(logFormat, EnumSet.allOf(Detail.class));
  }

  public ParsedLine parsed() {
    return parsed;
  }

  /** Forgets the directives of the last file. */
  public void startFile() {
    w3c.forget();
  }

  /** Tells whether a line looks as if it needed a {@code #Fields} that was not seen. */
  public boolean lacksFields(TextView line) {
    return given == null
        && !w3c.hasFields()
        && W3cScanner.resembles(line.bytes, line.start, line.end);
  }

  /** Reads a line that is given as a string. See {@link #parse(TextView)}. */
  public boolean parse(String line) {
    TextView text = new TextView();
    text.set(line);
    return parse(text);
  }

  /**
   * Returns false for a blank line or a directive. Otherwise the parsed holds a request or an
   * error.
   */
  public boolean parse(TextView line) {
    byte[] b = line.bytes;
    int from = Bytes.skipBlanks(b, line.start, line.end);
    int to = Bytes.trimEnd(b, from, line.end);
    if (from == to) {
      return false;
    }
    if (b[from] == '#') {
      w3c.directive(b, from, to);
      return false;
    }
    parsed.clear();
    if (scan(b, from, to)) {
      if (requestParts) {
        RequestLine.split(parsed);
      }
      TextView forwarded = parsed.forwardedFor;
      if (given != null && parsed.host.isNull() && !forwarded.isNull()) {
        Addresses.first(forwarded.bytes, forwarded.start, forwarded.end, parsed.host);
      }
    }
    return true;
  }

  /** Makes the parsed a reject. */
  public void reject(String reason) {
    parsed.reject(reason);
  }

  private boolean scan(byte[] b, int from, int to) {
    if (given != null) {
      return given.scan(b, from, to, parsed);
    }
    if (b[from] == '{') {
      return JsonScanner.scan(b, from, to, extras, parsed);
    }
    if (!w3c.hasFields()) {
      return CommonScanner.scan(b, from, to, headers, parsed);
    }
    if (w3c.scan(b, from, to, extras, parsed)) {
      return true;
    }
    String reason = parsed.error;
    parsed.clear();
    return CommonScanner.scan(b, from, to, headers, parsed) || parsed.reject(reason);
  }
}
