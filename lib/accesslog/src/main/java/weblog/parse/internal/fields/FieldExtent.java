package weblog.parse.internal.fields;

import weblog.parse.internal.bytes.Bytes;

/** How far a field of a given format can reach in a line. */
public enum FieldExtent {
  /**
   * What a client sent, which can hold the very text that the format has after it. It ends at the
   * first such place from which the rest of the line fits.
   */
  CLIENT_TEXT,
  /** Like {@link #CLIENT_TEXT}, as a time can hold blanks and colons. */
  TIME,
  /** A field that the reader does not know. It ends where the format's next text first stands. */
  DELIMITED,
  WORD,
  /** Words joined as in {@code X-Forwarded-For} or nginx's {@code $upstream_addr}. */
  LIST,
  /** A path may follow it at once, as in {@code $host$uri}. */
  SERVER_NAME,
  /** A query may follow it at once, as in {@code %U%q}. */
  PATH,
  /** nginx's {@code $is_args}: a question mark or nothing. */
  QUESTION_MARK,
  /** {@code 12}, {@code 0.5}, {@code -1} or {@code -}. */
  NUMBER,
  /** A number without its fraction, which the format names by itself. */
  DIGITS,
  /** A number, or a word such as {@code NaN} or {@code n/a}. */
  DURATION,
  LETTERS,
  /** {@code +0100} or {@code +01:00}. */
  OFFSET,
  TWO_CHARACTERS,
  FOUR_CHARACTERS,
  TEN_CHARACTERS;

  /** Returns the furthest end of a field that starts at {@code from}. */
  public int reach(byte[] b, int from, int to) {
    return switch (this) {
      case CLIENT_TEXT, TIME, DELIMITED -> to;
      case WORD -> Bytes.findBlank(b, from, to);
      case LIST -> Addresses.listEnd(b, from, to);
      case SERVER_NAME -> Bytes.findEither(b, from, to, ' ', '/');
      case PATH -> Bytes.find(b, from, to, '?');
      case QUESTION_MARK -> Bytes.startsWith(b, from, to, "?") ? from + 1 : from;
      case NUMBER -> numberEnd(b, from, to);
      case DIGITS -> Bytes.skipDigits(b, from, to);
      case DURATION -> durationEnd(b, from, to);
      case LETTERS -> lettersEnd(b, from, to);
      case OFFSET -> offsetEnd(b, from, to);
      case TWO_CHARACTERS -> Math.min(to, from + 2);
      case FOUR_CHARACTERS -> Math.min(to, from + 4);
      case TEN_CHARACTERS -> Math.min(to, from + 10);
    };
  }

  /** Tells whether the field has an end of its own, so that another may follow it at once. */
  public boolean endsByItself() {
    return !isOpenEnded() && this != WORD && this != LIST;
  }

  /** Tells whether the field can end before its reach, where the format's next text stands. */
  public boolean canEndAt(char delimiter) {
    boolean word = this == WORD || this == LIST || this == SERVER_NAME;
    return isOpenEnded() || this == PATH || (word && delimiter != ' ');
  }

  private boolean isOpenEnded() {
    return this == CLIENT_TEXT || this == TIME || this == DELIMITED;
  }

  private static int numberEnd(byte[] b, int from, int to) {
    boolean signed = from < to && (b[from] == '-' || b[from] == '+');
    int end = Bytes.skipDigits(b, signed ? from + 1 : from, to);
    boolean fraction = end + 1 < to && b[end] == '.' && Bytes.isDigit(b[end + 1]);
    return fraction ? Bytes.skipDigits(b, end + 1, to) : end;
  }

  private static int durationEnd(byte[] b, int from, int to) {
    if (Bytes.startsWith(b, from, to, "n/a") || Bytes.startsWith(b, from, to, "N/A")) {
      return from + 3;
    }
    return Math.max(numberEnd(b, from, to), lettersEnd(b, from, to));
  }

  private static int offsetEnd(byte[] b, int from, int to) {
    String like = Bytes.startsWith(b, from + 3, to, ":") ? "+01:00" : "+0100";
    return Math.min(to, from + like.length());
  }

  private static int lettersEnd(byte[] b, int from, int to) {
    int end = from;
    while (end < to && Bytes.isLetter(b[end])) {
      end++;
    }
    return end;
  }
}
