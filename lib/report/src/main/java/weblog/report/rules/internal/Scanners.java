package weblog.report.rules.internal;

import static org.apache.spark.sql.functions.col;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Span;

/**
 * Hosts that try many paths in a row, and are refused nearly all. Every site has them, so they are
 * one finding. A crawler that follows old links is none, and neither is a proxy.
 */
final class Scanners {
  static final Kind<?> KIND =
      Kind.of("scanner", 9, Scanners::find, Scanners::tell)
          .lookingFor("scanners", "time", "status")
          .limitedBy(Map.of("paths", 30, "refused_share", 0.67));

  private static final List<String> ON_EVERY_SITE = List.of("/", "/robots.txt", "/favicon.ico");

  /** A page with many missing images makes a visitor look like a scanner, but for the referrer. */
  private static final String REFUSED =
      """
      status IN (400, 403, 404, 405, 406, 444) AND host IS NOT NULL AND moment IS NOT NULL
        AND agent_kind IN ('browser', 'app', 'script', 'none')
        AND (file_kind IN ('page', 'download') OR IF(file_kind = 'image', no_referrer, referrer IS NULL))""";

  private static final String RUNS =
      """
      SELECT host, min(moment) AS first, max(moment) AS last, count(*) AS requests,
        count(DISTINCT path) AS paths
      FROM chosen GROUP BY host, session_window(moment, '10 minutes')
      HAVING paths >= :paths AND NOT is_proxy(host)
        -- A client that goes on for hours, with a few requests a minute, is a crawler.
        AND (last - first < INTERVAL 3 HOURS OR requests > 5 * timestampdiff(MINUTE, first, last))""";

  private static final String SERVED =
      """
      SELECT host, path, count(*) AS requests FROM chosen
      WHERE status BETWEEN 200 AND 299 OR status = 304 GROUP BY ALL""";

  private record Run(String host, Span span, long paths) {
    Column rows() {
      return col("host").equalTo(host).and(span.during());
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

  private static List<Scan> find(Search search) {
    List<Run> all = search.query(search.examined.where(REFUSED), RUNS, Run.class);
    List<Run> runs = Lists.first(all, 200);
    if (runs.isEmpty()) {
      return List.of();
    }
    Column meanwhile = Queries.isIn("host", runs, Run::host).and(Queries.anyOf(runs, Run::rows));
    List<Served> answers =
        search.query(search.log.requests().where(meanwhile), SERVED, Served.class);
    List<Scan> scans = new ArrayList<>();
    for (Run run : Lists.descending(runs, Run::paths)) {
      List<Served> served = Lists.where(answers, answer -> answer.host.equals(run.host));
      long refused = Lists.sum(runs, one -> one.host.equals(run.host) ? one.span.requests() : 0);
      long asked = refused + Lists.sum(served, Served::requests);
      if (refused >= search.limit("refused_share") * asked) {
        scans.add(new Scan(run, served));
      }
    }
    return scans;
  }

  private static void tell(Draft draft, List<Scan> scans) {
    Run worst = scans.get(0).run;
    List<Scan> scanners = Lists.firstOfEach(scans, scan -> scan.run.host);
    List<Served> served = scanners.stream().flatMap(scan -> scan.served.stream()).toList();
    var paths = Lists.sumBy(served, Served::path, Served::requests);
    var found = Lists.where(paths, path -> !ON_EVERY_SITE.contains(path.getKey()));
    var tried = draft.examined.where(REFUSED).where(worst.rows());
    draft
        .about("host", worst.host, worst.span)
        .with("paths", worst.paths)
        .with("minutes", worst.span.minutes())
        .with("scanners", scanners.size())
        .with("all_requests", Lists.sum(scans, scan -> scan.run.span.requests()))
        .says("{host} scanned the site on {start}:")
        .says(" it tried {paths} different paths in vain, within {minutes|minute}.")
        .saysIf(scanners.size() > 1, " {|other host} did the same.", scanners.size() - 1)
        .saysIf(found.isEmpty(), " Nothing was found.")
        .says(" Every site gets this, ")
        .saysIf(found.isEmpty(), "and there is nothing to do.")
        .saysIf(
            !found.isEmpty(), "but check that what was served is public: {|path}.", found.size())
        .topTen("What it tried", tried, "path")
        .table(
            "What it was served", found, "path, requests", p -> Stream.of(p.getKey(), p.getValue()))
        .table(
            "Each scan",
            Lists.ifSeveral(scans),
            "host, start, paths",
            s -> Stream.of(s.run.host, s.run.span.first(), s.run.paths));
  }
}
