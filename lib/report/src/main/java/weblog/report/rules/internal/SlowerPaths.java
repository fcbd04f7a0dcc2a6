package weblog.report.rules.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Timeline;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Span;

/** One of the most requested pages, whose response time rose for most clients and stayed up. */
final class SlowerPaths {
  static final Kind<?> KIND =
      Kind.of("slower-path", 6, "pages that got slower", SlowerPaths::find, SlowerPaths::tell)
          .needing("time", "duration_ms")
          .limitedBy(Map.of("times", 2, "by_ms", 100));

  /** A crawler asks for other things than visitors do, and may be slow to take them. */
  private static final String TIMED =
      """
      status BETWEEN 200 AND 299 AND duration_ms IS NOT NULL AND moment IS NOT NULL
        AND file_kind = 'page' AND agent_kind <> 'crawler'""";

  private static final String PAGES =
      "SELECT path, sum(served) AS requests FROM chosen WHERE file_kind = 'page' GROUP BY path";

  private static final String PERIODS =
      """
      WITH clients AS (
        -- Each client counts once. A mean of logarithms is not swayed by a few slow answers.
        SELECT site, path, date_trunc('%s', moment) AS period, host, min(moment) AS first,
          max(moment) AS last, count(*) AS requests, sum(duration_ms) AS total_ms,
          expm1(avg(log1p(duration_ms))) AS ms
        FROM chosen GROUP BY ALL
      )
      SELECT site, path, period, min(first) AS first, max(last) AS last, sum(requests) AS requests,
        percentile_approx(ms, 0.5) AS ms, sum(total_ms) / sum(requests) AS mean
      FROM clients GROUP BY ALL HAVING sum(requests) >= 5""";

  private static final String MEDIANS =
      """
      SELECT site, path, min(IF(slow, moment, NULL)) AS first, max(moment) AS last,
        count_if(slow) AS requests, max(IF(slow, NULL, moment)) AS last_usual,
        percentile_approx(duration_ms, 0.5) FILTER (WHERE slow) AS ms,
        percentile_approx(duration_ms, 0.5) FILTER (WHERE NOT slow) AS ms_before
      FROM chosen WHERE slow IS NOT NULL GROUP BY site, path
      HAVING least(requests, count_if(NOT slow)) >= 30
        AND ms >= greatest(:times * ms_before, ms_before + :by_ms)""";

  private record Page(String path) {}

  /** A page's requests of one day, or of one hour in a log of up to a week. */
  private record Period(Place place, Span span, double ms, double mean) {}

  private record Medians(
      Place place, Span span, LocalDateTime lastUsual, double msBefore, double ms) {}

  private record Slowdown(Place place, Span span, Medians medians, List<Period> history)
      implements Event.OnPath {}

  private SlowerPaths() {}

  /** The periods show when to look. The medians of all requests before and then decide. */
  private static List<Slowdown> find(Search search) {
    LogSummary log = search.log();
    List<Page> pages =
        search.query(Place.withEndpoints(log.sql("TABLE by_path")), PAGES, Page.class);
    Column popular = Queries.isIn("path", Lists.first(pages, 100), Page::path);
    Dataset<Row> timed = Place.withEndpoints(log.requests().where(TIMED)).where(popular);
    String query = PERIODS.formatted(unitOf(log) == ChronoUnit.DAYS ? "DAY" : "HOUR");
    List<Period> periods = new ArrayList<>(search.query(timed, query, Period.class));
    periods.sort(Comparator.comparing(period -> period.span.first()));
    Map<Place, List<Period>> histories = Lists.groupBy(periods, Period::place);

    Column slow = when(lit(false), false);
    for (Place place : histories.keySet()) {
      for (Span spell : Lists.first(spellsOf(search, histories.get(place)), 1)) {
        slow = slow.when(place.exactly().and(col("moment").leq(spell.last())), spell.during());
      }
    }
    return Event.pathsOrEndpoints(
        search.query(timed.withColumn("slow", slow), MEDIANS, Medians.class).stream()
            .map(one -> new Slowdown(one.place, one.span, one, histories.get(one.place)))
            .toList());
  }

  private static ChronoUnit unitOf(LogSummary log) {
    return log.total().minutes() <= 7 * 24 * 60 ? ChronoUnit.HOURS : ChronoUnit.DAYS;
  }

  /** It takes three slow periods. Two ordinary ones end them, but days without a log do not. */
  private static List<Span> spellsOf(Search search, List<Period> history) {
    double usual = Lists.median(Lists.first(history, 3), Period::ms);
    double least = Math.max(search.limit("times") * usual, usual + search.limit("by_ms"));
    List<Period> slow = Lists.where(history, period -> period.ms >= least);
    return Lists.runs(slow, (a, b) -> history.indexOf(b) - history.indexOf(a) <= 2).stream()
        .filter(run -> run.size() >= 3)
        .map(run -> Span.of(run, Period::span))
        .sorted(Comparator.comparing(Span::requests).reversed())
        .toList();
  }

  private static void tell(Draft draft, List<Slowdown> slower) {
    Slowdown worst = slower.get(0);
    LocalDateTime lastUsual = worst.medians.lastUsual;
    boolean unseen = lastUsual.plusDays(1).isBefore(worst.span.first());
    List<Period> later = Lists.where(worst.history, p -> p.span.first().isAfter(worst.span.last()));
    Map<LocalDateTime, Double> means = new HashMap<>();
    worst.history.forEach(period -> means.put(period.span.first(), period.mean));
    draft
        .about(worst.place, worst.span)
        .with("median_ms_before", worst.medians.msBefore)
        .with("median_ms", worst.medians.ms)
        .says(
            unseen ? " got slower between {} and {start}" : " got slower around {start}", lastUsual)
        .says(": its median response time rose from {median_ms_before} to {median_ms} ms,")
        .says(" over {requests|request}.")
        .says(later.size() < 2 ? " It was still slow on {end}." : " It was last slow on {end}.")
        .others(" Slower too, with their ms:", slower, one -> one.medians.ms)
        .says(" Look at what changed then: the page, the server or its clients.")
        .chart(new Timeline("Mean response time in ms", unitOf(draft.log)).bars("mean", means))
        .paths(
            "What got slower",
            slower,
            "since, ms_before, ms",
            s -> Stream.of(s.span.first(), s.medians.msBefore, s.medians.ms));
  }
}
