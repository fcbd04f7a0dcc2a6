package weblog.exercises.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import weblog.check.spi.Expected;

/**
 * The forms of figures by day or by hour, in that order. Requests without a time make a group whose
 * key is null. A right answer drops that group, or has it first, or has it last.
 */
final class ByTime {
  static final String DAY_OF_THE_MONTH =
      "A day is the day of the month, 1 to 31, whatever the month.";

  private ByTime() {}

  static <V> Function<Map<Integer, V>, Expected> rows(Table table) {
    return form(figures -> table.inOrder(figures.entrySet()));
  }

  static <V> Function<Map<Integer, V>, Expected> keys() {
    return form(figures -> Expected.value(new ArrayList<>(figures.keySet())));
  }

  static <V> Function<Map<Integer, V>, Expected> values() {
    return form(figures -> Expected.value(new ArrayList<>(figures.values())));
  }

  static <V> Function<Map<Integer, V>, Expected> form(Function<Map<Integer, V>, Expected> form) {
    return figures -> Either.of(rightVersions(figures), form);
  }

  private static <V> List<Map<Integer, V>> rightVersions(Map<Integer, V> figures) {
    Map<Integer, V> first =
        new TreeMap<>(Comparator.nullsFirst(Comparator.<Integer>naturalOrder()));
    Map<Integer, V> last = new TreeMap<>(Comparator.nullsLast(Comparator.<Integer>naturalOrder()));
    first.putAll(figures);
    last.putAll(figures);
    Map<Integer, V> dropped = new LinkedHashMap<>(first);
    return dropped.remove(null) == null ? List.of(dropped) : List.of(dropped, first, last);
  }

  /** Counts as Spark's {@code dayofweek} does, from Sunday. */
  static Integer dayOfWeek(Request request) {
    return request.hasTime()
        ? Integer.valueOf(request.date().getDayOfWeek().getValue() % 7 + 1)
        : null;
  }

  static Integer dayOfYear(Request request) {
    return request.hasTime() ? Integer.valueOf(request.date().getDayOfYear()) : null;
  }
}
