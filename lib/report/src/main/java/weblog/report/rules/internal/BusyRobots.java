package weblog.report.rules.internal;

import static org.apache.spark.sql.functions.col;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Networks;
import weblog.report.summary.internal.Overview.Named;
import weblog.report.summary.internal.Queries;

/**
 * A crawler, or a single host, with a large share of the requests. Monitors, the site's own calls
 * and the programs that the site is there for are left alone.
 */
final class BusyRobots {
  static final Kind<?> KIND =
      Kind.of("robot", 10, BusyRobots::find, BusyRobots::tell)
          .lookingFor("robots with a large share of the requests")
          .limitedBy(Map.of("share", 0.15, "requests", 300));

  /** A site wants these, unless they are most of its load. */
  private static final String SEARCH_ENGINE =
      "(?i).*(google|bing|yandex|baidu|duckduck|applebot|slurp).*";

  private static final String BEHAVIOUR =
      """
      WITH paths AS (
        -- A person at work follows links, and one who sends data all day has a reason.
        SELECT count(*) AS asked, count_if(agent_kind IN ('browser', 'script', 'none')
          AND referrer IS NULL AND NOT method <=> 'POST') AS nameless
        FROM chosen GROUP BY path
      )
      SELECT sum(asked) AS requests, sum(nameless) >= 0.8 * requests AS nameless,
        aggregate(max_by(asked, asked, 5), 0L, (sum, one) -> sum + one) >= 0.9 * requests AS few_paths
      FROM paths""";

  private record Behaviour(boolean nameless, boolean fewPaths) {}

  /** A crawler that has a name, or else a host. */
  private record Robot(String crawler, String host, Dataset<Row> rows, History history)
      implements Event {
    @Override
    public List<Scope> scopes() {
      return host == null ? List.of() : List.of(Scope.ofHost(host, 200, history.total()));
    }

    @Override
    public Object story() {
      return this;
    }
  }

  private static List<Robot> find(Search search) {
    LogSummary log = search.log;
    long all = log.total().requests();
    double large = Math.max(search.limit("requests"), search.limit("share") * all);
    List<Robot> robots = new ArrayList<>();
    for (var crawler : log.overview().crawlers().entrySet()) {
      double least = crawler.getKey().matches(SEARCH_ENGINE) ? Math.max(large, 0.5 * all) : large;
      if (Lists.sum(crawler.getValue(), Named::requests) >= least) {
        Column its = Queries.isIn("user_agent", crawler.getValue(), Named::userAgent);
        judge(search, crawler.getKey(), null, its).ifPresent(robots::add);
      }
    }
    for (var one : Lists.where(log.clients().top(), host -> host.requests() >= large)) {
      String host = one.host();
      // With few hosts, a large share is no wonder.
      if (log.clients().count() >= 20 && !Networks.isLocal(host) && !log.proxies().include(host)) {
        judge(search, null, host, col("host").equalTo(host)).ifPresent(robots::add);
      }
    }
    return Lists.descending(robots, robot -> robot.history.total().requests());
  }

  /** What asks for a few paths by the clock is a monitor or a cron job, whatever its name. */
  private static Optional<Robot> judge(Search search, String crawler, String host, Column its) {
    var rows = search.log.requests().where(its);
    Behaviour asks = search.query(rows, BEHAVIOUR, Behaviour.class).get(0);
    History history = History.of(rows);
    boolean steady = history.hours().size() >= 0.3 * search.log.history().hours().size();
    boolean robot = (crawler != null || asks.nameless) && !(asks.fewPaths && steady);
    return robot ? Optional.of(new Robot(crawler, host, rows, history)) : Optional.empty();
  }

  private static void tell(Draft draft, List<Robot> one) {
    Robot robot = one.get(0);
    boolean named = robot.host == null;
    draft
        .about(
            named ? "crawler" : "host", named ? robot.crawler : robot.host, robot.history.total())
        .withPercent()
        .says(named ? "The robot {crawler}" : "One host, {host},")
        .says(" made {requests|request}, {percent}% of all.")
        .saysIf(named, " If it is of no use to you, limit it in robots.txt or at the server.")
        .saysIf(!named, " If it is no program or proxy of yours, limit its rate.")
        .chart("Requests", draft.log.history(), "its own", robot.history)
        .topTen("What it asks for", robot.rows, "path");
  }
}
