package weblog.report;

import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import weblog.display.Charts;
import weblog.report.internal.Outputs;

/** A chart with a bar for each hour or day. */
public final class Timeline {
  private final String title;
  private final ChronoUnit unit;
  private final Map<String, Groups> series = new LinkedHashMap<>();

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
    series.put(
        name,
        groups
            .per(unit)
            .with("value", group -> group.get(column))
            .where(group -> group.get("value") != null));
    return this;
  }

  /** Adds it to the report, unless it has no bars. A notebook shows a line chart for each name. */
  public void show() {
    if (series.values().stream().allMatch(Groups::isEmpty)) {
      return;
    }
    Outputs.publish(Map.of("timeline", data()));
    if (Outputs.isForReading()) {
      series.forEach(
          (name, bars) -> {
            List<Double> values = bars.stream().map(bar -> bar.number("value")).toList();
            Charts.lineChart(bars.values("time"), values, title, "time", name);
          });
    }
  }

  Map<String, Object> data() {
    List<Object> all = new ArrayList<>();
    series.forEach(
        (name, bars) ->
            all.add(
                Map.of("name", name, "bars", Outputs.plain(bars.select("time", "value").rows()))));
    return Map.of("title", title, "unit", unit.name().toLowerCase(Locale.ROOT), "series", all);
  }
}
