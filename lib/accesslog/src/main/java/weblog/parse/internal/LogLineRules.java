package weblog.parse.internal;

/** The rules of {@link weblog.parse.LogLine}, which has no nulls and the classic endpoint. */
public final class LogLineRules {
  private LogLineRules() {}

  /**
   * Returns the target where the request is a word, one token and {@code HTTP...}, and otherwise
   * the empty string. A format without a request line gives its path and query.
   */
  public static String endpoint(ParsedLine parsed) {
    TextView request = parsed.request;
    if (request.isNull()) {
      return or(parsed.path, "") + (parsed.query.isNull() ? "" : "?" + parsed.query.string());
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
    return classic ? Bytes.string(b, target, targetEnd) : "";
  }

  public static String or(TextView text, String otherwise) {
    return text.isNull() ? otherwise : text.string();
  }
}
