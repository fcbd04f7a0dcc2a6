package weblog.report;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import weblog.report.internal.Amounts;

/** The requests that share a key, added up. */
public final class Group {
  private final List<String> names;
  private final List<Object> values;
  private final Totals totals;
  private final Long distinct;

  Group(List<String> names, List<Object> values, Totals totals, Long distinct) {
    this.names = names;
    this.values = values;
    this.totals = totals;
    this.distinct = distinct;
  }

  /** Makes a group of each row. The columns that hold no total are its key. */
  static List<Group> allOf(List<String> columns, List<List<Object>> rows) {
    List<String> names = new ArrayList<>(columns);
    names.removeAll(Totals.COLUMNS);
    names.remove("distinct");
    List<Group> groups = new ArrayList<>();
    for (List<Object> row : rows) {
      Function<String, Object> cell =
          name -> columns.contains(name) ? row.get(columns.indexOf(name)) : null;
      List<Object> key = names.stream().map(cell).toList();
      groups.add(new Group(names, key, Totals.of(cell), (Long) cell.apply("distinct")));
    }
    return groups;
  }

  /**
   * Returns a part of the key, or one of {@code requests}, {@code bytes}, {@code errors} (status
   * 400 and above), {@code first}, {@code last}, {@code distinct}, and in milliseconds {@code mean}
   * and {@code slowest}.
   */
  public Object get(String column) {
    int index = names.lastIndexOf(column);
    if (index >= 0) {
      return values.get(index);
    }
    return switch (column) {
      case "requests" -> requests();
      case "bytes" -> totals.bytes();
      case "errors" -> errors();
      case "first" -> first();
      case "last" -> last();
      case "distinct" -> distinct();
      case "mean" -> tenths(totals.meanMs());
      case "slowest" -> tenths(totals.slowestMs());
      default ->
          throw new IllegalArgumentException("There is no " + column + " in groups by " + names);
    };
  }

  public String text(String column) {
    return (String) get(column);
  }

  public LocalDate date(String column) {
    return (LocalDate) get(column);
  }

  /** Returns a number, or NaN for null, which fails every comparison as it does in SQL. */
  public double number(String column) {
    return get(column) instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  /** Tells whether a condition in the key is true, and neither false nor null. */
  public boolean is(String column) {
    return Boolean.TRUE.equals(get(column));
  }

  public long requests() {
    return totals.requests();
  }

  /** Returns how many requests had a status of 400 or above. */
  public long errors() {
    return totals.errors();
  }

  /** Returns the earliest time, or null if none is logged. */
  public LocalDateTime first() {
    return totals.first();
  }

  public LocalDateTime last() {
    return totals.last();
  }

  /** Returns what {@link Query#countDistinct} counted. */
  public long distinct() {
    if (distinct == null) {
      throw new IllegalStateException(
          "Distinct counts cannot be added up. Ask countDistinct for the groups that you need.");
    }
    return distinct;
  }

  Group with(String name, Object value) {
    List<String> moreNames = new ArrayList<>(names);
    List<Object> moreValues = new ArrayList<>(values);
    moreNames.add(name);
    moreValues.add(value);
    return new Group(moreNames, moreValues, totals, distinct);
  }

  static Group sum(List<String> names, List<Object> values, List<Group> parts) {
    Totals sum = parts.stream().map(part -> part.totals).reduce(Totals.NONE, Totals::plus);
    if (parts.isEmpty()) {
      return new Group(names, values, sum, 0L);
    }
    return new Group(names, values, sum, parts.size() == 1 ? parts.get(0).distinct : null);
  }

  private static Double tenths(Double value) {
    return value == null ? null : Amounts.round(value, 1);
  }
}
