package weblog.report.failures.internal;

import static org.apache.spark.sql.functions.col;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.Rows;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Scope;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Span;

/**
 * A path that was served, and then gave nothing but 404. A dead link that never worked is not this,
 * and neither is a path that answers now one way and now the other.
 */
public final class BrokenPages {
  public static final Kind<?> KIND =
      new Kind<>(
          "broken-page",
          2,
          "pages that broke",
          List.of("time", "status"),
          Map.of("served_before", 10, "requests", 10, "hosts", 3),
          BrokenPages::find,
          BrokenPages::tell);

  private static final int RANK_WHEN_MENDED = 5;
  private static final double STRAY_404_SHARE = 0.1;
  private static final int MOST_OUTAGES = 5;
  private static final int REDIRECTS_TO_MEND = 3;
  private static final int MINUTES_TOGETHER = 10;

  /** The 404s of one run all have the same number of served requests before them. */
  private static final String RUNS_OF_404 =
      """
      WITH counted AS (
        SELECT site, path, host, moment, agent_kind, status,
          count_if(status <> 404) OVER so_far AS served_before,
          max(IF(status <> 404, moment, NULL)) OVER so_far AS last_served,
          count_if(status <> 404) OVER in_all AS all_served,
          count_if(status = 404) OVER in_all AS all_missing
        FROM examined
        WHERE moment IS NOT NULL AND (status BETWEEN 200 AND 299 OR status IN (304, 404))
        WINDOW in_all AS (PARTITION BY site, path),
          so_far AS (PARTITION BY site, path ORDER BY moment, status ROWS UNBOUNDED PRECEDING)
      )
      SELECT site, path, served_before, last_served, all_served, all_missing,
        min(moment) AS first, max(moment) AS last, count(*) AS requests, count(DISTINCT host) AS hosts,
        count(DISTINCT IF(agent_kind = 'crawler', NULL, host)) AS visitors
      FROM counted WHERE status = 404 GROUP BY ALL HAVING requests >= :requests""";

  private record Outage(
      Place place,
      Span span,
      long hosts,
      long visitors,
      long servedBefore,
      LocalDateTime lastServed,
      long allServed,
      long allMissing)
      implements Event.OnPath {
    boolean isOpen() {
      return servedBefore == allServed;
    }

    /** A path broke at some time between its last good answer and its first 404. */
    boolean beganBy(Outage other) {
      return lastServed == null
          || !lastServed.isAfter(other.span.first().plusMinutes(MINUTES_TOGETHER));
    }
  }

  /** Outages that may have begun at the same time, the largest first. */
  private record Breakage(List<Outage> outages) implements Event {
    @Override
    public List<Scope> scopes() {
      return outages.stream().map(outage -> Scope.ofPath(outage.place, 404, outage.span)).toList();
    }

    @Override
    public Object story() {
      return this;
    }
  }

  private BrokenPages() {}

  private static List<Breakage> find(Search search) {
    List<Outage> runs =
        search.among(
            path ->
                path.notFound() >= search.limit("requests")
                    && path.served() >= search.limit("served_before"),
            RUNS_OF_404,
            Outage.class);
    List<Outage> worst = new ArrayList<>();
    Lists.groupBy(runs, Outage::place)
        .values()
        .forEach(its -> worstOf(search, its).ifPresent(worst::add));
    List<Outage> left = Lists.where(runs, worst::contains);
    List<Breakage> found = new ArrayList<>();
    while (!left.isEmpty()) {
      Outage largest = left.get(0);
      Predicate<Outage> together =
          other ->
              other.isOpen() == largest.isOpen()
                  && other.beganBy(largest)
                  && largest.beganBy(other);
      found.add(new Breakage(Lists.where(left, together)));
      left = Lists.where(left, together.negate());
    }
    return Lists.descending(found, breakage -> breakage.outages.get(0).isOpen() ? 1 : 0);
  }

  /** Takes the runs of one path. If they are many, or stray 404s are, the path is merely flaky. */
  private static Optional<Outage> worstOf(Search search, List<Outage> runs) {
    long strays = runs.get(0).allMissing - Lists.sum(runs, Outage::requests);
    if (runs.size() > MOST_OUTAGES || strays > STRAY_404_SHARE * runs.get(0).allServed) {
      return Optional.empty();
    }
    return runs.stream()
        .filter(run -> run.servedBefore >= search.limit("served_before"))
        .filter(run -> search.log().hasClients(run.visitors, search.limit("hosts")))
        .max(Comparator.comparing(Outage::isOpen).thenComparing(Outage::requests));
  }

  private static Finding tell(Wording words, List<Breakage> one) {
    List<Outage> broke = one.get(0).outages;
    Outage outage = broke.get(0);
    Dataset<Row> its = words.log().examined().where(outage.place.here());
    History history = History.of(its);
    LocalDateTime mended = mendedAt(outage, its);
    Rows links =
        Queries.topTen(
            its.where(outage.span.during()).where("status = 404 AND referrer <> ''"),
            "referrer AS linked_from");

    Finding finding = words.about(outage).says(" broke on {start}: {requests|request}");
    words.fromHosts(finding, outage.hosts).says(" got a 404.").with("mended", mended);
    if (mended == null) {
      finding.says(" It was still broken on {end}: restore it, or redirect it.");
    } else {
      finding
          .with("rank", RANK_WHEN_MENDED)
          .says(" It was mended by {mended}: find out what changed, so that it stays so.");
    }
    finding
        .with("linked_from", links.rows().isEmpty() ? null : links.rows().get(0).get(0))
        .says(links.rows().isEmpty() ? "" : " The most used link to it is on {linked_from}.");
    if (broke.size() > 1) {
      words
          .others(finding, " With it broke", broke, Outage::requests)
          .evidence("What broke", words.spans(broke));
    }
    return finding
        .evidence(words.timeline("Requests for it", history, "404", history.withStatus(404, 404)))
        .evidence("Pages that link to it", links);
  }

  /** It is mended when it is served again, or when a few redirects follow its last 404. */
  private static LocalDateTime mendedAt(Outage outage, Dataset<Row> its) {
    Span later = Span.of(its.where("status < 400").where(col("moment").gt(outage.span.last())));
    if (outage.isOpen() && later.requests() < REDIRECTS_TO_MEND) {
      return null;
    }
    return later.requests() == 0 ? outage.span.last() : later.first();
  }
}
