package weblog.parse.internal;

/** Splits a request line into method, path, query and protocol, as far as it has them. */
final class RequestLine {
  private static final String METHOD_MARKS = "!#$%&'*+-.^_`|~";

  private RequestLine() {}

  /** Fills those parts of {@code parsed} that its format does not log by themselves. */
  static void split(ParsedLine parsed) {
    if (parsed.request.isNull()) {
      return;
    }
    byte[] b = parsed.request.bytes;
    int from = Bytes.skipBlanks(b, parsed.request.start, parsed.request.end);
    int to = Bytes.trimEnd(b, from, parsed.request.end);
    int methodEnd = from;
    while (methodEnd < to && isMethodCharacter(b[methodEnd])) {
      methodEnd++;
    }
    if (methodEnd == from || methodEnd == to || !Bytes.isBlank(b[methodEnd])) {
      return;
    }
    if (parsed.method.isNull()) {
      parsed.method.set(b, from, methodEnd);
    }
    int target = Bytes.skipBlanks(b, methodEnd, to);
    int lastWord = to;
    while (!Bytes.isBlank(b[lastWord - 1])) {
      lastWord--;
    }
    int targetEnd = to;
    if (isProtocol(b, lastWord, to)) {
      if (parsed.protocol.isNull()) {
        parsed.protocol.set(b, lastWord, to);
      }
      targetEnd = Bytes.trimEnd(b, target, lastWord);
    }
    if (targetEnd > target) {
      splitTarget(b, target, targetEnd, parsed);
    }
  }

  /** Sets the path, and the query if there is a {@code ?}. */
  static void splitTarget(byte[] b, int from, int to, ParsedLine parsed) {
    int mark = Bytes.find(b, from, to, '?');
    parsed.path.set(b, from, mark);
    if (mark < to) {
      parsed.query.set(b, mark + 1, to);
    }
  }

  private static boolean isMethodCharacter(byte c) {
    return Bytes.isLetter(c) || (c > ' ' && (Bytes.isDigit(c) || METHOD_MARKS.indexOf(c) >= 0));
  }

  /** Takes HTTP with any version, and others such as {@code RTSP/1.0} in their strict form. */
  private static boolean isProtocol(byte[] b, int from, int to) {
    if (Bytes.startsWith(b, from, to, "HTTP/") || Bytes.startsWith(b, from, to, "http/")) {
      return true;
    }
    int slash = from;
    while (slash < to && b[slash] >= 'A' && b[slash] <= 'Z') {
      slash++;
    }
    return slash > from
        && to - slash == 4
        && b[slash] == '/'
        && Bytes.isDigit(b[slash + 1])
        && b[slash + 2] == '.'
        && Bytes.isDigit(b[slash + 3]);
  }
}
