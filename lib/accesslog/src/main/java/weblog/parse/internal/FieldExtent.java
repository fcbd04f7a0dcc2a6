package weblog.parse.internal;

/** How far a field of a given format can reach in a line. */
enum FieldExtent {
  /** Anything, up to the text that the format has after it. */
  FREE,
  WORD,
  /** Words joined as in {@code X-Forwarded-For} or nginx's {@code $upstream_addr}. */
  LIST,
  /** A server's name, which a path may follow at once. */
  NAME,
  PATH,
  /** A question mark or nothing. */
  MARK,
  NUMBER,
  LETTERS,
  OFFSET,
  TWO,
  THREE,
  FOUR;

  /** Returns the furthest end of a field that starts at {@code from}. */
  int reach(byte[] b, int from, int to) {
    return switch (this) {
      case FREE -> to;
      case WORD -> Bytes.findBlank(b, from, to);
      case LIST -> Addresses.listEnd(b, from, to);
      case NAME -> Bytes.findEither(b, from, to, ' ', '/');
      case PATH -> Bytes.find(b, from, to, '?');
      case MARK -> from < to && b[from] == '?' ? from + 1 : from;
      case NUMBER -> numberEnd(b, from, to);
      case LETTERS -> lettersEnd(b, from, to);
      case OFFSET -> Math.min(to, from + (from + 3 < to && b[from + 3] == ':' ? 6 : 5));
      case TWO -> Math.min(to, from + 2);
      case THREE -> Math.min(to, from + 3);
      case FOUR -> Math.min(to, from + 4);
    };
  }

  /** Tells whether the field has an end of its own, so that another may follow it at once. */
  boolean endsByItself() {
    return this != FREE && this != WORD && this != LIST;
  }

  private static int numberEnd(byte[] b, int from, int to) {
    if (from < to && b[from] == '-') {
      return from + 1;
    }
    int end = Bytes.skipDigits(b, from, to);
    return end + 1 < to && b[end] == '.' ? Bytes.skipDigits(b, end + 1, to) : end;
  }

  private static int lettersEnd(byte[] b, int from, int to) {
    int end = from;
    while (end < to && Bytes.isLetter(b[end])) {
      end++;
    }
    return end;
  }
}
