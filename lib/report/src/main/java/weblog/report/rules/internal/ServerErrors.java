package weblog.report.rules.internal;

import static org.apache.spark.sql.functions.expr;

import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import weblog.report.Timeline;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Span;

/** A time in which the server failed many clients. Errors that one client provokes are not that. */
final class ServerErrors {
  static final Kind<?> KIND =
      Kind.of("server-errors", 5, ServerErrors::find, ServerErrors::tell)
          .lookingFor("bursts of server errors", "time", "status")
          .limitedBy(Map.of("requests", 20, "times_usual", 5, "peak_share", 0.02));

  private static final String BURSTS =
      """
      WITH paused AS (
        SELECT *, regexp_extract(path, '^/[^/]+/', 0) AS folder,
          least(1800, timestampdiff(SECOND, lag(moment) OVER (ORDER BY moment), moment)) AS pause
        FROM chosen
      ), cut AS (
        -- A pause of five minutes starts a new burst, or of up to 30 where errors come slowly.
        SELECT *, pause = 1800 OR pause > greatest(300, 10 * least(
          avg(pause) OVER (ORDER BY moment, pause DESC ROWS BETWEEN 10 PRECEDING AND 1 PRECEDING),
          avg(pause) OVER (ORDER BY moment, pause DESC ROWS BETWEEN 1 FOLLOWING AND 10 FOLLOWING))) AS starts
        FROM paused
      ), numbered AS (
        SELECT *, count_if(starts) OVER (ORDER BY moment) AS burst FROM cut
      ), counted AS (
        SELECT *, 0.8 * count(*) OVER (PARTITION BY burst) AS most,
          count(*) OVER (PARTITION BY burst, site) AS on_site,
          count(*) OVER (PARTITION BY burst, folder) AS in_folder,
          count(*) OVER (PARTITION BY burst, path) AS on_path, count(*) OVER client AS tries,
          -- What one host got within two minutes counts as three tries, however many there were.
          IF(max(moment) OVER client - min(moment) OVER client < INTERVAL 2 MINUTES,
            least(count(*) OVER client, 3), count(*) OVER client) AS weight
        FROM numbered WINDOW client AS (PARTITION BY burst, host)
      )
      SELECT min(moment) AS first, max(moment) AS last, count(*) AS requests,
        count(DISTINCT host) AS hosts, mode(status, true) AS status,
        max(IF(on_site >= most, site, NULL)) AS site, max(IF(on_path >= most, path, NULL)) AS only_path,
        nvl(max(IF(in_folder >= most AND folder <> '', folder, NULL)), '/') AS path
      FROM counted GROUP BY burst
      HAVING requests >= :requests AND any(at_peak) AND avg(int(hostile)) <= 0.5 AND CASE
        -- Where clients cannot be counted, or only a monitor was there, it must have lasted.
        WHEN NOT :knows_clients OR max_by(is_routine, tries)
          THEN last - first >= INTERVAL 2 MINUTES
        ELSE hosts >= 3 AND sum(weight / tries) >= 0.75 * :requests
          AND sum(weight / tries) - max_by(weight, tries) >= 0.5 * :requests
        END""";

  /** The site, the folder and the path are those with most of its errors, if there are such. */
  private record Burst(Place folder, String onlyPath, Span span, long hosts, int status)
      implements Event {
    @Override
    public List<Scope> scopes() {
      return List.of(Scope.ofOutage(folder, span));
    }

    @Override
    public String story() {
      return onlyPath == null ? folder.path() : onlyPath;
    }
  }

  private static List<Burst> find(Search search) {
    History history = search.log.history();
    History failed = history.withStatus(500, 599);
    if (failed.total().requests() < search.limit("requests")
        || hoursFrom(search.limit("peak_share"), failed.sharesOf(history)).isEmpty()) {
      return List.of();
    }
    // What fails all the time would hide a burst, or stretch it.
    List<Scope> lasting = new ArrayList<>(search.foundEarlier.get(Outages.KIND));
    lasting.addAll(
        Lists.where(search.foundEarlier.get(FailingPaths.KIND), scope -> scope.status() == 500));
    Column isOther = Queries.anyOf(lasting, Scope::rows).eqNullSafe(true).equalTo(false);
    var errors = search.examined.where("status BETWEEN 500 AND 599").where(isOther);
    Map<LocalDateTime, Double> shares = History.of(errors).sharesOf(history);
    double usual = shares.size() < 3 ? 0 : Lists.median(shares.values(), share -> share);
    Column hour = expr("cast(date_trunc('HOUR', moment) AS timestamp_ntz)");
    Column bad =
        hour.isInCollection(hoursFrom(Math.nextUp(search.limit("times_usual") * usual), shares));
    Column atPeak = hour.isInCollection(hoursFrom(search.limit("peak_share"), shares));
    return search.query(errors.where(bad).withColumn("at_peak", atPeak), BURSTS, Burst.class);
  }

  private static List<LocalDateTime> hoursFrom(double share, Map<LocalDateTime, Double> shares) {
    return Lists.where(shares.keySet(), hour -> shares.get(hour) >= share);
  }

  private static void tell(Draft draft, List<Burst> bursts) {
    Burst worst = bursts.get(0);
    String where = worst.story().equals("/") ? "across the site" : "under {place}";
    History around = draft.log.history().around(worst.span, 12);
    Timeline chart = new Timeline("Requests", ChronoUnit.HOURS).bars("all", around.perHour());
    var failed = draft.examined.where("status >= 500").where(worst.span.during());
    draft
        .about("place", worst.story(), worst.span)
        .with("vhost", worst.folder.site())
        .with("status", worst.status)
        .with("all_requests", Lists.sum(bursts, burst -> burst.span.requests()))
        .says("The server failed " + (worst.onlyPath == null ? where : "on {place}"))
        .saysIf(worst.folder.site() != null && draft.log.hasSeveralSites(), " ({vhost})")
        .says(" from {start} to {end}: {requests|request}")
        .fromHosts(worst.hosts)
        .says(" got a 5xx, most often {status}. Its error log for that time should say why.")
        .saysIf(bursts.size() > 1, " It failed like this {|more time}.", bursts.size() - 1)
        .table(
            "Each time",
            Lists.ifSeveral(bursts),
            "start, end, requests",
            b -> Stream.of(b.span.first(), b.span.last(), b.span.requests()))
        .chart(chart.bars("5xx", around.withStatus(500, 599).perHour()))
        .topPaths("What failed", failed, "status");
  }
}
