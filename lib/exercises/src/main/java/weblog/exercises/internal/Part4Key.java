package weblog.exercises.internal;

import static java.util.Map.entry;
import static weblog.exercises.internal.ByTime.DAY_OF_THE_MONTH;
import static weblog.exercises.internal.Requests.mapValues;

import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import weblog.check.spi.Expected;

/** Part 4: requests by path, host and day. */
final class Part4Key {
  private static final String NOT_200 =
      "Every status that is not 200 counts, redirects and 304 too.";
  private static final String ONCE = "A host counts once for each day on which it came.";
  private static final String DIVIDE =
      "Divide each day's requests by the different hosts of that day.";

  private final MarkingRules rules;

  Part4Key(MarkingRules rules) {
    this.rules = rules;
  }

  Map<String, Task<?>> tasks() {
    return Aspects.addedTo(wholeTasks(), "4a", "4c", "4e");
  }

  private Map<String, Task<?>> wholeTasks() {
    Function<Map<Integer, Map<String, Long>>, Expected> rowCount =
        ByTime.form(days -> Expected.value(HostDayPairs.rowCount(days)));
    Function<Map<Integer, Map<String, Long>>, Expected> pairs = ByTime.form(rules::hostDayPairs);
    Table paths = Table.classic("path STRING, count BIGINT", rules);
    return Map.ofEntries(
        entry("4a.paths", not200ByPath(counts -> Expected.value(counts.size()))),
        entry(
            "4a.table",
            not200ByPath(counts -> paths.inAnyOrder(1, counts.entrySet()))
                .otherwise("Count the requests of each path whose status is not 200.")),
        entry("4a", topNot200(counts -> paths.ranking(counts, 10))),
        entry("4b", differentHosts()),
        entry("4c.pairs", pairOfEachRequest(rowCount)),
        entry("4c.pairs.table", pairOfEachRequest(pairs)),
        entry("4c.distinct", differentPairs(rowCount)),
        entry("4c.distinct.table", differentPairs(pairs)),
        entry("4c", hostsByDay(ByTime.rows(Table.classic("day INT, count BIGINT", rules)))),
        entry("4d.days", days()),
        entry("4d.counts", hostsByDay(ByTime.values())),
        entry("4e", requestsPerHost()),
        entry("4f.days", days()),
        entry("4f.averages", wholeRequestsPerHost()));
  }

  static Task<?> topNot200(Function<Map<String, Long>, Expected> form) {
    return not200ByPath(form)
        .otherwise(
            "Wanted are the ten paths with the most requests whose status is not 200, highest count first.");
  }

  private static Task<?> not200ByPath(Function<Map<String, Long>, Expected> form) {
    return Task.of(log -> byPath(log, status -> status != 200), form)
        .slip(
            NOT_200,
            log -> byPath(log, status -> status >= 400),
            request -> request.status() == 304)
        .slip(
            NOT_200,
            log -> byPath(log, status -> status == 404),
            request -> request.status() == 304)
        .slip(
            NOT_200,
            log -> byPath(log, status -> status != 200 && status != 304),
            request -> request.status() == 304)
        .slip(
            "A status such as 206 is not 200 either.",
            log -> byPath(log, status -> status / 100 != 2),
            request -> request.status() / 100 == 2 && request.status() != 200)
        .slip(
            "A status below 200 is not 200 either.",
            log -> byPath(log, status -> status > 200),
            request -> request.status() < 200)
        .slip(
            "Only requests whose status is not 200 count.",
            log -> log.countBy(Request::path),
            request -> request.status() == 200)
        .slip(
            "Count requests, not hosts.",
            log -> log.where(request -> request.status() != 200).countHostsBy(Request::path));
  }

  private static Map<String, Long> byPath(Requests log, IntPredicate status) {
    return log.where(request -> status.test(request.status())).countBy(Request::path);
  }

  static Task<?> differentHosts() {
    return Task.of(log -> (long) log.different(Request::host).size(), Expected::value)
        .otherwise("Count the different hosts of the whole log, exactly.");
  }

  private static Task<?> pairOfEachRequest(
      Function<Map<Integer, Map<String, Long>>, Expected> form) {
    return Task.of(Requests::countByDayAndHost, form)
        .otherwise("There is a row for each request, with its host and its day of the month.");
  }

  private static Task<?> differentPairs(Function<Map<Integer, Map<String, Long>>, Expected> form) {
    return Task.of(
            log -> mapValues(log.countByDayAndHost(), hosts -> mapValues(hosts, requests -> 1L)),
            form)
        .otherwise("Each pair of a host and a day of the month is there just once.");
  }

  private static Task<?> days() {
    return Task.of(Requests::countByDayAndHost, ByTime.keys())
        .otherwise("Wanted is each day of the month that had a request, in order.");
  }

  private static Task<?> hostsByDay(Function<Map<Integer, Long>, Expected> form) {
    return Task.of(log -> mapValues(log.countByDayAndHost(), hosts -> (long) hosts.size()), form)
        .slip(ONCE, log -> log.countBy(Request::day))
        .slip(DAY_OF_THE_MONTH, log -> log.countHostsBy(ByTime::dayOfWeek))
        .slip(DAY_OF_THE_MONTH, log -> log.countHostsBy(ByTime::dayOfYear))
        .otherwise(ONCE + " " + DAY_OF_THE_MONTH + " The days come in order.");
  }

  private Task<?> requestsPerHost() {
    String exact = "Do not round the average, or cut off its fraction.";
    Table table = Table.classic("day INT, avg_requests_per_host DOUBLE", rules);
    return Task.of(Part4Key::averages, ByTime.rows(table))
        .slip(exact, log -> mapValues(averages(log), Math::floor))
        .otherwise(DIVIDE + " Do not round. " + DAY_OF_THE_MONTH + " The days come in order.");
  }

  private static Task<?> wholeRequestsPerHost() {
    return Task.of(log -> mapValues(averages(log), Double::intValue), ByTime.values())
        .slip(
            "The fraction is cut off, not rounded.",
            log -> mapValues(averages(log), average -> (int) Math.round(average)))
        .otherwise("Wanted is each day's average with its fraction cut off, in order of day.");
  }

  private static Map<Integer, Double> averages(Requests log) {
    return mapValues(
        log.countByDayAndHost(),
        hosts -> hosts.values().stream().collect(Collectors.averagingLong(requests -> requests)));
  }
}
