package weblog.report.rules.internal;

import static org.apache.spark.sql.functions.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Span;

/** A site, or a section of it, whose pages nearly all got a 5xx for many hours or for weeks. */
final class Outages {
  static final Kind<?> KIND =
      Kind.of("server-errors", 2, Outages::find, Outages::tell)
          .lookingFor("sections that were down", "time", "status")
          .limitedBy(Map.of("requests", 20));

  /** Gives /, /en/ and /en/shop/ for /en/shop/a.html, down to the fourth folder. */
  private static final String FOLDERS =
      "explode(array_distinct(transform(sequence(1, 5), n -> substring_index(path, '/', n) || '/')))";

  private static final String FAILING_FOLDERS =
      """
      SELECT folder AS path, sum(server_errors) AS requests
      FROM (SELECT *, %s AS folder FROM by_path WHERE server_errors >= 0.02 * requests)
      GROUP BY folder HAVING requests >= :requests AND count(*) >= 3 AND folder <> '//'
        AND (folder <> '/' OR requests >= 0.001 * :all_requests)"""
          .formatted(FOLDERS);

  private static final String STRETCHES =
      """
      WITH hours AS (
        -- While its application is down, a server still redirects to HTTPS and sends a few files.
        SELECT site, folder, date, hour, count_if(status >= 500) AS failed,
          count_if(status < 400 AND status NOT IN (301, 308) AND file_kind = 'page')
            + count_if(status < 400 AND file_kind <> 'page') DIV 10 AS served,
          min(IF(status >= 500, moment, NULL)) AS first, max(IF(status >= 500, moment, NULL)) AS last
        FROM chosen WHERE moment IS NOT NULL GROUP BY ALL HAVING failed + served > 0
      ), judged AS (
        -- Nine bad hours of twelve are enough, so that a page from a cache does not end an outage.
        SELECT *, greatest(avg(int(failed > 3 * served)) OVER up_to,
          avg(int(failed > 3 * served)) OVER ahead) > 0.7 AS down
        FROM hours
        WINDOW up_to AS (PARTITION BY site, folder ORDER BY date, hour ROWS 11 PRECEDING),
          ahead AS (PARTITION BY site, folder ORDER BY date DESC, hour DESC ROWS 11 PRECEDING)
      ), numbered AS (
        SELECT *, count_if(NOT down) OVER (PARTITION BY site, folder ORDER BY date, hour) AS stretch,
          sum(served) OVER (PARTITION BY site, folder ORDER BY date DESC, hour DESC) AS served_since,
          sum(served) OVER (PARTITION BY site, folder) AS all_served
        FROM judged
      )
      SELECT site, folder AS path, min(first) AS first, max(last) AS last, sum(failed) AS requests,
        max_by(served_since <= 2 + failed / 4, last) AS open, all_served - sum(served) >= 10 AS worked,
        -- Of a folder and one inside it, the better fit was down, and in a tie the inner one.
        sum(failed - served) + length(folder) / 1e4 AS fit
      FROM numbered WHERE down AND 10 * failed > served GROUP BY site, folder, stretch, all_served
      HAVING sum(failed) >= greatest(:requests, 3 * sum(served)) AND count(*) >= 6""";

  private static final String FAILURES =
      """
      SELECT count(*) AS requests, count(DISTINCT path) AS paths, count(DISTINCT host) AS hosts,
        mode(status, true) AS status, count(DISTINCT endpoint) >= 3
          AND 2 * count_if(agent_kind = 'browser' AND from_path IS NOT NULL) >= requests AS linked
      FROM chosen WHERE status BETWEEN 500 AND 599
      HAVING paths >= 3 AND avg(int(hostile)) <= 0.5 AND (hosts >= 3 OR NOT :knows_clients)""";

  private record Stretch(Place place, Span span, double fit, boolean open, boolean worked) {}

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

  private static List<Outage> find(Search search) {
    List<String> folders = search.paths(FAILING_FOLDERS);
    if (folders.isEmpty()) {
      return List.of();
    }
    var rows = search.log.requests().withColumn("folder", expr(FOLDERS));
    List<Stretch> all =
        search.query(rows.where(Queries.isIn("folder", folders)), STRETCHES, Stretch.class);
    List<Outage> found = new ArrayList<>();
    for (Stretch stretch : Lists.first(Lists.descending(all, Stretch::fit), 20)) {
      if (found.stream().noneMatch(told -> overlap(told.stretch, stretch))) {
        var its = search.examined.where(Scope.ofOutage(stretch.place, stretch.span).rows());
        // What never worked, and what no page links to, is a place where robots call programs.
        search.query(its, FAILURES, Failures.class).stream()
            .filter(failures -> stretch.worked || failures.linked)
            .forEach(failures -> found.add(new Outage(stretch, failures)));
      }
    }
    return Lists.ahead(found, outage -> outage.stretch.open);
  }

  private static boolean overlap(Stretch one, Stretch other) {
    return (one.place.holds(other.place) || other.place.holds(one.place))
        && Span.overlap(List.of(one.span, other.span), 0);
  }

  private static void tell(Draft draft, List<Outage> outages) {
    Stretch worst = outages.get(0).stretch;
    Failures failures = outages.get(0).failures;
    History history = History.of(draft.log.requests().where(worst.place.under()));
    var failed = draft.examined.where("status >= 500").where(worst.place.under());
    draft
        .about("place", worst.place.path(), worst.span)
        .overIf(!worst.open)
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
        .says(worst.open ? ". The last failed on {end}." : ".")
        .saysIf(outages.size() > 1, " It was down {|more time}.", outages.size() - 1)
        .says(" The server's error log should say why.")
        .chart("Requests for it", history, "5xx", history.withStatus(500, 599))
        .topPaths("What failed", failed.where(worst.span.during()), "status");
  }
}
