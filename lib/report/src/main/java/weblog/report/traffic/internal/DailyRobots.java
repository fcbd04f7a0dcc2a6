package weblog.report.traffic.internal;

import static org.apache.spark.sql.functions.col;

import java.time.LocalTime;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.Group;
import weblog.report.Timeline;
import weblog.report.rules.internal.Inquiry;
import weblog.report.rules.internal.Rule;
import weblog.report.rules.internal.Threshold;
import weblog.report.summary.internal.Agent;
import weblog.report.summary.internal.Counts;
import weblog.report.summary.internal.LogSummary;

/** A host that gets its 404s in the same hour of most days. It works from an old list of pages. */
public final class DailyRobots implements Rule {
  private static final Threshold DAYS = new Threshold("robot.days", 5);
  private static final double SHARE_OF_DAYS = 0.7;
  private static final double SHARE_IN_ITS_HOUR = 0.8;
  private static final int PATHS = 2;

  @Override
  public String topic() {
    return "robots that ask for the same missing pages each day";
  }

  @Override
  public List<Threshold> thresholds() {
    return List.of(DAYS);
  }

  @Override
  public List<String> needs() {
    return List.of("time", "status");
  }

  @Override
  public List<Finding> find(Inquiry inquiry) {
    LogSummary log = inquiry.log();
    double days =
        Math.max(inquiry.limit(DAYS), SHARE_OF_DAYS * log.overview().statuses().by("date").size());
    if (log.overview().withStatus(404, 404).by("date").size() < days) {
      return List.of();
    }
    Dataset<Row> missing =
        log.examined()
            .where(
                "status = 404 AND host IS NOT NULL AND hour IS NOT NULL AND NOT " + Agent.ROUTINE);
    Dataset<Row> hours =
        Counts.by(missing, List.of("host", "hour"), "count(DISTINCT date) AS days");
    for (Group hour : Counts.top(hours.where(col("days").geq(days)), 3)) {
      Dataset<Row> its = missing.where(Counts.sameAs(hour, "host"));
      Group all =
          Counts.head(Counts.all(Counts.by(its, List.of("host"), "count(DISTINCT path) AS paths")));
      if (hour.requests() >= SHARE_IN_ITS_HOUR * all.requests()
          && all.number("paths") >= PATHS
          && !log.proxies().include(hour.text("host"))) {
        inquiry.tellHost(hour.text("host"));
        return List.of(tell(log, its, hour, all));
      }
    }
    return List.of();
  }

  private static Finding tell(LogSummary log, Dataset<Row> its, Group hour, Group all) {
    return new Finding("robot", "host", all.text("host"))
        .covering(all)
        .with("days", hour.get("days"))
        .with("hour", LocalTime.of((int) hour.get("hour"), 0))
        .with("paths", all.get("paths"))
        .says("{host} is a robot: on {days|day} it came in the hour from {hour}, and asked for")
        .says(" {paths|missing path}, {requests|time} in all.")
        .says(" If those were the site's pages, a redirect or a 410 tells it that they are gone.")
        .evidence(new Timeline("Its 404s", log.unit()).bars("404", log.overTime(its), "requests"))
        .evidence("What it asks for", Counts.topTen(its, "path"));
  }
}
