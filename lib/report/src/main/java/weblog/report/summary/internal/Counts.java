package weblog.report.summary.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;

import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.Rows;
import weblog.rows.FetchedRows;

/** The steps that the report's queries share. Log text gets into them as values, never as SQL. */
public final class Counts {
  public static final String BYTES = "sum(content_size) AS bytes";
  public static final String HOSTS = "count(DISTINCT host) AS hosts";

  private Counts() {}

  /**
   * Groups by SQL expressions. Each group gets its {@code requests}, its {@code first} and {@code
   * last} time, and any more aggregates.
   */
  public static Dataset<Row> by(Dataset<Row> rows, List<String> keys, String... more) {
    Stream<String> times = Stream.of("min(moment) AS first", "max(moment) AS last");
    return rows.groupBy(columns(keys.stream()))
        .agg(expr("count(*) AS requests"), columns(Stream.concat(times, Stream.of(more))));
  }

  /** Copies all groups to the driver, in no order. */
  public static Groups all(Dataset<Row> groups) {
    List<Row> rows = groups.collectAsList();
    return Groups.of(FetchedRows.of(groups, rows, rows.size()));
  }

  /** Copies the groups with the most requests to the driver. Ties go by the columns in order. */
  public static Groups top(Dataset<Row> groups, int count) {
    Stream<Column> ties = Stream.of(groups.columns()).map(functions::col);
    Column[] order = Stream.concat(Stream.of(col("requests").desc()), ties).toArray(Column[]::new);
    return all(groups.orderBy(order).limit(count));
  }

  /** Returns the ten most frequent values of some keys, as a table of evidence. */
  public static Rows topTen(Dataset<Row> rows, String... keys) {
    Dataset<Row> groups = rows.groupBy(columns(Stream.of(keys))).agg(expr("count(*) AS requests"));
    return top(groups, 10).select(groups.columns());
  }

  public static Column isIn(String column, Collection<?> values) {
    return col(column).isin(values.stream().filter(Objects::nonNull).distinct().toArray());
  }

  /** Matches the rows that agree with a group in some columns, null included. */
  public static Column sameAs(Group group, String... columns) {
    return Stream.of(columns)
        .map(column -> col(column).eqNullSafe(group.get(column)))
        .reduce(lit(true), Column::and);
  }

  /** Matches the rows from a group's first request to its last. */
  public static Column during(Group group) {
    return col("moment").between(group.first(), group.last());
  }

  /** Matches the rows that meet the condition of at least one group. */
  public static Column anyOf(Groups groups, Function<Group, Column> condition) {
    return groups.stream().map(condition).reduce(lit(false), Column::or);
  }

  /** Sorts groups into a part for each combination of values, in their order. */
  public static Collection<Groups> splitBy(Groups groups, String... columns) {
    return groups.splitBy(group -> Stream.of(columns).map(group::get).toList()).values();
  }

  /** Returns a group's site and path, as a key. */
  public static List<Object> placeOf(Group group) {
    return Arrays.asList(group.get("site"), group.get("path"));
  }

  /** Keeps the groups with the site and path of another. */
  public static Groups atPlaceOf(Group place, Groups groups) {
    return groups.where(group -> placeOf(group).equals(placeOf(place)));
  }

  /** Returns the value of a column of whole numbers, with 0 for null. */
  public static long of(Group group, String column) {
    return group.get(column) instanceof Number number ? number.longValue() : 0;
  }

  public static long sum(Groups groups, String column) {
    return groups.stream().mapToLong(group -> of(group, column)).sum();
  }

  /** Returns the first of some groups. */
  public static Group head(Groups groups) {
    return groups.list().get(0);
  }

  /** Returns how many minutes the requests of a group touch, counting from its first. */
  public static long minutes(Group group) {
    return 1 + ChronoUnit.MINUTES.between(group.first(), group.last());
  }

  private static Column[] columns(Stream<String> expressions) {
    return expressions.map(functions::expr).toArray(Column[]::new);
  }
}
