package weblog.report.rules.internal;

import static org.apache.spark.sql.functions.col;

import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Span;

/** A host that gets its 404s in the same hour of most days. It works from an old list of pages. */
final class DailyRobots {
  static final Kind<?> KIND =
      Kind.of("robot", 10, DailyRobots::find, DailyRobots::tell)
          .lookingFor("robots that ask for the same missing pages each day", "time", "status")
          .limitedBy(Map.of("days", 5));

  private static final String MISSING = "status = 404 AND NOT is_routine";

  private static final String ROBOTS =
      """
      WITH counted AS (
        SELECT *, count(*) OVER (PARTITION BY host, hour) >= 0.8 * count(*) OVER (PARTITION BY host) AS habit
        FROM chosen WHERE host IS NOT NULL AND hour IS NOT NULL
      )
      SELECT host, min(moment) AS first, max(moment) AS last, count(*) AS requests,
        count(DISTINCT path) AS paths, max(IF(habit, hour, NULL)) AS hour,
        count(DISTINCT IF(habit, date, NULL)) AS days
      FROM counted GROUP BY host HAVING days >= :days AND paths >= 2 AND NOT is_proxy(host)""";

  private record Robot(String host, Span span, int hour, long days, long paths) implements Event {
    @Override
    public List<Scope> scopes() {
      return List.of(Scope.ofHost(host, 404, span));
    }
  }

  private static List<Robot> find(Search search) {
    History history = search.log.history();
    double days = Math.max(search.limit("days"), 0.7 * history.dates().size());
    if (history.withStatus(404, 404).dates().size() < days) {
      return List.of();
    }
    List<Robot> robots = search.query(search.examined.where(MISSING), ROBOTS, Robot.class);
    return Lists.first(Lists.where(robots, robot -> robot.days >= days), 1);
  }

  private static void tell(Draft draft, List<Robot> one) {
    Robot robot = one.get(0);
    var its = draft.examined.where(MISSING).where(col("host").equalTo(robot.host));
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
