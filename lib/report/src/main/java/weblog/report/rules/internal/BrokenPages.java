package weblog.report.rules.internal;

import static org.apache.spark.sql.functions.col;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.summary.internal.Examined.Suspect;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Records;
import weblog.report.summary.internal.Span;

/** A path that was served, and then gave nothing but 404. */
final class BrokenPages {
  static final Kind<?> KIND =
      Kind.of("broken-page", 2, BrokenPages::find, BrokenPages::tell)
          .lookingFor("pages that broke", "time", "status")
          .limitedBy(Map.of("served_before", 10, "requests", 10, "hosts", 3));

  private static final String OUTAGES =
      """
      WITH counted AS (
        SELECT *, count_if(status <> 404) OVER so_far AS served_before,
          max(IF(status <> 404, moment, NULL)) OVER so_far AS last_served,
          count_if(status <> 404) OVER in_all AS served, count_if(status = 404) OVER in_all AS missed
        FROM chosen
        WHERE moment IS NOT NULL AND (status BETWEEN 200 AND 299 OR status IN (304, 404))
        WINDOW in_all AS (PARTITION BY site, path),
          so_far AS (PARTITION BY site, path ORDER BY moment, status ROWS UNBOUNDED PRECEDING)
      ), runs AS (
        -- The 404s of one run all have the same number of served requests before them.
        SELECT site, path, served_before, last_served, served, missed, min(moment) AS first,
          max(moment) AS last, count(*) AS requests, count(DISTINCT host) AS hosts,
          count(DISTINCT IF(agent_kind = 'crawler', NULL, host)) AS visitors
        FROM counted WHERE status = 404 GROUP BY ALL HAVING requests >= :requests
      ), judged AS (
        -- With many runs, or many 404s outside them, a path did not break: it comes and goes.
        SELECT *, count(*) OVER its > 5 OR missed - sum(requests) OVER its > 0.1 * served AS flaky
        FROM runs WINDOW its AS (PARTITION BY site, path)
      )
      SELECT *, served_before = served AS open FROM judged
      WHERE NOT flaky AND served_before >= :served_before
        AND (visitors >= :hosts OR NOT :knows_clients)""";

  private record Outage(Place place, Span span, long hosts, LocalDateTime lastServed, boolean open)
      implements Event.OnPath {
    /** A path broke at some time between its last good answer and its first 404. */
    boolean beganBy(Outage other) {
      return lastServed == null || !lastServed.isAfter(other.span.first().plusMinutes(10));
    }
  }

  private record Link(String referrer, long requests, long hosts) {}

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

  private static List<Breakage> find(Search search) {
    Predicate<Suspect> missed = path -> path.notFound() >= search.limit("requests");
    Predicate<Suspect> served = path -> path.served() >= search.limit("served_before");
    List<Outage> all = search.among(missed.and(served), OUTAGES, Outage.class);
    List<Outage> left = Lists.firstOfEach(Lists.ahead(all, Outage::open), Outage::place);
    List<Breakage> found = new ArrayList<>();
    while (!left.isEmpty()) {
      Outage worst = left.get(0);
      Predicate<Outage> with = o -> o.open == worst.open && o.beganBy(worst) && worst.beganBy(o);
      found.add(new Breakage(Lists.where(left, with)));
      left = Lists.where(left, with.negate());
    }
    return found;
  }

  private static void tell(Draft draft, List<Breakage> one) {
    List<Outage> broke = one.get(0).outages;
    Outage outage = broke.get(0);
    var its = draft.examined.where(outage.place.here());
    // It is mended when it is served again, or when a few redirects follow its last 404.
    Span later = Span.of(its.where("status < 400").where(col("moment").gt(outage.span.last())));
    boolean open = outage.open && later.requests() < 3;
    var links = its.where(outage.span.during()).where("status = 404 AND from_path <> path");
    String link = mostUsed(links, outage, draft.log.knowsClients());
    draft
        .about(outage.place, outage.span)
        .overIf(!open)
        .with("mended", open ? null : Objects.requireNonNullElse(later.first(), outage.span.last()))
        .with("linked_from", link)
        .says(" broke on {start}: {requests|request}")
        .fromHosts(outage.hosts)
        .says(" got a 404.")
        .saysIf(open, " It was still broken on {end}: restore it, or redirect it.")
        .saysIf(!open, " It was mended by {mended}: find out what changed, so that it stays so.")
        .saysIf(link != null, " The most used link to it is on {linked_from}.")
        .others(" With it broke", broke, Outage::requests)
        .spans("What broke", Lists.ifSeveral(broke))
        .chartOf(outage.place, "404", 404)
        .topTen("Pages that link to it", links, "referrer AS linked_from");
  }

  /** Anyone can make up a referrer, so it takes a few clients and a share of the 404s. */
  private static String mostUsed(Dataset<Row> links, Outage outage, boolean knowsClients) {
    var counted = Queries.count(links, List.of("referrer"), "count(DISTINCT host) AS hosts");
    return Records.of(Queries.top(counted, 1), Link.class).stream()
        .filter(link -> link.requests >= Math.max(3, 0.05 * outage.requests()))
        .filter(link -> link.hosts >= 3 || !knowsClients)
        .map(Link::referrer)
        .findFirst()
        .orElse(null);
  }
}
