package weblog.parse.internal;

/** Client and server addresses as they are logged. */
final class Addresses {
  private Addresses() {}

  /** Sets {@code out} to the first address of a list, without its port or IPv6 brackets. */
  static void first(byte[] b, int from, int to, TextView out) {
    int mark = Bytes.findEither(b, from, to, ',', ':');
    if (mark == to) {
      out.setLogged(b, from, to);
      return;
    }
    int end = Bytes.trimEnd(b, from, Bytes.find(b, mark, to, ','));
    int bracket = b[from] == '[' ? Bytes.find(b, from, end, ']') : end;
    if (bracket < end) {
      out.set(b, from + 1, bracket);
    } else if (Bytes.number(b, mark + 1, end) >= 0) {
      out.setLogged(b, from, mark);
    } else {
      out.setLogged(b, from, end);
    }
  }

  /** Tells whether the range, up to a comma, has the shape of an IPv4 or IPv6 address. */
  static boolean isIp(byte[] b, int from, int to) {
    int dots = 0;
    int colons = 0;
    boolean letters = false;
    for (int i = from; i < to && b[i] != ','; i++) {
      byte c = b[i];
      if (c == '.') {
        dots++;
      } else if (c == ':') {
        colons++;
      } else if ((c | 0x20) >= 'a' && (c | 0x20) <= 'f') {
        letters = true;
      } else if (!Bytes.isDigit(c) && c != '[' && c != ']') {
        return false;
      }
    }
    return colons >= 2 || (dots == 3 && !letters);
  }

  /** Returns the end of a word, or of words joined by a comma and a blank or by {@code " : "}. */
  static int listEnd(byte[] b, int from, int to) {
    int end = Bytes.findBlank(b, from, to);
    while (end > from && end < to) {
      if (b[end - 1] == ',') {
        end = Bytes.findBlank(b, end + 1, to);
      } else if (Bytes.startsWith(b, end, to, " : ")) {
        end = Bytes.findBlank(b, end + 3, to);
      } else {
        break;
      }
    }
    return end;
  }
}
