package weblog.report.summary.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.rows.FetchedRows;

/** The steps that the report's queries share. Log text gets into them as values, never as SQL. */
public final class Queries {
  private Queries() {}

  /** Groups by SQL expressions. Each group gets the columns of a {@link Span}, and any more. */
  public static Dataset<Row> count(Dataset<Row> rows, List<String> keys, String... more) {
    Stream<String> times = Stream.of("min(moment) AS first", "max(moment) AS last");
    Column[] others = columns(Stream.concat(times, Stream.of(more)));
    return rows.groupBy(columns(keys.stream())).agg(expr("count(*) AS requests"), others);
  }

  /** Keeps the rows with the most requests. Ties go by the columns in order. */
  public static Dataset<Row> top(Dataset<Row> groups, int count) {
    Stream<Column> ties = Stream.of(groups.columns()).map(groups::col);
    Stream<Column> order = Stream.concat(Stream.of(col("requests").desc()), ties);
    return groups.orderBy(order.toArray(Column[]::new)).limit(count);
  }

  /** Copies all rows to the driver. */
  public static FetchedRows fetch(Dataset<Row> query) {
    List<Row> rows = query.collectAsList();
    return FetchedRows.of(query, rows, rows.size());
  }

  public static Column isIn(String column, Collection<?> values) {
    return col(column).isin(values.stream().filter(Objects::nonNull).distinct().toArray());
  }

  public static <T> Column isIn(String column, Collection<T> records, Function<T, ?> value) {
    return isIn(column, records.stream().map(value).toList());
  }

  /** Matches the rows that meet the condition of at least one record. */
  public static <T> Column anyOf(Collection<T> records, Function<T, Column> condition) {
    return records.stream().map(condition).reduce(lit(false), Column::or);
  }

  private static Column[] columns(Stream<String> expressions) {
    return expressions.map(text -> expr(text)).toArray(Column[]::new);
  }
}
