package weblog.report;

import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import weblog.report.internal.ReportCharts;
import weblog.report.internal.ReportCharts.Bars;
import weblog.report.internal.ReportOutput;

/** A chart with a bar for each hour or day. */
public final class Timeline {
  private final String title;
  private final ChronoUnit unit;
  private final Map<String, Bars> series = new LinkedHashMap<>();

  /** Takes {@code HOURS} or {@code DAYS}. The title and the names of bars must hold no log text. */
  public Timeline(String title, ChronoUnit unit) {
    if (unit != ChronoUnit.HOURS && unit != ChronoUnit.DAYS) {
      throw new IllegalArgumentException("A timeline goes by HOURS or DAYS, not by " + unit);
    }
    this.title = title + (unit == ChronoUnit.HOURS ? " per hour" : " per day");
    this.unit = unit;
  }

  /** Draws a column of groups, added up for each hour or day, in front of the earlier bars. */
  public Timeline bars(String name, Groups groups, String column) {
    Map<LocalDateTime, Double> heights = new HashMap<>();
    groups
        .where(group -> group.first() != null)
        .splitBy(group -> group.first().truncatedTo(unit))
        .forEach(
            (time, parts) -> {
              // Only totals can be added up. Any other column needs one group for each bar.
              Group bar = parts.size() == 1 ? parts.list().get(0) : parts.total();
              if (bar.get(column) != null) {
                heights.put((LocalDateTime) time, bar.number(column));
              }
            });
    return bars(name, heights);
  }

  /** As the other {@code bars}, for amounts by their time. */
  public Timeline bars(String name, Map<LocalDateTime, ? extends Number> amounts) {
    NavigableMap<LocalDateTime, Double> heights = new TreeMap<>();
    amounts.forEach(
        (time, amount) -> heights.merge(time.truncatedTo(unit), amount.doubleValue(), Double::sum));
    if (!heights.isEmpty()) {
      series.put(name, new Bars(name, heights));
    }
    return this;
  }

  /** Adds it to the report, unless it has no bars. */
  public void show() {
    if (!isEmpty()) {
      ReportOutput.publishPicture(draw(List.of()));
    }
  }

  boolean isEmpty() {
    return series.isEmpty();
  }

  Map<String, Object> draw(List<LocalDateTime> shaded) {
    return ReportCharts.timeline(title, unit, List.copyOf(series.values()), shaded);
  }
}
