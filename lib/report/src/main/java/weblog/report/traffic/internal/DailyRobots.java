package weblog.report.traffic.internal;

import static org.apache.spark.sql.functions.col;

import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Scope;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Records;
import weblog.report.summary.internal.Span;

/** A host that gets its 404s in the same hour of most days. It works from an old list of pages. */
public final class DailyRobots {
  public static final Kind<?> KIND =
      new Kind<>(
          "robot",
          10,
          "robots that ask for the same missing pages each day",
          List.of("time", "status"),
          Map.of("days", 5),
          DailyRobots::find,
          DailyRobots::tell);

  private static final double SHARE_OF_DAYS = 0.7;
  private static final double SHARE_IN_ITS_HOUR = 0.8;
  private static final int PATHS = 2;

  private static final String MISSING =
      """
      SELECT * FROM examined
      WHERE status = 404 AND host IS NOT NULL AND hour IS NOT NULL AND agent_kind NOT IN ('own', 'monitor')""";

  private record Habit(String host, int hour, long days, long requests) {}

  private record Misses(Span span, long paths) {}

  private record Robot(Habit habit, Misses all, Dataset<Row> rows) implements Event {
    @Override
    public List<Scope> scopes() {
      return List.of(Scope.ofHost(habit.host, 404, all.span));
    }
  }

  private DailyRobots() {}

  private static List<Robot> find(Search search) {
    History history = search.log().history();
    double days = Math.max(search.limit("days"), SHARE_OF_DAYS * history.dates().size());
    if (history.withStatus(404, 404).dates().size() < days) {
      return List.of();
    }
    Dataset<Row> missing = search.sql(MISSING);
    Dataset<Row> hours =
        Queries.count(missing, List.of("host", "hour"), "count(DISTINCT date) AS days");
    for (Habit habit : Records.top(hours.where(col("days").geq(days)), 3, Habit.class)) {
      Dataset<Row> its = missing.where(col("host").equalTo(habit.host));
      Misses all =
          Records.of(Queries.count(its, List.of(), "count(DISTINCT path) AS paths"), Misses.class)
              .get(0);
      if (habit.requests >= SHARE_IN_ITS_HOUR * all.span.requests()
          && all.paths >= PATHS
          && !search.log().proxies().include(habit.host)) {
        return List.of(new Robot(habit, all, its));
      }
    }
    return List.of();
  }

  private static Finding tell(Wording words, List<Robot> one) {
    Robot robot = one.get(0);
    return words
        .about("host", robot.habit.host, robot.all.span)
        .with("days", robot.habit.days)
        .with("hour", LocalTime.of(robot.habit.hour, 0))
        .with("paths", robot.all.paths)
        .says("{host} is a robot: on {days|day} it came in the hour from {hour}, and asked for")
        .says(" {paths|missing path}, {requests|time} in all.")
        .says(" If those were the site's pages, a redirect or a 410 tells it that they are gone.")
        .evidence(words.timeline("Its 404s", "404", History.of(robot.rows)))
        .evidence("What it asks for", Queries.topTen(robot.rows, "path"));
  }
}
