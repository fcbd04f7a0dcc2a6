package weblog.report.traffic.internal;

import static org.apache.spark.sql.functions.col;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.rules.internal.Inquiry;
import weblog.report.rules.internal.Rule;
import weblog.report.rules.internal.Threshold;
import weblog.report.summary.internal.Counts;
import weblog.report.summary.internal.LogSummary;

/**
 * Hosts that try many paths in a row, and are refused nearly all. Every site has them, so they are
 * one finding. A crawler that follows old links is none, and neither is a proxy.
 */
public final class Scanners implements Rule {
  private static final Threshold PATHS = new Threshold("scanner.paths", 30);
  private static final Threshold REFUSED_SHARE = new Threshold("scanner.refused_share", 0.67);
  private static final String PAUSE = "10 minutes";
  private static final int SUSPECTS = 200;

  /** A client that goes on for longer than this at a crawler's pace is a crawler. */
  private static final int SLOW_MINUTES = 180;

  private static final int CRAWLED_IN_A_MINUTE = 5;

  /** A page with many missing images makes a visitor look like a scanner, but for the referrer. */
  private static final String REFUSED =
      """
      status IN (400, 403, 404, 405, 406, 444) AND host IS NOT NULL AND moment IS NOT NULL
        AND agent_kind IN ('browser', 'app', 'script', 'none')
        AND (referrer IS NULL OR file_kind IN ('page', 'download'))""";

  private static final String PATH_COUNT = "count(DISTINCT path) AS paths";

  @Override
  public String topic() {
    return "scanners";
  }

  @Override
  public List<Threshold> thresholds() {
    return List.of(PATHS, REFUSED_SHARE);
  }

  @Override
  public List<String> needs() {
    return List.of("time", "status");
  }

  @Override
  public List<Finding> find(Inquiry inquiry) {
    LogSummary log = inquiry.log();
    if (log.total().errors() < inquiry.limit(PATHS)) {
      return List.of();
    }
    Dataset<Row> refused = log.examined().where(REFUSED);
    Column manyPaths = col("paths").geq(inquiry.limit(PATHS));
    Groups suspects =
        Counts.top(Counts.by(refused, List.of("host"), PATH_COUNT).where(manyPaths), SUSPECTS)
            .where(
                host ->
                    !log.proxies().include(host.text("host"))
                        && !inquiry.wasTold(host.text("host")));
    if (suspects.isEmpty()) {
      return List.of();
    }
    Dataset<Row> theirs = refused.where(Counts.isIn("host", suspects.values("host")));
    List<String> run = List.of("host", "session_window(moment, '" + PAUSE + "')");
    Groups runs =
        Counts.top(
                Counts.by(theirs, run, PATH_COUNT).where(manyPaths).drop("session_window"),
                SUSPECTS)
            .where(
                r ->
                    Counts.minutes(r) <= SLOW_MINUTES
                        || r.requests() > CRAWLED_IN_A_MINUTE * Counts.minutes(r));
    if (runs.isEmpty()) {
      return List.of();
    }
    Dataset<Row> served =
        log.requests()
            .where("status BETWEEN 200 AND 299 OR status = 304")
            .where(Counts.isIn("host", runs.values("host")))
            .where(Counts.anyOf(runs, Scanners::itsRequests));
    Groups answers = Counts.top(Counts.by(served, List.of("host", "path")), 50_000);
    Function<Object, Group> servedTo = answers.lookUp("host");
    Function<Object, Group> refusedTo = runs.lookUp("host");
    Groups scans =
        runs.where(
                scan -> {
                  double failed = refusedTo.apply(scan.get("host")).requests();
                  return failed
                      >= inquiry.limit(REFUSED_SHARE)
                          * (failed + servedTo.apply(scan.get("host")).requests());
                })
            .sorted(Comparator.comparingDouble(scan -> -scan.number("paths")));
    scans.forEach(scan -> inquiry.tellHost(scan.text("host")));
    List<Object> hosts = scans.values("host");
    return scans.isEmpty()
        ? List.of()
        : List.of(tell(scans, theirs, answers.where(answer -> hosts.contains(answer.get("host")))));
  }

  private static Column itsRequests(Group scan) {
    return Counts.sameAs(scan, "host").and(Counts.during(scan));
  }

  private static Finding tell(Groups scans, Dataset<Row> refused, Groups served) {
    Group worst = Counts.head(scans);
    int scanners = scans.by("host").size();
    Groups found =
        served
            .by("path")
            .where(
                path -> !List.of("/", "/robots.txt", "/favicon.ico").contains(path.text("path")));
    Finding finding =
        new Finding("scanner", "host", worst.text("host"))
            .covering(worst)
            .with("paths", worst.get("paths"))
            .with("minutes", Counts.minutes(worst))
            .with("scanners", scanners)
            .with("all_requests", scans.total().requests())
            .says(
                "{host} scanned the site on {start}: it tried {paths} different paths in vain, within {minutes|minute}.");
    if (scanners > 1) {
      finding.says(" {|other host} did the same.", scanners - 1);
    }
    if (found.isEmpty()) {
      finding.says(" Nothing was found. Every site gets this, and there is nothing to do.");
    } else {
      finding.says(
          " Every site gets this, but check that what was served is public: {|path}.",
          found.size());
    }
    return finding
        .evidence("What it tried", Counts.topTen(refused.where(itsRequests(worst)), "path"))
        .evidence("What it was served", found.top(20).select("path", "requests"))
        .evidence(
            "Each scan",
            scans.limit(scans.size() > 1 ? 20 : 0).select("host", "first AS start", "paths"));
  }
}
