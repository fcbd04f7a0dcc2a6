package weblog.check;

import static java.util.Map.entry;
import static weblog.check.Expectations.anyOf;
import static weblog.check.Expectations.ranking;
import static weblog.check.Expectations.rows;
import static weblog.check.Expectations.value;

import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;

/** What each exercise expects of a dataset. */
final class Answers {
  private static final Map<String, Function<Tally, Expectation>> BY_ID =
      Map.ofEntries(
          answer("4a.paths", t -> value(t.not200ByPath.size())),
          answer("4a", t -> ranking("path", t.not200ByPath, 10)),
          answer("4b", t -> value(t.daysOfHost.size())),
          answer("4c.pairs", t -> value(t.requests)),
          answer(
              "4c.distinct", t -> value(t.hostsByDay().values().stream().mapToLong(n -> n).sum())),
          answer("4c", t -> rows("day", "count", t.hostsByDay())),
          answer("4d.days", t -> value(t.hostsByDay().keySet().stream().toList())),
          answer("4d.counts", t -> value(t.hostsByDay().values())),
          answer("4e", t -> rows("day", "avg_requests_per_host", t.requestsPerHostByDay())),
          answer("4f.days", t -> value(t.hostsByDay().keySet().stream().toList())),
          answer(
              "4f.averages",
              t ->
                  value(
                      t.requestsPerHostByDay().values().stream().map(Double::longValue).toList())),
          answer("5a", t -> value(t.notFound)),
          answer("5b", t -> anyOf("path", t.notFoundByPath.keySet(), 40)),
          answer("5c", t -> ranking("path", t.notFoundByPath, 20)),
          answer("5d", t -> ranking("host", t.notFoundByHost, 25)),
          answer("5e", t -> rows("day", "count", t.notFoundByDay)),
          answer("5f.days", t -> value(t.notFoundByDay.keySet().stream().toList())),
          answer("5f.counts", t -> value(t.notFoundByDay.values())),
          answer("5g", t -> ranking("day", t.notFoundByDay, 5)),
          answer("5h", t -> rows("hour", "count", t.notFoundByHour)),
          answer("5i.hours", t -> value(t.notFoundByHour.keySet().stream().toList())),
          answer("5i.counts", t -> value(t.notFoundByHour.values())),
          answer("6f", t -> ranking("endpoint", t.not200ByPath, 10)),
          answer("6g", t -> value(t.daysOfHost.size())));

  private Answers() {}

  static Answer of(String id, Supplier<Tally> tally) {
    Function<Tally, Expectation> rule = BY_ID.get(id);
    if (rule == null) {
      throw new IllegalArgumentException(
          "There is no answer \"" + id + "\". There are " + new TreeSet<>(BY_ID.keySet()));
    }
    return new Answer(id, () -> rule.apply(tally.get()));
  }

  private static Map.Entry<String, Function<Tally, Expectation>> answer(
      String id, Function<Tally, Expectation> rule) {
    return entry(id, rule);
  }
}
