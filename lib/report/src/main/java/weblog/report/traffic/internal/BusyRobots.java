package weblog.report.traffic.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.Timeline;
import weblog.report.internal.Amounts;
import weblog.report.rules.internal.Inquiry;
import weblog.report.rules.internal.Rule;
import weblog.report.rules.internal.Threshold;
import weblog.report.summary.internal.Counts;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Networks;

/**
 * A crawler, or a single host, with a large share of the requests. Monitors, the site's own calls
 * and the programs that the site is there for are left alone.
 */
public final class BusyRobots implements Rule {
  private static final Threshold SHARE = new Threshold("robot.share", 0.15);
  private static final Threshold REQUESTS = new Threshold("robot.requests", 300);

  /** With fewer hosts than this, a large share is no wonder. */
  private static final int HOSTS = 20;

  /** A site wants these, unless they are most of its load. */
  private static final Pattern SEARCH_ENGINE =
      Pattern.compile("(?i)google|bing|yandex|baidu|duckduck|applebot|slurp");

  @Override
  public String topic() {
    return "robots with a large share of the requests";
  }

  @Override
  public List<Threshold> thresholds() {
    return List.of(SHARE, REQUESTS);
  }

  @Override
  public List<Finding> find(Inquiry inquiry) {
    LogSummary log = inquiry.log();
    double large = Math.max(inquiry.limit(REQUESTS), inquiry.limit(SHARE) * log.total().requests());
    List<Finding> found = new ArrayList<>();
    Groups crawlers =
        log.overview().agents().where(agent -> agent.text("agent_kind").equals("crawler"));
    for (Groups agents : crawlers.split("crawler").values()) {
      String name = Counts.head(agents).text("crawler");
      double least =
          SEARCH_ENGINE.matcher(name).find()
              ? Math.max(large, 0.5 * log.total().requests())
              : large;
      if (agents.total().requests() >= least) {
        Dataset<Row> its =
            log.requests().where(Counts.isIn("user_agent", agents.values("user_agent")));
        Finding finding = new Finding("robot", "crawler", name).says("The robot {crawler}");
        tell(
                log,
                its,
                finding,
                " If it is of no use to you, limit it in robots.txt or at the server.")
            .ifPresent(found::add);
      }
    }
    for (Group host : log.clients().top().where(host -> host.requests() >= large)) {
      Dataset<Row> its = log.requests().where(Counts.sameAs(host, "host"));
      if (isStranger(inquiry, host.text("host")) && isNamelessRobot(its)) {
        Finding finding = new Finding("robot", "host", host.text("host")).says("One host, {host},");
        tell(log, its, finding, " If it is no program or proxy of yours, limit its rate.")
            .ifPresent(found::add);
      }
    }
    found.sort(Comparator.comparing(Finding::requests).reversed());
    return found;
  }

  private static boolean isStranger(Inquiry inquiry, String host) {
    LogSummary log = inquiry.log();
    return log.clients().count() >= HOSTS
        && !inquiry.wasTold(host)
        && !Networks.isLocal(host)
        && !log.proxies().include(host);
  }

  /** A person at work follows links, and one who sends data all day has a reason. */
  private static boolean isNamelessRobot(Dataset<Row> its) {
    String nameless =
        "agent_kind IN ('browser', 'script', 'none') AND referrer IS NULL AND NOT method <=> 'POST'";
    Group all =
        Counts.head(
            Counts.all(Counts.by(its, List.of(), "count_if(" + nameless + ") AS nameless")));
    return all.number("nameless") >= 0.8 * all.requests();
  }

  /**
   * What asks for the same few paths by the clock is a monitor or a cron job, whatever its name.
   */
  private static Optional<Finding> tell(
      LogSummary log, Dataset<Row> its, Finding finding, String advice) {
    Groups hours = Counts.all(Counts.by(its, List.of("date", "hour")));
    Groups paths = Counts.top(Counts.by(its, List.of("path")), 10);
    long requests = hours.total().requests();
    boolean fewPaths = paths.limit(5).total().requests() >= 0.9 * requests;
    if (fewPaths && hours.size() >= 0.3 * log.hours().size()) {
      return Optional.empty();
    }
    return Optional.of(
        finding
            .covering(hours.total())
            .with("percent", Amounts.percent(requests, log.total().requests()))
            .says(" made {requests|request}, {percent}% of all." + advice)
            .evidence(
                new Timeline("Requests", log.unit())
                    .bars("all", log.hours(), "requests")
                    .bars("its own", hours, "requests"))
            .evidence("What it asks for", paths.select("path", "requests")));
  }
}
