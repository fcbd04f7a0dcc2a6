package weblog.parse.internal;

/** The lab's reading of a request, which knows no nulls and has the classic rule for the path. */
public final class LabFields {
  private LabFields() {}

  public static String host(Entry entry) {
    Text host = new Text();
    host(entry, host);
    return host.string();
  }

  /** As {@link #host(Entry)}, without a copy. */
  public static void host(Entry entry, Text out) {
    if (entry.host.isNull()) {
      out.set("-");
    } else {
      out.set(entry.host.bytes, entry.host.start, entry.host.end);
    }
  }

  public static int status(Entry entry) {
    return Math.max(entry.status, 0);
  }

  public static long size(Entry entry) {
    return Math.max(entry.size, 0);
  }

  /**
   * Returns the target where the request is a word, one token and {@code HTTP...}, and otherwise
   * the empty string. A format without a request line gives its path and query.
   */
  public static String path(Entry entry) {
    Text path = new Text();
    path(entry, path);
    return path.string();
  }

  /** As {@link #path(Entry)}, without a copy. */
  public static void path(Entry entry, Text out) {
    Text request = entry.request;
    if (request.isNull()) {
      out.set(or(entry.path, "") + (entry.query.isNull() ? "" : "?" + entry.query.string()));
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

  public static String or(Text text, String otherwise) {
    return text.isNull() ? otherwise : text.string();
  }
}
