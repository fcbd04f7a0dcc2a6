package weblog.parse.internal.fields;

import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.bytes.TextView;

/** Client and server addresses as they are logged. */
public final class Addresses {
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

  /** Reads {@code 192.0.2.1:50122} or {@code ::1:50122}. Returns false if there is no port. */
  static boolean withoutPort(byte[] b, int from, int to, TextView out) {
    int colon = to - 1;
    while (colon > from && Bytes.isDigit(b[colon])) {
      colon--;
    }
    if (colon <= from || colon == to - 1 || b[colon] != ':') {
      return false;
    }
    int bracket = b[from] == '[' && b[colon - 1] == ']' ? 1 : 0;
    out.setLogged(b, from + bracket, colon - bracket);
    return true;
  }

  /** Tells whether an address ends in a port: {@code 192.0.2.1:80} or {@code [::1]:80}. */
  static boolean hasPort(byte[] b, int from, int to) {
    int colon = Bytes.find(b, from, to, b[from] == '[' ? ']' : ':');
    if (colon < to && b[colon] == ']') {
      colon++;
    }
    return Bytes.number(b, colon + 1, to) >= 0;
  }

  public static boolean isIp(TextView text) {
    return !text.isNull() && isIp(text.bytes, text.start, text.end);
  }

  /** Tells whether the range, up to a comma, has the shape of an IPv4 or IPv6 address. */
  public static boolean isIp(byte[] b, int from, int to) {
    int dots = 0;
    int colons = 0;
    boolean letters = false;
    boolean doubleColon = false;
    // A percent sign starts the name of an interface, as in fe80::1%eth0.
    for (int i = from; i < to && b[i] != ',' && b[i] != '%'; i++) {
      byte c = b[i];
      if (c == '.') {
        dots++;
      } else if (c == ':') {
        colons++;
        doubleColon |= i > from && b[i - 1] == ':';
      } else if ((c | 0x20) >= 'a' && (c | 0x20) <= 'f') {
        letters = true;
      } else if (!Bytes.isDigit(c) && c != '[' && c != ']') {
        return false;
      }
      if (c == ':' && colons == 1 && dots != 0 && dots != 3) {
        return false;
      }
    }
    boolean version6 = doubleColon || colons >= 6;
    return version6 || (dots == 3 && colons <= 1 && !letters && startsWithOctet(b, from, to));
  }

  private static boolean startsWithOctet(byte[] b, int from, int to) {
    int end = Bytes.skipDigits(b, from, to);
    return end > from && end < to && b[end] == '.';
  }

  /** Tells whether a list, such as {@code unknown, 192.0.2.1}, has an address in it. */
  public static boolean holdsIp(TextView list) {
    for (int at = list.start; at < list.end; ) {
      int end = Bytes.findEither(list.bytes, at, list.end, ',', ' ');
      if (isIp(list.bytes, at, end)) {
        return true;
      }
      at = end + 1;
    }
    return false;
  }

  /** Returns the end of a word, or of words joined by a comma and a blank or by {@code " : "}. */
  public static int listEnd(byte[] b, int from, int to) {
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
