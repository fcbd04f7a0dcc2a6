package weblog.parse.internal.bytes;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Searches in a range {@code [from, to)} of bytes. One that finds nothing returns {@code to}. */
public final class Bytes {
  public static final long ONES = 0x0101010101010101L;
  public static final long HIGH_BITS = 0x8080808080808080L;

  private static final int MAX_DIGITS = 18;
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Bytes() {}

  /** Returns eight bytes at once, the first in the lowest bits. */
  public static long word(byte[] b, int at) {
    return (long) WORDS.get(b, at);
  }

  /** Returns the index, 0 to 7, of the first byte whose high bit is set in {@code marks}. */
  public static int firstMarked(long marks) {
    return Long.numberOfTrailingZeros(marks) >>> 3;
  }

  public static int find(byte[] b, int from, int to, char c) {
    return findEither(b, from, to, c, c);
  }

  /** Looks at eight bytes a step, as this is where most of a line's time goes. */
  public static int findEither(byte[] b, int from, int to, char c, char d) {
    int i = from;
    for (int last = Math.min(to - 1, b.length - Long.BYTES); i <= last; i += Long.BYTES) {
      long word = word(b, i);
      long x = word ^ (c * ONES);
      long y = word ^ (d * ONES);
      long marks = (((x - ONES) & ~x) | ((y - ONES) & ~y)) & HIGH_BITS;
      if (marks != 0) {
        return Math.min(to, i + firstMarked(marks));
      }
    }
    while (i < to && b[i] != c && b[i] != d) {
      i++;
    }
    return Math.min(i, to);
  }

  public static int findBlank(byte[] b, int from, int to) {
    return findEither(b, from, to, ' ', '\t');
  }

  public static int skipBlanks(byte[] b, int from, int to) {
    int i = from;
    while (i < to && isBlank(b[i])) {
      i++;
    }
    return i;
  }

  /** Returns the end of the range without its trailing blanks. */
  public static int trimEnd(byte[] b, int from, int to) {
    int i = to;
    while (i > from && isBlank(b[i - 1])) {
      i--;
    }
    return i;
  }

  public static int skipDigits(byte[] b, int from, int to) {
    int i = from;
    while (i < to && isDigit(b[i])) {
      i++;
    }
    return i;
  }

  /** Returns the number that the range spells, or -1 unless it is 1 to 18 digits. */
  public static long number(byte[] b, int from, int to) {
    if (from >= to || to - from > MAX_DIGITS) {
      return -1;
    }
    long value = 0;
    for (int i = from; i < to; i++) {
      if (!isDigit(b[i])) {
        return -1;
      }
      value = value * 10 + (b[i] - '0');
    }
    return value;
  }

  public static boolean startsWith(byte[] b, int from, int to, String ascii) {
    if (to - from < ascii.length()) {
      return false;
    }
    for (int i = 0; i < ascii.length(); i++) {
      if (b[from + i] != ascii.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  public static boolean isDash(byte[] b, int from, int to) {
    return to - from == 1 && b[from] == '-';
  }

  /** Tells whether a value was not logged: it is empty or a dash. */
  public static boolean isAbsent(byte[] b, int from, int to) {
    return from == to || isDash(b, from, to);
  }

  /** Returns the end of {@code 200} in {@code 200.0}. Any other text keeps its end. */
  public static int withoutZeroFraction(byte[] b, int from, int to) {
    int end = to;
    while (end > from && b[end - 1] == '0') {
      end--;
    }
    return end < to && end > from && b[end - 1] == '.' ? end - 1 : to;
  }

  public static boolean isBlank(byte c) {
    return c == ' ' || c == '\t';
  }

  public static boolean isDigit(byte c) {
    return c >= '0' && c <= '9';
  }

  public static boolean isLetter(byte c) {
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
  }

  public static String string(byte[] b, int from, int to) {
    return new String(b, from, to - from, StandardCharsets.UTF_8);
  }

  /** Returns a character for each byte, so that an index in the string is one in the range. */
  public static String latin1(byte[] b, int from, int to) {
    return new String(b, from, to - from, StandardCharsets.ISO_8859_1);
  }

  public static byte[] of(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
