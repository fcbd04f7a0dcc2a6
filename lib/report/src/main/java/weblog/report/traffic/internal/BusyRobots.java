package weblog.report.traffic.internal;

import static org.apache.spark.sql.functions.col;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Scope;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.Clients;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Networks;
import weblog.report.summary.internal.Overview.Named;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Records;
import weblog.report.summary.internal.Span;

/**
 * A crawler, or a single host, with a large share of the requests. Monitors, the site's own calls
 * and the programs that the site is there for are left alone.
 */
public final class BusyRobots {
  public static final Kind<?> KIND =
      new Kind<>(
          "robot",
          10,
          "robots with a large share of the requests",
          List.of(),
          Map.of("share", 0.15, "requests", 300),
          BusyRobots::find,
          BusyRobots::tell);

  /** With fewer hosts than this, a large share is no wonder. */
  private static final int HOSTS = 20;

  /** A site wants these, unless they are most of its load. */
  private static final Pattern SEARCH_ENGINE =
      Pattern.compile("(?i)google|bing|yandex|baidu|duckduck|applebot|slurp");

  /** A person at work follows links, and one who sends data all day has a reason. */
  private static final String NAMELESS =
      "agent_kind IN ('browser', 'script', 'none') AND referrer IS NULL AND NOT method <=> 'POST'";

  private record Asked(String path, long requests) {}

  /** A crawler that has a name, or else a host. */
  private record Robot(String crawler, String host, History history, List<Asked> paths)
      implements Event {
    static Robot of(String crawler, String host, Dataset<Row> its) {
      return new Robot(
          crawler,
          host,
          History.of(its),
          Records.top(Queries.count(its, List.of("path")), 10, Asked.class));
    }

    /**
     * What asks for the same few paths by the clock is a monitor or a cron job, whatever its name.
     */
    boolean isRoutine(LogSummary log) {
      return Lists.sum(Lists.first(paths, 5), Asked::requests) >= 0.9 * history.total().requests()
          && history.hours().size() >= 0.3 * log.history().hours().size();
    }

    @Override
    public List<Scope> scopes() {
      return host == null ? List.of() : List.of(Scope.ofHost(host, 200, history.total()));
    }

    @Override
    public Object story() {
      return this;
    }
  }

  private BusyRobots() {}

  private static List<Robot> find(Search search) {
    LogSummary log = search.log();
    double large =
        Math.max(search.limit("requests"), search.limit("share") * log.total().requests());
    List<Robot> robots = new ArrayList<>();
    List<Named> crawlers =
        Lists.where(
            log.overview().named(),
            one -> log.overview().agents().get(one.userAgent()).kind().equals("crawler"));
    for (var crawler :
        Lists.groupBy(crawlers, one -> log.overview().agents().get(one.userAgent()).robot())
            .entrySet()) {
      double most =
          SEARCH_ENGINE.matcher(crawler.getKey()).find() ? 0.5 * log.total().requests() : 0;
      if (Lists.sum(crawler.getValue(), Named::requests) >= Math.max(large, most)) {
        Dataset<Row> its =
            log.requests().where(Queries.isIn("user_agent", crawler.getValue(), Named::userAgent));
        robots.add(Robot.of(crawler.getKey(), null, its));
      }
    }
    for (Clients.Host host : Lists.where(log.clients().top(), one -> one.requests() >= large)) {
      Dataset<Row> its = log.requests().where(col("host").equalTo(host.host()));
      boolean stranger = !Networks.isLocal(host.host()) && !log.proxies().include(host.host());
      if (stranger
          && log.clients().count() >= HOSTS
          && its.where(NAMELESS).count() >= 0.8 * host.requests()) {
        robots.add(Robot.of(null, host.host(), its));
      }
    }
    return Lists.descending(
        Lists.where(robots, robot -> !robot.isRoutine(log)),
        robot -> robot.history.total().requests());
  }

  private static Finding tell(Wording words, List<Robot> one) {
    Robot robot = one.get(0);
    Span span = robot.history.total();
    Finding finding =
        robot.host == null
            ? words.about("crawler", robot.crawler, span).says("The robot {crawler}")
            : words.about("host", robot.host, span).says("One host, {host},");
    return finding
        .with("percent", words.percent(span.requests()))
        .says(" made {requests|request}, {percent}% of all.")
        .says(
            robot.host == null
                ? " If it is of no use to you, limit it in robots.txt or at the server."
                : " If it is no program or proxy of yours, limit its rate.")
        .evidence(words.timeline("Requests", words.log().history(), "its own", robot.history))
        .evidence(
            "What it asks for",
            Wording.table(robot.paths, "path, requests", p -> Stream.of(p.path, p.requests)));
  }
}
