package weblog.parse.internal;

/** Splits a request line into method, path, query and protocol, as far as it has them. */
final class RequestLine {
  private static final String METHOD_MARKS = "!#$%&'*+-.^_`|~";

  private RequestLine() {}

  /** Fills those parts of {@code entry} that its format does not log by themselves. */
  static void split(Entry entry) {
    if (entry.request.isNull()) {
      return;
    }
    byte[] b = entry.request.bytes;
    int from = Bytes.skipBlanks(b, entry.request.start, entry.request.end);
    int to = Bytes.trimEnd(b, from, entry.request.end);
    int methodEnd = from;
    while (methodEnd < to && isMethodCharacter(b[methodEnd])) {
      methodEnd++;
    }
    if (methodEnd == from || methodEnd == to || !Bytes.isBlank(b[methodEnd])) {
      return;
    }
    if (entry.method.isNull()) {
      entry.method.set(b, from, methodEnd);
    }
    int target = Bytes.skipBlanks(b, methodEnd, to);
    int lastWord = to;
    while (!Bytes.isBlank(b[lastWord - 1])) {
      lastWord--;
    }
    int targetEnd = to;
    if (isProtocol(b, lastWord, to)) {
      if (entry.protocol.isNull()) {
        entry.protocol.set(b, lastWord, to);
      }
      targetEnd = Bytes.trimEnd(b, target, lastWord);
    }
    if (targetEnd > target) {
      splitTarget(b, target, targetEnd, entry);
    }
  }

  /** Sets the path, and the query if there is a {@code ?}. */
  static void splitTarget(byte[] b, int from, int to, Entry entry) {
    int mark = Bytes.find(b, from, to, '?');
    entry.path.set(b, from, mark);
    if (mark < to) {
      entry.query.set(b, mark + 1, to);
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
