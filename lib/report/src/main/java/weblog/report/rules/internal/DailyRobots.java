package weblog.report.rules.internal;

import static org.apache.spark.sql.functions.col;

import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Span;

/** A host that gets its 404s in the same hour of most days. It works from an old list of pages. */
final class DailyRobots {
  static final Kind<?> KIND =
      Kind.of("robot", 10, "robots that miss pages each day", DailyRobots::find, DailyRobots::tell)
          .needing("time", "status")
          .limitedBy(Map.of("days", 5));

  private static final String MISSING = "status = 404 AND agent_kind NOT IN ('own', 'monitor')";

  private static final String HABITS =
      """
      SELECT host, hour, count(*) AS requests, count(DISTINCT date) AS days
      FROM chosen WHERE host IS NOT NULL GROUP BY host, hour HAVING days >= %s""";

  private static final String ROBOTS =
      """
      SELECT host, min(moment) AS first, max(moment) AS last, count(*) AS requests,
        count(DISTINCT path) AS paths, max(IF(habit, hour, NULL)) AS hour,
        count(DISTINCT IF(habit, date, NULL)) AS days
      FROM chosen GROUP BY host
      HAVING count_if(habit) >= 0.8 * requests AND paths >= 2 AND NOT is_proxy(host)""";

  private record Habit(String host, int hour) {
    Column itsRequests() {
      return col("host").equalTo(host).and(col("hour").equalTo(hour));
    }
  }

  private record Robot(String host, Span span, int hour, long days, long paths) implements Event {
    @Override
    public List<Scope> scopes() {
      return List.of(Scope.ofHost(host, 404, span));
    }
  }

  private DailyRobots() {}

  private static List<Robot> find(Search search) {
    History history = search.log().history();
    double days = Math.max(search.limit("days"), 0.7 * history.dates().size());
    if (history.withStatus(404, 404).dates().size() < days) {
      return List.of();
    }
    Dataset<Row> missing = search.log().examined().rows().where(MISSING);
    List<Habit> all = search.query(missing, HABITS.formatted(days), Habit.class);
    List<Habit> habits = Lists.first(Lists.firstOfEach(all, Habit::host), 3);
    Column habit = Queries.anyOf(habits, Habit::itsRequests);
    Dataset<Row> theirs = missing.where(Queries.isIn("host", habits, Habit::host));
    return all.isEmpty()
        ? List.of()
        : Lists.first(search.query(theirs.withColumn("habit", habit), ROBOTS, Robot.class), 1);
  }

  private static void tell(Draft draft, List<Robot> one) {
    Robot robot = one.get(0);
    Dataset<Row> its =
        draft.log.examined().rows().where(MISSING).where(col("host").equalTo(robot.host));
    draft
        .about("host", robot.host, robot.span)
        .with("days", robot.days)
        .with("hour", LocalTime.of(robot.hour, 0))
        .with("paths", robot.paths)
        .says("{host} is a robot: on {days|day} it came in the hour from {hour}, and asked for")
        .says(" {paths|missing path}, {requests|time} in all.")
        .says(" If those were the site's pages, a redirect or a 410 tells it that they are gone.")
        .chart("Its 404s", "404", its)
        .topTen("What it asks for", its, "path");
  }
}
