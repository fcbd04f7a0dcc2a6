package weblog.exercises.internal;

import static weblog.exercises.internal.Request.text;
import static weblog.exercises.internal.Runs.HALF_AN_HOUR;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;
import weblog.check.spi.PlainValues;

/**
 * Part 10: what a stream should give, worked out from the replay's lines without Spark. No slip may
 * change the log, as that would make another replay than the one which the student's stream reads.
 */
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
  private static final String TOO_SOON =
      "The watermark is 5 minutes. Yours closes windows too soon.";
  private static final String TOO_LONG =
      "The watermark is 5 minutes. Yours keeps windows open too long.";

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
    return Task.withoutSlips(totals(all -> all), stream(TOTALS, 1, "complete"))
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
    return Task.withoutSlips(windows(WATERMARK_SECONDS, all -> all), stream(HEALTH, 2, "append"))
        .slip(KEEPS_ITS_ROW, windows(WATERMARK_SECONDS, Part10Key::withFailures))
        .slip(ONLY_FAILED, windows(WATERMARK_SECONDS, Part10Key::allFailed))
        .slip(TOO_SOON, windows(0, all -> all))
        .slip(TOO_LONG, windows(2 * WATERMARK_SECONDS, all -> all))
        .otherwise(
            "Count all requests of each section in windows of 10 minutes, with a watermark of 5 minutes. The column start is the window's start.");
  }

  private static Task<?> alarms() {
    return alarmsAs(stream(HEALTH, 2, "append"))
        .otherwise(
            "Keep the rows of healthStream with at least 5 requests, of which more than half failed.");
  }

  private static Task<?> storedAlarms() {
    return alarmsAs(right -> writer(right.replay(), HEALTH.inAnyOrder(2, right.rows())))
        .slipShownBy(
            "Write alarmStream, not healthStream.",
            log -> writer(Replayed.of(log), HEALTH.judgedBy(List.of(), Part10Key::lacksQuietRows)))
        .otherwise(
            "The outbox should hold each row of alarmStream once, and nothing else. If alarmStream is right, write that stream in the mode append.");
  }

  /**
   * A window that meets neither half of the alarm's rule shows that no rule was applied. That holds
   * even if the student's healthStream has a mistake of its own.
   */
  private static Optional<Fault> lacksQuietRows(List<?> rows) {
    boolean hasOne = rows.stream().map(PlainValues::row).anyMatch(Part10Key::isQuiet);
    return hasOne ? Optional.empty() : Fault.of("No row is of a quiet window.");
  }

  private static boolean isQuiet(List<?> row) {
    boolean hasFewRequests = row.get(2) instanceof Long requests && requests < LEAST_REQUESTS;
    return hasFewRequests && (row.get(3) == null || row.get(3).equals(0L));
  }

  /** A writer stores the mistakes of its stream, so 10c and 10d name the same ones. */
  private static Task<Rows> alarmsAs(Function<Rows, Expected> form) {
    String enough = "An alarm takes at least 5 requests, failed or not, and exactly 5 are enough.";
    String half = "For an alarm, more than half must fail, and exactly half is not enough.";
    UnaryOperator<Stream<Health>> ringing = all -> all.filter(Part10Key::rings);
    return Task.withoutSlips(alarms(Part10Key::rings), form)
        .slip(enough, alarms(Part10Key::mostlyFailed))
        .slip(enough, alarms(window -> window.requests() > LEAST_REQUESTS && mostlyFailed(window)))
        .slip(enough, alarms(window -> window.failures() >= LEAST_REQUESTS && mostlyFailed(window)))
        .slip(half, alarms(window -> window.requests() >= LEAST_REQUESTS))
        .slip(
            half,
            alarms(
                window ->
                    window.requests() >= LEAST_REQUESTS
                        && 2 * window.failures() >= window.requests()))
        .slip(ONLY_FAILED, windows(WATERMARK_SECONDS, all -> ringing.apply(allFailed(all))))
        .slip(TOO_SOON, windows(0, ringing))
        .slip(TOO_LONG, windows(2 * WATERMARK_SECONDS, ringing));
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
    return Task.withoutSlips(visits(HALF_AN_HOUR, 0), stream(VISITS, 2, "complete"))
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

  private static Expected writer(Replayed replay, Expected table) {
    return StreamResults.ofWriter(replay.player(), table);
  }
}
