package weblog.display.internal;

import java.util.List;
import java.util.Objects;

/** Points, where a null number is a gap. */
public record Series(String name, List<?> x, List<? extends Number> y) {
  /** More series or slices than there are colours could not be told apart. */
  public static final int MOST = ChartStyle.COLORS.length;

  static boolean areEmpty(List<Series> all) {
    return all.stream().flatMap(series -> series.y().stream()).allMatch(Objects::isNull);
  }

  static double orNaN(Number value) {
    return value == null ? Double.NaN : value.doubleValue();
  }
}
