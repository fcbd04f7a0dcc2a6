package weblog.report.failures.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.Timeline;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Records;
import weblog.report.summary.internal.Span;

/** One of the most requested pages, whose median response time rose and stayed up. */
public final class SlowerPaths {
  public static final Kind<?> KIND =
      new Kind<>(
          "slower-path",
          6,
          "pages that got slower",
          List.of("time", "duration_ms"),
          Map.of("times", 2, "by_ms", 100),
          SlowerPaths::find,
          SlowerPaths::tell);

  private static final int PERIODS = 3;
  private static final int REQUESTS_PER_PERIOD = 5;
  private static final int REQUESTS = 30;
  private static final String MEDIAN = "percentile_approx(duration_ms, 0.5) AS median";

  private static final String TIMED =
      """
      SELECT * FROM requests
      WHERE status BETWEEN 200 AND 299 AND duration_ms IS NOT NULL AND moment IS NOT NULL
        AND path IN (SELECT path FROM by_path WHERE file_kind = 'page' ORDER BY served DESC, path LIMIT 100)""";

  /** A page's requests of one day, or of one hour in a log of less than a week. */
  private record Period(Place place, Span span, double median, double mean) {}

  private record Phase(Place place, Span span, boolean during, double median) {}

  private record Slowdown(Place place, Span span, double msBefore, double ms, List<Period> history)
      implements Event.OnPath {}

  private SlowerPaths() {}

  /** The medians of the periods show when to look. Those of all requests before and then decide. */
  private static List<Slowdown> find(Search search) {
    ChronoUnit unit = unitOf(search.log());
    Dataset<Row> timed = search.sql(TIMED);
    List<String> keys =
        List.of(
            "site",
            "path",
            "date_trunc('" + (unit == ChronoUnit.DAYS ? "DAY" : "HOUR") + "', moment)");
    Dataset<Row> counted = Queries.count(timed, keys, MEDIAN, "round(avg(duration_ms), 1) AS mean");
    List<Period> periods =
        Records.of(counted.where("requests >= " + REQUESTS_PER_PERIOD), Period.class).stream()
            .sorted(Comparator.comparing(period -> period.span.first()))
            .toList();
    Map<Place, List<Period>> histories = Lists.groupBy(periods, Period::place);

    Column during = when(lit(false), false);
    for (List<Period> history : histories.values()) {
      Optional<Span> spell = longestSpell(search, history, unit);
      if (spell.isPresent()) {
        Column soFar = history.get(0).place.here().and(col("moment").leq(spell.get().last()));
        during = during.when(soFar, spell.get().during());
      }
    }
    Dataset<Row> phases = timed.withColumn("during", during).where("during IS NOT NULL");
    List<Phase> medians =
        Records.top(
            Queries.count(phases, List.of("site", "path", "during"), MEDIAN), 1000, Phase.class);
    List<Slowdown> found = new ArrayList<>();
    for (Phase slow : Lists.where(medians, Phase::during)) {
      for (Phase before :
          Lists.where(medians, other -> !other.during && other.place.equals(slow.place))) {
        if (before.span.requests() >= REQUESTS && isSlower(search, slow.median, before.median)) {
          found.add(
              new Slowdown(
                  slow.place, slow.span, before.median, slow.median, histories.get(slow.place)));
        }
      }
    }
    return found;
  }

  private static ChronoUnit unitOf(LogSummary log) {
    return log.total().minutes() <= 7 * 24 * 60 ? ChronoUnit.HOURS : ChronoUnit.DAYS;
  }

  private static boolean isSlower(Search search, double ms, double usual) {
    return ms >= search.limit("times") * usual && ms >= usual + search.limit("by_ms");
  }

  /** One ordinary period does not end a slow spell. */
  private static Optional<Span> longestSpell(Search search, List<Period> history, ChronoUnit unit) {
    double usual = Lists.median(Lists.first(history, PERIODS), Period::median);
    List<Period> slow = Lists.where(history, period -> isSlower(search, period.median, usual));
    return Lists.runs(
            slow,
            (a, b) ->
                unit.between(a.span.first().truncatedTo(unit), b.span.first().truncatedTo(unit))
                    <= 2)
        .stream()
        .filter(run -> run.size() >= PERIODS)
        .map(run -> Span.of(run, Period::span))
        .filter(spell -> spell.requests() >= REQUESTS)
        .max(Comparator.comparing(Span::requests));
  }

  private static Finding tell(Wording words, List<Slowdown> slower) {
    Slowdown worst = slower.get(0);
    boolean over = worst.span.last().isBefore(Span.of(worst.history, Period::span).last());
    Finding finding =
        words
            .about(worst)
            .with("median_ms_before", worst.msBefore)
            .with("median_ms", worst.ms)
            .says(" got slower around {start}: its median response time rose from")
            .says(" {median_ms_before} to {median_ms} ms, over {requests|request}.")
            .says(over ? " That lasted until about {end}." : " It was still slow on {end}.");
    Map<LocalDateTime, Double> means =
        worst.history.stream()
            .collect(Collectors.toMap(period -> period.span.first(), Period::mean));
    return words
        .others(finding, " Slower too, with their ms:", slower, Slowdown::ms)
        .says(" Look at what was released or changed then.")
        .evidence(new Timeline("Mean response time in ms", unitOf(words.log())).bars("mean", means))
        .evidence(
            "What got slower",
            words.paths(
                slower, "since, ms_before, ms", s -> Stream.of(s.span.first(), s.msBefore, s.ms)));
  }
}
