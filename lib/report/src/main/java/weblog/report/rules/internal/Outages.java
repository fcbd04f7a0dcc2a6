package weblog.report.rules.internal;

import static org.apache.spark.sql.functions.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Span;

/** A site, or a section of it, whose pages nearly all got a 5xx for many hours or for weeks. */
final class Outages {
  static final Kind<?> KIND =
      Kind.of("server-errors", 2, "sections that were down", Outages::find, Outages::tell)
          .needing("time", "status")
          .limitedBy(Map.of("requests", 20));

  private static final int RANK_WHEN_OVER = 5;

  /** Gives /, /en/ and /en/shop/ for /en/shop/cart/a.html. */
  private static final String FOLDERS =
      "explode(array_distinct(transform(array(1, 2, 3), n -> substring_index(path, '/', n) || '/')))";

  private static final String FAILING_FOLDERS =
      """
      SELECT folder, sum(server_errors) AS requests
      FROM (SELECT *, %s AS folder FROM by_path WHERE server_errors >= 0.02 * requests)
      GROUP BY folder HAVING requests >= :requests AND count(*) >= 3""";

  private static final String STRETCHES =
      """
      WITH hours AS (
        -- A server goes on sending files, and redirecting to HTTPS, while its application is down.
        SELECT site, folder, date, hour, count_if(status >= 500) AS failed,
          count_if(status < 400 AND status NOT IN (301, 308) AND file_kind = 'page') AS served,
          min(IF(status >= 500, moment, NULL)) AS first, max(IF(status >= 500, moment, NULL)) AS last
        FROM chosen WHERE moment IS NOT NULL GROUP BY ALL HAVING failed + served > 0
      ), judged AS (
        -- Six hours are judged together, so that a page from a cache does not end an outage.
        SELECT *, sum(failed - 3 * served) OVER up_to > 0 OR sum(failed - 3 * served) OVER ahead > 0 AS down
        FROM hours
        WINDOW up_to AS (PARTITION BY site, folder ORDER BY date, hour ROWS 5 PRECEDING),
          ahead AS (PARTITION BY site, folder ORDER BY date DESC, hour DESC ROWS 5 PRECEDING)
      ), numbered AS (
        SELECT *, count_if(NOT down) OVER (PARTITION BY site, folder ORDER BY date, hour) AS stretch,
          count_if(NOT down) OVER in_all AS hours_up, sum(served) OVER in_all AS all_served
        FROM judged WINDOW in_all AS (PARTITION BY site, folder)
      )
      SELECT site, folder AS path, min(first) AS first, max(last) AS last, sum(failed) AS requests,
        sum(served) AS served, stretch = hours_up AS open, all_served - sum(served) >= 10 AS worked
      FROM numbered WHERE down AND failed > 0 GROUP BY site, folder, stretch, hours_up, all_served
      HAVING sum(failed) >= greatest(:requests, 3 * sum(served)) AND count(*) >= 6""";

  private static final String FAILURES =
      """
      SELECT count(*) AS requests, count(DISTINCT path) AS paths, count(DISTINCT host) AS hosts,
        mode(status, true) AS status,
        count(DISTINCT endpoint) >= 3 AND 2 * count_if(agent_kind = 'browser' AND referrer <> '') >= requests AS linked
      FROM chosen WHERE status BETWEEN 500 AND 599
      HAVING paths >= 3 AND (hosts >= 3 OR NOT :knows_clients)""";

  private record Folder(String folder) {}

  private record Stretch(Place place, Span span, long served, boolean open, boolean worked) {}

  private record Failures(long paths, long hosts, int status, boolean linked) {}

  private record Outage(Stretch stretch, Failures failures) implements Event {
    @Override
    public List<Scope> scopes() {
      return List.of(Scope.ofOutage(stretch.place, stretch.span));
    }

    @Override
    public Place story() {
      return stretch.place;
    }
  }

  private Outages() {}

  private static List<Outage> find(Search search) {
    LogSummary log = search.log();
    boolean many =
        log.history().withStatus(500, 599).total().requests() >= search.limit("requests");
    List<Folder> folders =
        many ? search.query(FAILING_FOLDERS.formatted(FOLDERS), Folder.class) : List.of();
    if (folders.isEmpty()) {
      return List.of();
    }
    Dataset<Row> rows = log.requests().withColumn("folder", expr(FOLDERS));
    List<Stretch> all =
        search.query(
            rows.where(Queries.isIn("folder", folders, Folder::folder)), STRETCHES, Stretch.class);
    // Of a folder and one inside it, the one that fits the failures better was down.
    List<Stretch> deepestFirst = Lists.descending(all, one -> one.place.path().length());
    List<Outage> found = new ArrayList<>();
    for (Stretch stretch :
        Lists.first(Lists.descending(deepestFirst, s -> s.span.requests() - s.served), 20)) {
      if (found.stream().noneMatch(told -> overlap(told.stretch, stretch))) {
        Dataset<Row> its =
            log.examined().rows().where(Scope.ofOutage(stretch.place, stretch.span).rows());
        // What never worked, and what no page links to, is a place where robots call programs.
        search.query(its, FAILURES, Failures.class).stream()
            .filter(failures -> stretch.worked || failures.linked)
            .forEach(failures -> found.add(new Outage(stretch, failures)));
      }
    }
    return Lists.descending(found, outage -> outage.stretch.open ? 1 : 0);
  }

  private static boolean overlap(Stretch one, Stretch other) {
    return (one.place.holds(other.place) || other.place.holds(one.place))
        && Span.overlap(List.of(one.span, other.span), 0);
  }

  private static void tell(Draft draft, List<Outage> outages) {
    Stretch worst = outages.get(0).stretch;
    Failures failures = outages.get(0).failures;
    History history = History.of(draft.log.requests().where(worst.place.under()));
    Dataset<Row> failed =
        draft.log.examined().rows().where("status >= 500").where(worst.place.under());
    draft
        .about("place", worst.place.path(), worst.span)
        .with("rank", worst.open ? KIND.rank() : RANK_WHEN_OVER)
        .with("vhost", worst.place.site())
        .with("status", failures.status)
        .with("paths", failures.paths)
        .with("all_requests", Lists.sum(outages, outage -> outage.stretch.span.requests()))
        .says(worst.place.path().equals("/") ? "The site" : "The section {place}")
        .saysIf(worst.place.site() != null && draft.log.hasSeveralSites(), " ({vhost})")
        .says(worst.open ? " has been down since {start}" : " was down from {start} to {end}")
        .saysIf(worst.open && !worst.worked, ", if not longer")
        .says(": {requests|request}")
        .fromHosts(failures.hosts)
        .says(" got a 5xx, most often {status}, on {paths|path}")
        .saysIf(worst.served > 0, ", and only {} got a page", worst.served)
        .says(worst.open ? ". The last failed on {end}." : ".")
        .saysIf(outages.size() > 1, " It was down {|more time}.", outages.size() - 1)
        .says(" The server's error log should say why.")
        .chart("Requests for it", history, "5xx", history.withStatus(500, 599))
        .topPaths("What failed", failed.where(worst.span.during()), "status");
  }
}
