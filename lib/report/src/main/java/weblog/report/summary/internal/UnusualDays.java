package weblog.report.summary.internal;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.Rows;
import weblog.report.internal.Amounts;

/** Finds the days with far more or far fewer requests than usual. A rush is no fault. */
public final class UnusualDays {
  private static final int LEAST_DIFFERENCE = 20;
  private static final int TOP_PATHS = 1200;

  private UnusualDays() {}

  public static boolean isWeekend(LocalDate date) {
    return date.getDayOfWeek().getValue() >= 6;
  }

  /**
   * Returns up to ten days, with {@code usual} and {@code times_usual}. Usual is the median of the
   * working days or of the weekend days, or of all where there are fewer than three of the kind.
   */
  public static Groups among(Groups days, double busyTimes, double quietTimes) {
    if (days.size() < 3) {
      return days.limit(0);
    }
    Map<Object, Groups> kinds = days.splitBy(day -> isWeekend(day.date("date")));
    Map<Object, Double> medians = new HashMap<>();
    kinds.forEach(
        (kind, its) -> medians.put(kind, (its.size() >= 3 ? its : days).median("requests")));
    ToDoubleFunction<Group> usual = day -> medians.get(isWeekend(day.date("date")));
    ToDoubleFunction<Group> times = day -> day.requests() / usual.applyAsDouble(day);
    ToDoubleFunction<Group> difference = day -> Math.abs(day.requests() - usual.applyAsDouble(day));
    // The first and last day may be logged only in part.
    List<Group> edges = List.of(days.list().get(0), days.list().get(days.size() - 1));
    return days.where(day -> difference.applyAsDouble(day) >= LEAST_DIFFERENCE)
        .where(
            day ->
                times.applyAsDouble(day) >= busyTimes
                    || (times.applyAsDouble(day) <= quietTimes && !edges.contains(day)))
        .sorted(Comparator.comparingDouble(difference).reversed())
        .limit(10)
        .with("usual", day -> (long) usual.applyAsDouble(day))
        .with("times_usual", day -> Amounts.round(times.applyAsDouble(day), 2));
  }

  /** Returns for each of those days the five frequent paths that differ most from other days. */
  public static Rows paths(LogSummary log, Groups unusual) {
    Dataset<Row> known = log.sql("SELECT path, requests FROM by_path WHERE path IS NOT NULL");
    Groups frequent = Groups.of(Queries.fetch(Queries.top(known, TOP_PATHS))).by("path");
    Dataset<Row> then =
        log.requests()
            .where(Queries.isIn("date", unusual.values("date")))
            .where(Queries.isIn("path", frequent.values("path")));
    Groups counts = Groups.of(Queries.fetch(Queries.count(then, List.of("date", "path"))));
    double otherDays = log.history().dates().size() - 1;
    Rows rows = new Rows("date", "path", "requests", "mean_on_other_days");
    for (Group day : unusual.sorted(Comparator.comparing(group -> group.date("date")))) {
      var onTheDay = counts.where(g -> g.get("date").equals(day.get("date"))).lookUp("path");
      ToLongFunction<Group> thatDay = path -> onTheDay.apply(path.get("path")).requests();
      ToDoubleFunction<Group> usual =
          path -> (path.requests() - thatDay.applyAsLong(path)) / otherDays;
      double direction = Math.signum(day.number("times_usual") - 1);
      ToDoubleFunction<Group> change =
          path -> direction * (thatDay.applyAsLong(path) - usual.applyAsDouble(path));
      for (Group path : Lists.first(Lists.descending(frequent.list(), change), 5)) {
        double mean = Amounts.round(usual.applyAsDouble(path), 1);
        rows.add(day.get("date"), path.get("path"), thatDay.applyAsLong(path), mean);
      }
    }
    return rows;
  }
}
