package weblog.parse.internal;

/** The lab's reading of a request, which knows no nulls and has the classic rule for the path. */
public final class LogLineRules {
  private LogLineRules() {}

  public static String host(ParsedLine parsed) {
    TextView host = new TextView();
    host(parsed, host);
    return host.string();
  }

  /** As {@link #host(ParsedLine)}, without a copy. */
  public static void host(ParsedLine parsed, TextView out) {
    if (parsed.host.isNull()) {
      out.set("-");
    } else {
      out.set(parsed.host.bytes, parsed.host.start, parsed.host.end);
    }
  }

  public static int status(ParsedLine parsed) {
    return Math.max(parsed.status, 0);
  }

  public static long size(ParsedLine parsed) {
    return Math.max(parsed.size, 0);
  }

  /**
   * Returns the target where the request is a word, one token and {@code HTTP...}, and otherwise
   * the empty string. A format without a request line gives its path and query.
   */
  public static String path(ParsedLine parsed) {
    TextView path = new TextView();
    path(parsed, path);
    return path.string();
  }

  /** As {@link #path(ParsedLine)}, without a copy. */
  public static void path(ParsedLine parsed, TextView out) {
    TextView request = parsed.request;
    if (request.isNull()) {
      out.set(or(parsed.path, "") + (parsed.query.isNull() ? "" : "?" + parsed.query.string()));
      return;
    }
    byte[] b = request.bytes;
    int to = request.end;
    int wordEnd = request.start;
    while (wordEnd < to
        && (Bytes.isLetter(b[wordEnd]) || Bytes.isDigit(b[wordEnd]) || b[wordEnd] == '_')) {
      wordEnd++;
    }
    int target = Bytes.skipBlanks(b, wordEnd, to);
    int targetEnd = Bytes.findBlank(b, target, to);
    boolean classic =
        wordEnd > request.start
            && target > wordEnd
            && Bytes.startsWith(b, Bytes.skipBlanks(b, targetEnd, to), to, "HTTP");
    out.set(b, target, classic ? targetEnd : target);
  }

  public static String or(TextView text, String otherwise) {
    return text.isNull() ? otherwise : text.string();
  }
}
