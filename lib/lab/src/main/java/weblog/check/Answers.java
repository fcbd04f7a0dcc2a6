package weblog.check;

import static weblog.check.Expectations.anyOf;
import static weblog.check.Expectations.countsInAnyOrder;
import static weblog.check.Expectations.either;
import static weblog.check.Expectations.ranking;
import static weblog.check.Expectations.rows;
import static weblog.check.Expectations.shape;
import static weblog.check.Expectations.value;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import weblog.check.Expectation.Difference;
import weblog.table.internal.CommonFormat;

/**
 * What each exercise of parts 1 to 6 expects of a dataset. An id stays for good, as the check cells
 * of stored courses name it.
 */
final class Answers {
  private static final List<String> PAIR_COLUMNS = List.of("host", "day");
  private static final Map<String, Function<Supplier<Tally>, Expectation>> BY_ID = new TreeMap<>();

  static {
    // These two are about small tables that their notebooks spell out.
    BY_ID.put(
        "1c",
        unused ->
            rows("page", "share", new TreeMap<>(Map.of("/", 12 / 18.0, "/news.html", 5 / 18.0))));
    BY_ID.put("2f", unused -> value(List.of("GET", "POST", "HEAD", "")));

    BY_ID.put("2e", unused -> Answers::agreesWithTheLibrary);
    add("3h", t -> rows("status_class", "count", t.requestsByStatusClass()));

    add("4a.paths", t -> value(t.not200ByPath.size()));
    add("4a.table", t -> countsInAnyOrder("path", t.not200ByPath));
    add("4a", t -> ranking("path", t.not200ByPath, 10));
    add("4b", t -> value(t.daysOfHost.size()));
    addByTime("4c.pairs", Tally::requestsByDay, days -> value(Tally.sum(days)));
    addByTime("4c.pairs.table", Tally::requestsByDay, days -> shape(PAIR_COLUMNS, Tally.sum(days)));
    addByTime("4c.distinct", Tally::hostsByDay, days -> value(Tally.sum(days)));
    addByTime("4c.distinct.table", Tally::hostsByDay, days -> shape(PAIR_COLUMNS, Tally.sum(days)));
    addByTime("4c", Tally::hostsByDay, days -> rows("day", "count", days));
    addByTime("4d.days", Tally::hostsByDay, Answers::keys);
    addByTime("4d.counts", Tally::hostsByDay, days -> value(days.values()));
    addByTime(
        "4e", Tally::requestsPerHostByDay, days -> rows("day", "avg_requests_per_host", days));
    addByTime("4f.days", Tally::hostsByDay, Answers::keys);
    addByTime(
        "4f.averages",
        Tally::requestsPerHostByDay,
        days -> value(days.values().stream().map(Double::longValue).toList()));

    add("5a", t -> value(t.notFound));
    add("5a.table", t -> LogTables.rowsWithStatus(404, t.notFound));
    add("5b", t -> anyOf("path", t.notFoundByPath.keySet(), 40));
    add("5c", t -> ranking("path", t.notFoundByPath, 20));
    add("5d", t -> ranking("host", t.notFoundByHost, 25));
    addByTime("5e", t -> t.notFoundByDay, days -> rows("day", "count", days));
    addByTime("5f.days", t -> t.notFoundByDay, Answers::keys);
    addByTime("5f.counts", t -> t.notFoundByDay, days -> value(days.values()));
    addByTime("5g", t -> t.notFoundByDay, days -> ranking("day", days, 5));
    addByTime("5h", t -> t.notFoundByHour, hours -> rows("hour", "count", hours));
    addByTime("5i.hours", t -> t.notFoundByHour, Answers::keys);
    addByTime("5i.counts", t -> t.notFoundByHour, hours -> value(hours.values()));
    addByTime("5j", Tally::percentNotFoundByDay, days -> rows("day", "percent_not_found", days));

    add("6f", Answers::topEndpoints);
    add("6g", t -> value(t.daysOfHost.size()));
  }

  private Answers() {}

  static Answer of(String id, Supplier<Tally> tally) {
    if (id.matches("[789].*")) {
      return FurtherAnswers.of(id);
    }
    Function<Supplier<Tally>, Expectation> rule = BY_ID.get(id);
    if (rule == null) {
      throw new IllegalArgumentException(
          "There is no answer \"" + id + "\". There are " + BY_ID.keySet());
    }
    return new Answer(id, () -> rule.apply(tally));
  }

  private static void add(String id, Function<Tally, Expectation> rule) {
    BY_ID.put(id, tally -> rule.apply(tally.get()));
  }

  /** Adds an answer about figures by day or by hour. */
  private static <V> void addByTime(
      String id,
      Function<Tally, Map<Integer, V>> figures,
      Function<Map<Integer, V>, Expectation> rule) {
    add(id, tally -> either(rightVersions(figures.apply(tally)).stream().map(rule).toList()));
  }

  /**
   * Requests without a time make a group whose day and hour are null. A right answer drops that
   * group, or has it first, or has it last.
   */
  private static <V> List<Map<Integer, V>> rightVersions(Map<Integer, V> figures) {
    Map<Integer, V> dropped = new LinkedHashMap<>(figures);
    V withoutTime = dropped.remove(Tally.NO_TIME);
    if (withoutTime == null) {
      return List.of(dropped);
    }
    Map<Integer, V> first = new LinkedHashMap<>();
    first.put(null, withoutTime);
    first.putAll(dropped);
    Map<Integer, V> last = new LinkedHashMap<>(dropped);
    last.put(null, withoutTime);
    return List.of(dropped, first, last);
  }

  private static Optional<Difference> agreesWithTheLibrary(Object table) {
    return LogTables.holdsEveryOrdinaryRequest(table, CommonFormat.current().linesOfFiles());
  }

  private static Expectation keys(Map<Integer, ?> figures) {
    return value(new ArrayList<>(figures.keySet()));
  }

  /** Part 6 reads lines in the common format, where a path from JSON may need another spelling. */
  private static Expectation topEndpoints(Tally tally) {
    Map<String, Long> respelled = new HashMap<>();
    tally.not200ByPath.forEach(
        (path, count) -> respelled.merge(CommonFormat.endpoint(path), count, Long::sum));
    return either(
        List.of(ranking("endpoint", tally.not200ByPath, 10), ranking("endpoint", respelled, 10)));
  }
}
