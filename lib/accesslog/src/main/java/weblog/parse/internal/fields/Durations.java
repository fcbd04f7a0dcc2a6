package weblog.parse.internal.fields;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import weblog.parse.internal.bytes.Bytes;

/** Response times. Each method returns NaN for text that is not one. */
public final class Durations {
  private static final int MAX_LENGTH = 40;

  /** A double holds this many digits exactly. */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
    1e18, 1e19, 1e20, 1e21
  };
  private static final Pattern DECIMAL = Pattern.compile("\\d+(\\.\\d+)?([eE][-+]?\\d{1,2})?");

  private Durations() {}

  /** Returns the number times ten to the {@code power}, so that 0.007 s is exactly 7 ms. */
  public static double scaled(byte[] b, int from, int to, int power) {
    if (from == to || to - from > MAX_LENGTH || !Bytes.isDigit(b[from])) {
      return Double.NaN;
    }
    int dot = Bytes.skipDigits(b, from, to);
    boolean plain = dot == to || (b[dot] == '.' && Bytes.number(b, dot + 1, to) >= 0);
    if (plain && to - from <= EXACT_DIGITS) {
      long digits = Bytes.number(b, from, dot);
      for (int i = dot + 1; i < to; i++) {
        digits = digits * 10 + b[i] - '0';
      }
      int shift = power - Math.max(0, to - dot - 1);
      return shift >= 0 ? digits * POWERS_OF_TEN[shift] : digits / POWERS_OF_TEN[-shift];
    }
    String text = Bytes.string(b, from, to);
    return DECIMAL.matcher(text).matches()
        ? new BigDecimal(text).scaleByPowerOfTen(power).doubleValue()
        : Double.NaN;
  }

  /** Returns the milliseconds in {@code 0.042s}, {@code 42 ms} or Go's {@code 1m2.5s}. */
  static double withUnit(byte[] b, int from, int to) {
    double millis = 0;
    for (int at = from; at < to && !Double.isNaN(millis); ) {
      int numberEnd = at;
      while (numberEnd < to && (Bytes.isDigit(b[numberEnd]) || b[numberEnd] == '.')) {
        numberEnd++;
      }
      int unitEnd = numberEnd;
      while (unitEnd < to && !Bytes.isDigit(b[unitEnd])) {
        unitEnd++;
      }
      millis +=
          switch (Bytes.string(b, numberEnd, unitEnd).strip()) {
            case "ns" -> scaled(b, at, numberEnd, -6);
            case "us", "µs" -> scaled(b, at, numberEnd, -3);
            case "ms" -> scaled(b, at, numberEnd, 0);
            case "s" -> scaled(b, at, numberEnd, 3);
            case "m" -> scaled(b, at, numberEnd, 3) * 60;
            case "h" -> scaled(b, at, numberEnd, 3) * 3600;
            default -> Double.NaN;
          };
      at = unitEnd;
    }
    return millis;
  }
}
