package weblog.exercises.internal;

import static java.util.Map.entry;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;
import weblog.check.spi.PlainValues;
import weblog.check.spi.RowFaults;

/** Part 5: the 404s. */
final class Part5Key {
  private static final String ONLY_404 = "Only status 404 counts, and no other error.";
  private static final String NOT_HOSTS = "Count the 404 requests, not their hosts.";

  private final MarkingRules rules;

  Part5Key(MarkingRules rules) {
    this.rules = rules;
  }

  Map<String, Task<?>> tasks() {
    return Aspects.addedTo(wholeTasks(), "5a.table", "5c", "5d", "5e", "5g", "5h");
  }

  private Map<String, Task<?>> wholeTasks() {
    Table days = Table.classic("day INT, count BIGINT", rules);
    Table hours = Table.classic("hour INT, count BIGINT", rules);
    Table percents = Table.classic("day INT, percent_not_found DOUBLE", rules);
    return Map.ofEntries(
        entry(
            "5a", Task.of(log -> log.withStatus(404).count(), Expected::value).otherwise(ONLY_404)),
        entry(
            "5a.table",
            Task.of(
                    log -> log.withStatus(404).count(),
                    count -> LogTables.rowsWithStatus(404, count))
                .otherwise(
                    "Keep every row whose status is 404, repeated ones too, with all its columns.")),
        entry(
            "5b",
            Task.of(log -> log.withStatus(404).different(Request::path), this::anyForty)
                .otherwise(
                    "Wanted are 40 different paths that had a 404. Drop the repeats before you cut.")),
        entry("5c", top(20, "path", Request::path).slip(NOT_HOSTS, hostsBy(Request::path))),
        entry(
            "5d",
            top(25, "host", Request::host)
                .slip(
                    "Count a host's 404 requests, not its different paths.",
                    Part5Key::pathsByHost)),
        entry("5e", byDay(ByTime.rows(days))),
        entry("5f.days", byDay(ByTime.keys())),
        entry("5f.counts", byDay(ByTime.values())),
        entry(
            "5g",
            notFoundBy(Request::day, ByTime.form(counts -> days.ranking(counts, 5)))
                .otherwise(
                    "Wanted are the five days with the most 404s, highest count first. "
                        + ByTime.DAY_OF_THE_MONTH)),
        entry("5h", byHour(ByTime.rows(hours))),
        entry("5i.hours", byHour(ByTime.keys())),
        entry("5i.counts", byHour(ByTime.values())),
        entry(
            "5j",
            Task.of(Part5Key::percentByDay, ByTime.rows(percents))
                .otherwise(
                    "Each day has a row, with 0 if it had no 404. Give percent, and do not round.")));
  }

  private static <K> Task<Map<K, Long>> notFoundBy(
      Function<Request, K> key, Function<Map<K, Long>, Expected> form) {
    return Task.of(log -> log.withStatus(404).countBy(key), form)
        .slip(
            ONLY_404,
            log -> log.where(request -> request.status() >= 400).countBy(key),
            Part5Key::isOtherError)
        .slip(
            ONLY_404,
            log -> log.where(request -> request.status() / 100 == 4).countBy(key),
            Part5Key::isOtherError)
        .slip(
            "Only status 404 counts.", log -> log.countBy(key), request -> request.status() == 200);
  }

  private static boolean isOtherError(Request request) {
    return request.status() >= 400 && request.status() != 404;
  }

  private static <K> Function<Requests, Map<K, Long>> hostsBy(Function<Request, K> key) {
    return log -> log.withStatus(404).countHostsBy(key);
  }

  private static Map<String, Long> pathsByHost(Requests log) {
    return Requests.mapValues(
        log.withStatus(404).differentBy(Request::host, Request::path),
        paths -> (long) paths.size());
  }

  private Task<Map<String, Long>> top(int places, String column, Function<Request, String> key) {
    Table table = Table.classic(column + " STRING, count BIGINT", rules);
    return notFoundBy(key, counts -> table.ranking(counts, places))
        .otherwise(
            "Wanted are the %s %ss with the most 404 requests, highest count first."
                .formatted(places, column));
  }

  private static Task<?> byDay(Function<Map<Integer, Long>, Expected> form) {
    return notFoundBy(Request::day, form)
        .slip(NOT_HOSTS, hostsBy(Request::day))
        .otherwise(
            "Count the 404s of each day that had any, in order of day. " + ByTime.DAY_OF_THE_MONTH);
  }

  private static Task<?> byHour(Function<Map<Integer, Long>, Expected> form) {
    return notFoundBy(Request::hour, form)
        .slip(NOT_HOSTS, hostsBy(Request::hour))
        .otherwise("Count the 404s of each hour of the day that had any, in order of hour.");
  }

  private Expected anyForty(Set<String> paths) {
    List<?> some = paths.stream().limit(40).map(List::of).toList();
    return Table.classic("path STRING", rules)
        .judgedBy(
            some,
            rows -> {
              List<?> got = PlainValues.bare(rows);
              if (new HashSet<>(got).size() < got.size()) {
                return Fault.of("Some rows are there more than once.");
              }
              List<?> extra = got.stream().filter(path -> !paths.contains(path)).toList();
              return RowFaults.ofContent("rows", got.size(), some.size(), List.of(), extra);
            });
  }

  private static Map<Integer, Double> percentByDay(Requests log) {
    Map<Integer, Long> notFound = log.withStatus(404).countBy(Request::day);
    Map<Integer, Double> percents = new HashMap<>();
    log.countBy(Request::day)
        .forEach((day, all) -> percents.put(day, 100.0 * notFound.getOrDefault(day, 0L) / all));
    return percents;
  }
}
