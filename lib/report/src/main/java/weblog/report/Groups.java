package weblog.report;

import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import weblog.rows.FetchedRows;

/**
 * Rows that Spark has grouped, on the driver, where their totals can be added up further. Only the
 * first use of a {@link Query}'s result starts a Spark job.
 */
public final class Groups implements Iterable<Group> {
  private final Queue<Runnable> followUps;
  private final Supplier<List<Group>> source;
  private List<Group> groups;

  Groups(Queue<Runnable> followUps, Supplier<List<Group>> source) {
    this.followUps = followUps;
    this.source = source;
  }

  /**
   * Makes a group of each row. The columns {@code requests}, {@code bytes}, {@code errors}, {@code
   * first} and {@code last} are its totals, where it has them, and the others are its key.
   */
  public static Groups of(FetchedRows rows) {
    return new Groups(new ArrayDeque<>(), () -> Group.allOf(rows.columns(), rows.rows()));
  }

  /**
   * Puts off code that reads these groups until {@link Query#finish}.
   *
   * @deprecated Only the report notebook of release 0.2 uses this. Read the groups at once, with
   *     {@link #list}.
   */
  @Deprecated(since = "0.4")
  public void then(Consumer<Groups> followUp) {
    followUps.add(() -> followUp.accept(this));
  }

  public List<Group> list() {
    if (groups == null) {
      groups = List.copyOf(source.get());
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
    return derived(stream().filter(condition));
  }

  /** Adds a column. */
  public Groups with(String name, Function<Group, ?> value) {
    return derived(stream().map(group -> group.with(name, value.apply(group))));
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
    return derived(sums.stream().sorted((a, b) -> compare(a.get(column), b.get(column))));
  }

  /** Adds up groups that each lie within an hour or a day. Its start is the column {@code time}. */
  public Groups per(ChronoUnit unit) {
    return where(group -> group.first() != null)
        .with("time", group -> group.first().truncatedTo(unit))
        .by("time");
  }

  /** Sorts the groups into a part for each value of a column, null included. */
  public Map<Object, Groups> split(String column) {
    return splitBy(group -> group.get(column));
  }

  /** Sorts the groups into a part for each value of a function, null included. */
  public Map<Object, Groups> splitBy(Function<Group, ?> key) {
    Map<Object, List<Group>> lists = new LinkedHashMap<>();
    for (Group group : this) {
      lists.computeIfAbsent(key.apply(group), value -> new ArrayList<>()).add(group);
    }
    Map<Object, Groups> parts = new LinkedHashMap<>();
    lists.forEach((value, list) -> parts.put(value, derived(list.stream())));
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
    return derived(stream().sorted(order));
  }

  public Groups limit(int count) {
    return derived(stream().limit(count));
  }

  /** Returns the stretches of neighbouring groups in which each goes on from the one before. */
  public List<Groups> runs(BiPredicate<Group, Group> goesOn) {
    List<Groups> runs = new ArrayList<>();
    List<Group> all = list();
    int start = 0;
    for (int end = 1; end <= all.size(); end++) {
      if (end == all.size() || !goesOn.test(all.get(end - 1), all.get(end))) {
        runs.add(derived(all.subList(start, end).stream()));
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
    List<AliasedExpression> named = Stream.of(columns).map(AliasedExpression::of).toList();
    Rows rows = new Rows(named.stream().map(AliasedExpression::name).toArray(String[]::new));
    for (Group group : this) {
      rows.add(named.stream().map(column -> group.get(column.source())).toArray());
    }
    return rows;
  }

  private Groups derived(Stream<Group> chosen) {
    List<Group> list = chosen.toList();
    return new Groups(followUps, () -> list);
  }

  @SuppressWarnings("unchecked") // The values of one column are of one type.
  private static int compare(Object a, Object b) {
    return ((Comparable<Object>) a).compareTo(b);
  }
}
