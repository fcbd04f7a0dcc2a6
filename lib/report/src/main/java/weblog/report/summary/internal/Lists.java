package weblog.report.summary.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import weblog.report.Rows;

/** What the rules do with their records on the driver. */
public final class Lists {
  private Lists() {}

  public static <T> List<T> where(Collection<T> all, Predicate<? super T> condition) {
    return all.stream().filter(condition).toList();
  }

  public static <T> List<T> first(List<T> all, int count) {
    return all.subList(0, Math.min(count, all.size()));
  }

  /** Returns nothing in the place of a single element, which needs no table. */
  public static <T> List<T> ifSeveral(List<T> all) {
    return all.size() > 1 ? all : List.of();
  }

  public static <T> List<List<T>> groups(Collection<T> all, Function<? super T, ?> key) {
    return List.copyOf(groupBy(all, key).values());
  }

  public static <T> List<T> firstOfEach(Collection<T> all, Function<? super T, ?> key) {
    return groups(all, key).stream().map(alike -> alike.get(0)).toList();
  }

  public static <T> long sum(Collection<T> all, ToLongFunction<? super T> value) {
    return all.stream().mapToLong(value).sum();
  }

  /** Sorts with the greatest value first. Ties stay in their order. */
  public static <T> List<T> descending(Collection<T> all, ToDoubleFunction<T> value) {
    return all.stream().sorted(Comparator.comparingDouble(value).reversed()).toList();
  }

  /** Moves the elements that meet a condition to the front. */
  public static <T> List<T> ahead(Collection<T> all, Predicate<T> condition) {
    return descending(all, one -> condition.test(one) ? 1 : 0);
  }

  /** Makes a list for each key, null included, in the order in which they first occur. */
  public static <T, K> Map<K, List<T>> groupBy(Collection<T> all, Function<? super T, K> key) {
    Map<K, List<T>> groups = new LinkedHashMap<>();
    all.forEach(one -> groups.computeIfAbsent(key.apply(one), k -> new ArrayList<>()).add(one));
    return groups;
  }

  /** Adds up a value for each key but null. The greatest sum comes first; ties go by the key. */
  public static <T, K extends Comparable<K>> List<Map.Entry<K, Long>> sumBy(
      Collection<T> all, Function<T, K> key, ToLongFunction<T> value) {
    Map<K, Long> sums = new TreeMap<>();
    for (T one : where(all, each -> key.apply(each) != null)) {
      sums.merge(key.apply(one), value.applyAsLong(one), Long::sum);
    }
    return descending(sums.entrySet(), Map.Entry::getValue);
  }

  /** Makes a table, whose columns it takes as "host, requests". */
  public static <T> Rows table(List<T> all, String columns, Function<T, Stream<?>> cells) {
    Rows table = new Rows(columns.split(", ", -1));
    all.forEach(one -> table.add(cells.apply(one).toArray()));
    return table;
  }

  /** Returns NaN if there are no values. */
  public static <T> double median(Collection<T> all, ToDoubleFunction<T> value) {
    double[] sorted = all.stream().mapToDouble(value).sorted().toArray();
    int count = sorted.length;
    return count == 0 ? Double.NaN : (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
  }
}
