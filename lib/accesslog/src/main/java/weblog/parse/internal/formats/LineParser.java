package weblog.parse.internal.formats;

import java.time.ZoneId;
import java.util.EnumSet;
import java.util.Set;
import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.bytes.ColourCodes;
import weblog.parse.internal.bytes.TextView;
import weblog.parse.internal.fields.LineDetail;
import weblog.parse.internal.fields.ParsedLine;
import weblog.parse.internal.fields.RequestLine;
import weblog.parse.internal.lines.JsonWrapper;
import weblog.parse.internal.lines.LinePrefix;

/**
 * Reads one line after another into a {@link ParsedLine}. It takes off what a container or syslog
 * has put around a line, and hands the rest to the {@link LineFormat}.
 */
public final class LineParser {
  /** As in {@code grep -r} over the files of a syslog server that collects Docker's logs. */
  private static final int MAX_WRAPPERS = 5;

  private final ParsedLine parsed = new ParsedLine();
  private final W3cScanner w3c;
  private final LineFormat format;
  private final ZoneId zone;
  private final boolean requestParts;
  private final JsonWrapper jsonWrapper = new JsonWrapper();

  /** The line without its wrappers, once the format has failed to read it. */
  private final TextView unwrapped = new TextView();

  private boolean wrappedDirective;

  /**
   * Makes a parser for one thread.
   *
   * @param logFormat null to detect the format
   * @param zone that of times without an offset, or null for UTC
   * @throws IllegalArgumentException if {@code logFormat} is wrong
   */
  public LineParser(String logFormat, ZoneId zone, Set<LineDetail> details) {
    this.zone = zone;
    w3c = new W3cScanner(details);
    format =
        logFormat == null
            ? new FormatDetector(w3c, details)
            : LogFormatOption.compile(logFormat, w3c, details);
    requestParts = details.contains(LineDetail.REQUEST_PARTS);
  }

  public LineParser(String logFormat) {
    this(logFormat, null, EnumSet.allOf(LineDetail.class));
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
    return !w3c.hasFields() && W3cScanner.resembles(line.bytes, line.start, line.end);
  }

  /** Tells whether a line is one of W3C's directives, such as {@code #Software}. */
  public static boolean isDirective(TextView line) {
    return line.length() > 0 && W3cScanner.isDirective(line.bytes, line.start, line.end);
  }

  /** Reads a line that is given as a string. See {@link #parse(TextView)}. */
  public boolean parse(String line) {
    TextView text = new TextView();
    text.set(line);
    return parse(text);
  }

  /**
   * Returns false for a blank line or a directive. Otherwise {@link #parsed} holds a request or an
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
    wrappedDirective = false;
    if (!scan(b, from, to, 0)) {
      parsed.error += format.advice(parsed.error, unwrapped, line);
      return !wrappedDirective;
    }
    if (requestParts) {
      RequestLine.split(parsed);
    }
    if (zone != null) {
      parsed.time.assumeZone(zone);
    }
    return true;
  }

  /** Rejects a line that is too long to parse, given its first bytes. */
  public void rejectTooLong(String reason, TextView start) {
    parsed.reject(reason + RejectAdvice.forJsonLayout(start.string()));
  }

  private boolean scan(byte[] b, int from, int to, int wrappers) {
    parsed.clear();
    return format.scanIfClearlyUnwrapped(b, from, to, parsed)
        || unwrapAndScan(b, from, to, wrappers);
  }

  private boolean unwrapAndScan(byte[] b, int from, int to, int wrappers) {
    TextView inner = wrappers < MAX_WRAPPERS ? unwrap(b, from, to) : null;
    if (inner == null) {
      parsed.clear();
      unwrapped.set(b, from, to);
      return format.scan(b, from, to, parsed);
    }
    if (scanInner(inner, wrappers + 1)) {
      return true;
    }
    // What looked like a wrapper may be the format's own first field, as an ELB line's time is.
    String reason = parsed.error;
    parsed.clear();
    return format.scanWithPrefix(b, from, to, parsed) || parsed.reject(reason);
  }

  /** Returns what is inside the line's outermost wrapper, or null if it has none. */
  private TextView unwrap(byte[] b, int from, int to) {
    if (b[from] == '{') {
      return jsonWrapper.unwrap(b, from, to);
    }
    int start = LinePrefix.end(b, from, to);
    if (start < 0) {
      return null;
    }
    TextView inner = new TextView();
    inner.set(b, start, to);
    return inner;
  }

  private boolean scanInner(TextView inner, int wrappers) {
    ColourCodes.removeIfLeading(inner);
    byte[] b = inner.bytes;
    int from = Bytes.skipBlanks(b, inner.start, inner.end);
    int to = Bytes.trimEnd(b, from, inner.end);
    unwrapped.set(b, from, to);
    if (from == to) {
      return parsed.reject("nothing after the prefix");
    }
    if (W3cScanner.isDirective(b, from, to)) {
      w3c.directive(b, from, to);
      wrappedDirective = true;
      return parsed.reject("a directive");
    }
    return scan(b, from, to, wrappers);
  }
}
