package weblog.parse.internal;

import java.math.BigDecimal;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Response times. Each method returns NaN for text that is not one. */
final class Durations {
  private static final int MAX_LENGTH = 40;
  private static final Pattern DECIMAL = Pattern.compile("\\d+(\\.\\d+)?([eE][-+]?\\d{1,2})?");
  private static final Pattern GO_PART =
      Pattern.compile("\\G(\\d+(?:\\.\\d+)?)(ns|us|µs|ms|s|m|h)");
  private static final Map<String, Double> GO_MILLIS =
      Map.of("ns", 1e-6, "us", 1e-3, "µs", 1e-3, "ms", 1.0, "s", 1e3, "m", 6e4, "h", 3.6e6);

  private Durations() {}

  static double decimal(byte[] b, int from, int to) {
    return scaled(b, from, to, 0);
  }

  /** Returns the number times ten to the {@code power}, so that 0.007 s is exactly 7 ms. */
  static double scaled(byte[] b, int from, int to, int power) {
    if (from == to || to - from > MAX_LENGTH || !Bytes.isDigit(b[from])) {
      return Double.NaN;
    }
    int dot = Bytes.skipDigits(b, from, to);
    long digits = Bytes.number(b, from, dot);
    int places = Math.max(0, to - dot - 1);
    if (to - from < 16 && (dot == to || (b[dot] == '.' && Bytes.number(b, dot + 1, to) >= 0))) {
      for (int i = dot + 1; i < to; i++) {
        digits = digits * 10 + b[i] - '0';
      }
      int shift = power - places;
      return shift >= 0 ? digits * Math.pow(10, shift) : digits / Math.pow(10, -shift);
    }
    String text = Bytes.string(b, from, to);
    return DECIMAL.matcher(text).matches()
        ? new BigDecimal(text).scaleByPowerOfTen(power).doubleValue()
        : Double.NaN;
  }

  /** Returns the milliseconds in a Go duration such as {@code 1m2.5s}. */
  static double go(String text) {
    Matcher part = GO_PART.matcher(text);
    double millis = 0;
    int end = -1;
    while (part.find()) {
      millis += Double.parseDouble(part.group(1)) * GO_MILLIS.get(part.group(2));
      end = part.end();
    }
    return end == text.length() ? millis : Double.NaN;
  }
}
