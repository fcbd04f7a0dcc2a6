package weblog.report.rules.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import weblog.report.Timeline;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Records;
import weblog.report.summary.internal.Span;

/** One of the most requested pages, whose response time rose for most clients and stayed up. */
final class SlowerPaths {
  static final Kind<?> KIND =
      Kind.of("slower-path", 6, SlowerPaths::find, SlowerPaths::tell)
          .lookingFor("pages that got slower", "time", "duration_ms")
          .limitedBy(Map.of("times", 2, "by_ms", 100));

  /** A crawler asks for other things than visitors do, and may be slow to take them. */
  private static final String TIMED =
      """
      status BETWEEN 200 AND 299 AND duration_ms IS NOT NULL AND moment IS NOT NULL
        AND file_kind = 'page' AND agent_kind <> 'crawler'""";

  private static final String PAGES =
      """
      SELECT page AS path, sum(served) AS requests
      FROM (SELECT *, explode(array_distinct(array(path, endpoint))) AS page FROM by_path)
      WHERE file_kind = 'page' GROUP BY page""";

  private static final String PERIODS =
      """
      WITH clients AS (
        -- Each host counts once. A mean of logarithms is not swayed by a few slow answers.
        SELECT site, path, period, host, min(moment) AS first, max(moment) AS last,
          count(*) AS requests, expm1(avg(log1p(duration_ms))) AS ms
        FROM chosen GROUP BY ALL
      )
      SELECT site, path, period, min(first) AS first, max(last) AS last, sum(requests) AS requests,
        percentile_approx(ms, 0.5) AS ms
      FROM clients GROUP BY ALL HAVING sum(requests) >= 5""";

  private static final String MEDIANS =
      """
      WITH compared AS (
        SELECT *, percentile_approx(IF(slow, NULL, duration_ms), 0.5)
          OVER (PARTITION BY site, path, user_agent) AS own_usual
        FROM chosen WHERE slow IS NOT NULL
      )
      SELECT site, path, min(IF(slow, moment, NULL)) AS first, max(moment) AS last,
        count_if(slow) AS requests, max(IF(slow, NULL, moment)) AS last_usual,
        percentile_approx(duration_ms, 0.5) FILTER (WHERE slow) AS ms,
        percentile_approx(duration_ms, 0.5) FILTER (WHERE NOT slow) AS ms_before
      FROM compared GROUP BY site, path
      HAVING least(requests, count_if(NOT slow)) >= 30
        AND ms >= greatest(:times * ms_before, ms_before + :by_ms)
        -- The same kinds of client must be slower than before, or only the clients have changed.
        AND avg(IF(slow, int(duration_ms >= :times * own_usual), NULL)) >= 0.4""";

  /** A page's requests of one day, or of one hour in a log of up to a week. */
  private record Period(Place place, Span span, double ms) {}

  private record Slowdown(
      Place place, Span span, LocalDateTime lastUsual, double msBefore, double ms)
      implements Event.OnPath {}

  /** The periods show when to look. The medians of all requests before and then decide. */
  private static List<Slowdown> find(Search search) {
    LogSummary log = search.log;
    Column popular = Queries.isIn("path", Lists.first(search.paths(PAGES), 100));
    var timed = Place.withEndpoints(log.requests().where(TIMED)).where(popular);
    Column period = expr(periodOf(log));
    var periods =
        new ArrayList<>(search.query(timed.withColumn("period", period), PERIODS, Period.class));
    periods.sort(Comparator.comparing(one -> one.span.first()));
    Map<Place, List<Period>> histories = Lists.groupBy(periods, Period::place);

    Column slow = when(lit(false), false);
    for (Place place : histories.keySet()) {
      for (Span spell : longestSpell(search, histories.get(place)).stream().toList()) {
        slow = slow.when(place.exactly().and(col("moment").leq(spell.last())), spell.during());
      }
    }
    List<Slowdown> found = search.query(timed.withColumn("slow", slow), MEDIANS, Slowdown.class);
    return Event.pathsOrEndpoints(found);
  }

  private static String periodOf(LogSummary log) {
    return unitOf(log) == ChronoUnit.DAYS ? "date" : "date_trunc('HOUR', moment)";
  }

  private static ChronoUnit unitOf(LogSummary log) {
    return log.total().minutes() <= 7 * 24 * 60 ? ChronoUnit.HOURS : ChronoUnit.DAYS;
  }

  /** It takes three slow periods. Two ordinary ones end them, but days without a log do not. */
  private static Optional<Span> longestSpell(Search search, List<Period> history) {
    double usual = Lists.median(Lists.first(history, 3), Period::ms);
    double least = Math.max(search.limit("times") * usual, usual + search.limit("by_ms"));
    List<List<Period>> runs = new ArrayList<>();
    int usualInARow = 2;
    for (Period period : history) {
      if (period.ms >= least && usualInARow >= 2) {
        runs.add(new ArrayList<>());
      }
      usualInARow = period.ms >= least ? 0 : usualInARow + 1;
      if (usualInARow == 0) {
        runs.get(runs.size() - 1).add(period);
      }
    }
    Stream<List<Period>> lasting = runs.stream().filter(run -> run.size() >= 3);
    return lasting.map(run -> Span.of(run, Period::span)).max(Comparator.comparing(Span::requests));
  }

  private static void tell(Draft draft, List<Slowdown> slower) {
    Slowdown worst = slower.get(0);
    String unit = unitOf(draft.log) == ChronoUnit.DAYS ? "a day" : "an hour";
    boolean unseen = worst.lastUsual.plusDays(1).isBefore(worst.span.first());
    var its = draft.log.requests().where(TIMED).where(worst.place.here());
    List<String> period = List.of("site", periodOf(draft.log));
    var bars = Queries.count(its, period, "avg(duration_ms) AS ms", "max(path) AS path");
    Map<LocalDateTime, Double> means = new HashMap<>();
    Records.of(bars, Period.class).forEach(bar -> means.put(bar.span.first(), bar.ms));
    boolean over = Lists.where(means.keySet(), worst.span.last()::isBefore).size() >= 2;
    draft
        .about(worst.place, worst.span)
        .with("median_ms_before", worst.msBefore)
        .with("median_ms", worst.ms)
        .says(
            unseen ? " got slower between {} and" : " got slower within " + unit + " of",
            worst.lastUsual)
        .says(" {start}: its median response time rose from {median_ms_before} to")
        .says(" {median_ms} ms, over {requests|request}.")
        .says(over ? " It was last slow on {end}." : " It was still slow on {end}.")
        .others(" Slower too, with their ms:", slower, Slowdown::ms)
        .says(" Look at what changed then: the page, the server or its clients.")
        .chart(new Timeline("Mean response time in ms", unitOf(draft.log)).bars("mean", means))
        .paths(
            "What got slower",
            slower,
            "since, ms_before, ms",
            s -> Stream.of(s.span.first(), s.msBefore, s.ms));
  }
}
