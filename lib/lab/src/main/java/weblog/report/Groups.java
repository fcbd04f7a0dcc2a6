package weblog.report;

import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import weblog.report.scan.internal.SharedScan;

/** The result of a {@link Query}, on the driver. Only its first use may start a Spark job. */
public final class Groups implements Iterable<Group> {
  private final Passes passes;
  private final List<String> keyNames;
  private List<Group> groups;

  Groups(Passes passes, List<String> keyNames) {
    this.passes = passes;
    this.keyNames = keyNames;
  }

  void answer(List<SharedScan.Result> results) {
    groups =
        results.stream()
            .map(result -> new Group(keyNames, result.key(), result.totals(), result.distinct()))
            .toList();
  }

  /**
   * Puts off code that reads these groups until {@link Query#finish}, so that the queries of many
   * such pieces share a pass. The code may ask further queries in the same way.
   */
  public void then(Consumer<Groups> followUp) {
    passes.afterNextPass(() -> followUp.accept(this));
  }

  public List<Group> list() {
    if (groups == null) {
      passes.run();
    }
    if (groups == null) {
      throw new IllegalStateException(
          "The pass that should have answered this query failed or was stopped. Ask it again.");
    }
    return groups;
  }

  @Override
  public Iterator<Group> iterator() {
    return list().iterator();
  }

  public Stream<Group> stream() {
    return list().stream();
  }

  public int size() {
    return list().size();
  }

  public boolean isEmpty() {
    return list().isEmpty();
  }

  /** Adds all groups up. */
  public Group total() {
    return Group.sum(List.of(), List.of(), list());
  }

  public Groups where(Predicate<Group> condition) {
    return of(stream().filter(condition));
  }

  /** Adds a column. */
  public Groups with(String name, Function<Group, ?> value) {
    return of(stream().map(group -> group.with(name, value.apply(group))));
  }

  /** Adds up the groups that agree in a column, in the order of its values. Null is left out. */
  public Groups by(String column) {
    List<Group> sums = new ArrayList<>();
    split(column)
        .forEach(
            (value, parts) -> {
              if (value != null) {
                sums.add(Group.sum(List.of(column), List.of(value), parts.list()));
              }
            });
    return of(sums.stream().sorted((a, b) -> compare(a.get(column), b.get(column))));
  }

  /** Adds up groups that each lie within an hour or a day. Its start is the column {@code time}. */
  public Groups per(ChronoUnit unit) {
    return where(group -> group.first() != null)
        .with("time", group -> group.first().truncatedTo(unit))
        .by("time");
  }

  /** Sorts the groups into a part for each value of a column, null included. */
  public Map<Object, Groups> split(String column) {
    Map<Object, List<Group>> lists = new LinkedHashMap<>();
    for (Group group : this) {
      lists.computeIfAbsent(group.get(column), value -> new ArrayList<>()).add(group);
    }
    Map<Object, Groups> parts = new LinkedHashMap<>();
    lists.forEach((value, list) -> parts.put(value, of(list.stream())));
    return Collections.unmodifiableMap(parts);
  }

  /** Returns a function from a column's value to the total of its groups, which may be of none. */
  public Function<Object, Group> lookUp(String column) {
    Map<Object, Groups> parts = split(column);
    Groups none = limit(0);
    return value -> parts.getOrDefault(value, none).total();
  }

  /** Keeps the groups with the most requests. Ties stay in their order. */
  public Groups top(int count) {
    return sorted(Comparator.comparingLong(Group::requests).reversed()).limit(count);
  }

  public Groups sorted(Comparator<Group> order) {
    return of(stream().sorted(order));
  }

  public Groups limit(int count) {
    return of(stream().limit(count));
  }

  /** Returns the stretches of neighbouring groups in which each goes on from the one before. */
  public List<Groups> runs(BiPredicate<Group, Group> goesOn) {
    List<Groups> runs = new ArrayList<>();
    List<Group> all = list();
    int start = 0;
    for (int end = 1; end <= all.size(); end++) {
      if (end == all.size() || !goesOn.test(all.get(end - 1), all.get(end))) {
        runs.add(of(all.subList(start, end).stream()));
        start = end;
      }
    }
    return runs;
  }

  public List<Object> values(String column) {
    return stream().map(group -> group.get(column)).toList();
  }

  /** Returns the median of a column of numbers, or NaN if there are no groups. */
  public double median(String column) {
    double[] sorted = stream().mapToDouble(group -> group.number(column)).sorted().toArray();
    int count = sorted.length;
    return count == 0 ? Double.NaN : (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
  }

  /** Makes a table of some columns, each with an optional {@code AS name}. */
  public Rows select(String... columns) {
    List<Named> named = Stream.of(columns).map(Named::of).toList();
    Rows rows = new Rows(named.stream().map(Named::name).toArray(String[]::new));
    for (Group group : this) {
      rows.add(named.stream().map(column -> group.get(column.source())).toArray());
    }
    return rows;
  }

  private Groups of(Stream<Group> chosen) {
    Groups result = new Groups(passes, keyNames);
    result.groups = chosen.toList();
    return result;
  }

  @SuppressWarnings("unchecked") // The values of one column are of one type.
  private static int compare(Object a, Object b) {
    return ((Comparable<Object>) a).compareTo(b);
  }
}
