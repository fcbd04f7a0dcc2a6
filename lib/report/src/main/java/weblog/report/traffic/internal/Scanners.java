package weblog.report.traffic.internal;

import static org.apache.spark.sql.functions.col;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Scope;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Records;
import weblog.report.summary.internal.Span;

/**
 * Hosts that try many paths in a row, and are refused nearly all. Every site has them, so they are
 * one finding. A crawler that follows old links is none, and neither is a proxy.
 */
public final class Scanners {
  public static final Kind<?> KIND =
      new Kind<>(
          "scanner",
          9,
          "scanners",
          List.of("time", "status"),
          Map.of("paths", 30, "refused_share", 0.67),
          Scanners::find,
          Scanners::tell);

  private static final int SUSPECTS = 200;
  private static final List<String> ON_EVERY_SITE = List.of("/", "/robots.txt", "/favicon.ico");

  /** A page with many missing images makes a visitor look like a scanner, but for the referrer. */
  private static final String REFUSED =
      """
      status IN (400, 403, 404, 405, 406, 444) AND host IS NOT NULL AND moment IS NOT NULL
        AND agent_kind IN ('browser', 'app', 'script', 'none')
        AND (referrer IS NULL OR file_kind IN ('page', 'download'))""";

  private static final String RUNS =
      """
      SELECT host, min(moment) AS first, max(moment) AS last, count(*) AS requests,
        count(DISTINCT path) AS paths
      FROM examined WHERE %s
      GROUP BY host, session_window(moment, '10 minutes') HAVING paths >= :paths"""
          .formatted(REFUSED);

  private record Run(String host, Span span, long paths) {
    Column itsRequests() {
      return col("host").equalTo(host).and(span.during());
    }

    /** A client that goes on for hours, with a few requests a minute, is a crawler. */
    boolean isCrawl() {
      return span.minutes() > 180 && span.requests() <= 5 * span.minutes();
    }
  }

  private record Served(String host, String path, long requests) {}

  /** A run of refusals, and what its host was served in all such runs. */
  private record Scan(Run run, List<Served> served) implements Event {
    @Override
    public List<Scope> scopes() {
      return List.of(Scope.ofHost(run.host, 404, run.span));
    }
  }

  private Scanners() {}

  private static List<Scan> find(Search search) {
    LogSummary log = search.log();
    if (log.history().withStatus(400, 499).total().requests() < search.limit("paths")) {
      return List.of();
    }
    List<Run> runs =
        Records.top(search.sql(RUNS), 10_000, Run.class).stream()
            .filter(run -> !run.isCrawl() && !log.proxies().include(run.host))
            .limit(SUSPECTS)
            .toList();
    if (runs.isEmpty()) {
      return List.of();
    }
    Dataset<Row> meanwhile =
        log.requests()
            .where("status BETWEEN 200 AND 299 OR status = 304")
            .where(Queries.isIn("host", runs, Run::host))
            .where(Queries.anyOf(runs, Run::itsRequests));
    List<Served> answers =
        Records.top(Queries.count(meanwhile, List.of("host", "path")), 50_000, Served.class);
    List<Scan> scans = new ArrayList<>();
    for (Run run : Lists.descending(runs, Run::paths)) {
      List<Served> served = Lists.where(answers, answer -> answer.host.equals(run.host));
      long refused =
          Lists.sum(runs, other -> other.host.equals(run.host) ? other.span.requests() : 0);
      if (refused
          >= search.limit("refused_share") * (refused + Lists.sum(served, Served::requests))) {
        scans.add(new Scan(run, served));
      }
    }
    return scans;
  }

  private static Finding tell(Wording words, List<Scan> scans) {
    Run worst = scans.get(0).run;
    List<Scan> scanners = Lists.firstOfEach(scans, scan -> scan.run.host);
    List<Served> served = scanners.stream().flatMap(scan -> scan.served.stream()).toList();
    var found =
        Lists.where(
            Lists.sumBy(served, Served::path, Served::requests),
            path -> !ON_EVERY_SITE.contains(path.getKey()));
    Finding finding =
        words
            .about("host", worst.host, worst.span)
            .with("paths", worst.paths)
            .with("minutes", worst.span.minutes())
            .with("scanners", scanners.size())
            .with("all_requests", Lists.sum(scans, scan -> scan.run.span.requests()))
            .says(
                "{host} scanned the site on {start}: it tried {paths} different paths in vain, within {minutes|minute}.");
    if (scanners.size() > 1) {
      finding.says(" {|other host} did the same.", scanners.size() - 1);
    }
    if (found.isEmpty()) {
      finding.says(" Nothing was found. Every site gets this, and there is nothing to do.");
    } else {
      finding.says(
          " Every site gets this, but check that what was served is public: {|path}.",
          found.size());
    }
    Dataset<Row> tried = words.log().examined().where(REFUSED).where(worst.itsRequests());
    return finding
        .evidence("What it tried", Queries.topTen(tried, "path"))
        .evidence("What it was served", Wording.sums(found, "path"))
        .evidence(
            "Each scan",
            Wording.table(
                scans.size() > 1 ? scans : List.<Scan>of(),
                "host, start, paths",
                s -> Stream.of(s.run.host, s.run.span.first(), s.run.paths)));
  }
}
