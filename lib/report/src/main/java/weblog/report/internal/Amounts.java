package weblog.report.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;

/** Rounds numbers, and writes them for people to read. */
public final class Amounts {
  private static final List<String> UNITS = List.of("B", "kB", "MB", "GB", "TB");

  private Amounts() {}

  /** Writes 1234 as 1,234, and 0.25 as 0.3. */
  public static String number(Number value) {
    return String.format(Locale.ROOT, "%,.1f", value.doubleValue()).replace(".0", "");
  }

  /** Writes 1,500,000 bytes as 1.5 MB. */
  public static String size(Number amount) {
    double bytes = amount.doubleValue();
    int unit = Math.min(UNITS.size() - 1, (int) Math.log10(Math.max(bytes, 1)) / 3);
    return number(bytes / Math.pow(1000, unit)) + " " + UNITS.get(unit);
  }

  public static double round(double value, int digits) {
    return BigDecimal.valueOf(value).setScale(digits, RoundingMode.HALF_UP).doubleValue();
  }

  /** Returns a share in percent, to a tenth. */
  public static double percent(Number part, Number whole) {
    return round(100 * part.doubleValue() / whole.doubleValue(), 1);
  }
}
