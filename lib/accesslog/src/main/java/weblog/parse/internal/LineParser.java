package weblog.parse.internal;

import java.util.EnumSet;
import java.util.Set;

/** Reads one line after another into an {@link Entry}, in a given format or the one each has. */
public final class LineParser {
  /** Fields that cost time and never decide whether a line is a request. */
  public enum Detail {
    REQUEST_PARTS,
    HEADERS,
    EXTRA
  }

  private final Entry entry = new Entry();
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
    given = logFormat == null ? null : Formats.compile(logFormat);
    requestParts = details.contains(Detail.REQUEST_PARTS);
    headers = details.contains(Detail.HEADERS);
    extras = details.contains(Detail.EXTRA);
  }

  public LineParser(String logFormat) {
    this(logFormat, EnumSet.allOf(Detail.class));
  }

  public Entry entry() {
    return entry;
  }

  /** Forgets the directives of the last file. */
  public void startFile() {
    w3c.forget();
  }

  /** Tells whether a line looks as if it needed a {@code #Fields} that was not seen. */
  public boolean lacksFields(Text line) {
    return given == null
        && !w3c.hasFields()
        && W3cScanner.resembles(line.bytes, line.start, line.end);
  }

  /** Reads a line that is given as a string. See {@link #parse(Text)}. */
  public boolean parse(String line) {
    Text text = new Text();
    text.set(line);
    return parse(text);
  }

  /**
   * Returns false for a blank line or a directive. Otherwise the entry holds a request or an error.
   */
  public boolean parse(Text line) {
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
    entry.clear();
    if (scan(b, from, to)) {
      if (requestParts) {
        RequestLine.split(entry);
      }
      Text forwarded = entry.forwardedFor;
      if (given != null && entry.host.isNull() && !forwarded.isNull()) {
        Addresses.first(forwarded.bytes, forwarded.start, forwarded.end, entry.host);
      }
    }
    return true;
  }

  /** Makes the entry a reject. */
  public void reject(String reason) {
    entry.reject(reason);
  }

  private boolean scan(byte[] b, int from, int to) {
    if (given != null) {
      return given.scan(b, from, to, entry);
    }
    if (b[from] == '{') {
      return JsonScanner.scan(b, from, to, extras, entry);
    }
    if (!w3c.hasFields()) {
      return CommonScanner.scan(b, from, to, headers, entry);
    }
    if (w3c.scan(b, from, to, extras, entry)) {
      return true;
    }
    String reason = entry.error;
    entry.clear();
    return CommonScanner.scan(b, from, to, headers, entry) || entry.reject(reason);
  }
}
