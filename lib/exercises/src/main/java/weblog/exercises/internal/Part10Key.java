package weblog.exercises.internal;

import static weblog.exercises.internal.Request.text;
import static weblog.exercises.internal.Runs.HALF_AN_HOUR;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import weblog.check.spi.Expected;

/** Part 10: what a stream should give, worked out from the replay's lines without Spark. */
final class Part10Key {
  private static final Table TOTALS = Table.of("section STRING, requests BIGINT, failures BIGINT");
  private static final Table HEALTH =
      Table.of("start TIMESTAMP, section STRING, requests BIGINT, failures BIGINT");
  private static final Table VISITS =
      Table.of("host STRING, first_seen TIMESTAMP, last_seen TIMESTAMP, requests BIGINT");

  private static final long WATERMARK_SECONDS = 5 * 60;
  private static final int LEAST_REQUESTS = 5;

  private static final String KEEPS_ITS_ROW = "A section in which nothing failed keeps its row.";
  private static final String ONLY_FAILED =
      "Only requests for which failed is true are failures. count counts false too.";

  /** The rows that a stream should give on a replay. */
  private record Rows(Replayed replay, List<?> rows) {}

  private Part10Key() {}

  static Map<String, Task<?>> tasks() {
    return Map.of(
        "10a", totals(),
        "10b", health(),
        "10c", alarms(),
        "10d", storedAlarms(),
        "10e", visits());
  }

  private static Task<?> totals() {
    return Task.of(totals(all -> all), stream(TOTALS, 1, "complete"))
        .slip(KEEPS_ITS_ROW, totals(Part10Key::withFailures))
        .slip(ONLY_FAILED, totals(Part10Key::allFailed))
        .otherwise(
            "Each section has one row. It counts all the section's requests, and those of them that failed.");
  }

  private static Function<Requests, Rows> totals(UnaryOperator<Stream<Health>> change) {
    return rows(
        replay ->
            change
                .apply(Health.totals(replay).stream())
                .map(sum -> List.of(sum.section(), sum.requests(), sum.failures())));
  }

  private static Task<?> health() {
    return Task.of(windows(WATERMARK_SECONDS, all -> all), stream(HEALTH, 2, "append"))
        .slip(KEEPS_ITS_ROW, windows(WATERMARK_SECONDS, Part10Key::withFailures))
        .slip(ONLY_FAILED, windows(WATERMARK_SECONDS, Part10Key::allFailed))
        .slip("The watermark is 5 minutes. Yours closes windows too soon.", windows(0, all -> all))
        .slip(
            "The watermark is 5 minutes. Yours keeps windows open too long.",
            windows(2 * WATERMARK_SECONDS, all -> all))
        .otherwise(
            "Count all requests of each section in windows of 10 minutes, with a watermark of 5 minutes. The column start is the window's start.");
  }

  private static Task<?> alarms() {
    String enough = "It takes at least 5 requests, failed or not, and exactly 5 are enough.";
    String half = "More than half must fail, and exactly half is not enough.";
    return Task.of(alarms(Part10Key::rings), stream(HEALTH, 2, "append"))
        .slip(enough, alarms(Part10Key::mostlyFailed))
        .slip(enough, alarms(window -> window.requests() > LEAST_REQUESTS && mostlyFailed(window)))
        .slip(enough, alarms(window -> window.failures() >= LEAST_REQUESTS && mostlyFailed(window)))
        .slip(
            half,
            alarms(
                window ->
                    window.requests() >= LEAST_REQUESTS
                        && 2 * window.failures() >= window.requests()))
        .otherwise(
            "Keep the rows of healthStream with at least 5 requests, of which more than half failed.");
  }

  private static Task<?> storedAlarms() {
    return Task.of(
            alarms(Part10Key::rings),
            right ->
                StreamResults.ofWriter(right.replay().player(), HEALTH.inAnyOrder(2, right.rows())))
        .slip("Write alarmStream, not healthStream.", alarms(window -> true))
        .otherwise(
            "The outbox should hold each row of alarmStream once. For that, every start needs the checkpoint in replay.checkpoint().");
  }

  private static Function<Requests, Rows> alarms(Predicate<Health> rule) {
    return windows(WATERMARK_SECONDS, all -> all.filter(rule));
  }

  private static boolean rings(Health window) {
    return window.requests() >= LEAST_REQUESTS && mostlyFailed(window);
  }

  private static boolean mostlyFailed(Health window) {
    return 2 * window.failures() > window.requests();
  }

  private static Function<Requests, Rows> windows(
      long watermarkSeconds, UnaryOperator<Stream<Health>> change) {
    return rows(
        replay ->
            change
                .apply(Health.inClosedWindows(replay, watermarkSeconds).stream())
                .map(
                    sum ->
                        List.of(text(sum.start()), sum.section(), sum.requests(), sum.failures())));
  }

  private static Stream<Health> withFailures(Stream<Health> sums) {
    return sums.filter(sum -> sum.failures() > 0);
  }

  private static Stream<Health> allFailed(Stream<Health> sums) {
    return sums.map(sum -> sum.withFailures(sum.requests()));
  }

  private static Task<?> visits() {
    String gap = "A gap of exactly 30 minutes does not end a visit, and one of a second more does.";
    return Task.of(visits(HALF_AN_HOUR, 0), stream(VISITS, 2, "complete"))
        .slip(gap, visits(HALF_AN_HOUR - 1, 0))
        .slip(gap, visits(HALF_AN_HOUR + 1, 0))
        .slip(
            "last_seen is the time of the last request, not the session's end.",
            visits(HALF_AN_HOUR, HALF_AN_HOUR))
        .otherwise(
            "A visit is one host's requests with no gap of more than 30 minutes. Every request counts, failed or not.");
  }

  private static Function<Requests, Rows> visits(long longestGap, long secondsAfterTheLast) {
    return rows(
        replay ->
            Visit.allOf(replay.requests(), Runs.gapOver(longestGap)).stream()
                .sorted(Comparator.comparing(Visit::host))
                .map(
                    visit ->
                        List.of(
                            visit.host(),
                            text(visit.start()),
                            text(visit.end() + secondsAfterTheLast),
                            visit.requests().size())));
  }

  private static Function<Requests, Rows> rows(Function<Replayed, Stream<List<?>>> rows) {
    return log -> {
      Replayed replay = Replayed.of(log);
      return new Rows(replay, rows.apply(replay).toList());
    };
  }

  private static Function<Rows, Expected> stream(Table table, int keyColumns, String outputMode) {
    return right ->
        StreamResults.ofStream(
            right.replay().player(), outputMode, table.inAnyOrder(keyColumns, right.rows()));
  }
}
