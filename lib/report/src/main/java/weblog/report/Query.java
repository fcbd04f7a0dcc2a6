package weblog.report;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count_distinct;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;

import java.time.LocalDateTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.rows.FetchedRows;

/**
 * A grouped count of a log's requests, such as {@code requests.where("status =
 * 404").by("path").top(20)}. Its strings are Spark SQL expressions.
 *
 * <p>It is a short way to write a DataFrame's {@code groupBy}, which runs when its result is first
 * read. A query never changes: each method gives a new one.
 *
 * @deprecated Only the report notebook of release 0.2 uses this. Write the {@code groupBy} or the
 *     SQL itself, and give its rows to {@link Groups#of}.
 */
@Deprecated(since = "0.4")
public final class Query {
  private static final int MAX_GROUPS = 2_000_000;
  private static final int ALL = Integer.MAX_VALUE;

  private final Dataset<Row> log;
  private final Queue<Runnable> followUps;
  private final Column condition;
  private final List<AliasedExpression> keys;

  private Query(
      Dataset<Row> log, Queue<Runnable> followUps, Column condition, List<AliasedExpression> keys) {
    this.log = log;
    this.followUps = followUps;
    this.condition = condition;
    this.keys = keys;
  }

  /**
   * Starts from all rows of a log.
   *
   * @param log with {@code moment}, {@code status}, {@code content_size} and {@code duration_ms}
   * @param logBytes not used: Spark plans the partitions
   */
  public static Query of(Dataset<Row> log, long logBytes) {
    return new Query(log, new ArrayDeque<>(), lit(true), List.of());
  }

  /** Keeps the rows that meet a condition. For log text, use {@link #whereIs}. */
  public Query where(String condition) {
    return narrowed(expr(condition));
  }

  /** Keeps the rows in which an expression has a value, which may be null. */
  public Query whereIs(String expression, Object value) {
    return whereIn(expression, Collections.singleton(value));
  }

  /** Keeps the rows in which an expression has one of some values. */
  public Query whereIn(String expression, Collection<?> values) {
    Object[] present = values.stream().filter(Objects::nonNull).toArray();
    Column listed = expr(expression).isin(present);
    return narrowed(present.length < values.size() ? listed.or(expr(expression).isNull()) : listed);
  }

  /** Keeps the rows from one {@code moment} to another, both included. */
  public Query between(LocalDateTime first, LocalDateTime last) {
    return narrowed(col("moment").cast("timestamp_ntz").between(first, last));
  }

  /**
   * Groups by expressions, each with an optional {@code AS name}. Without it there is one group.
   */
  public Query by(String... expressions) {
    return new Query(
        log, followUps, condition, Stream.of(expressions).map(AliasedExpression::of).toList());
  }

  /** Asks for all groups, in the order of their keys. They are copied to the driver. */
  public Groups all() {
    return ask(List.of(), List.of(), ALL);
  }

  /** As {@link #all}, and counts the different values of an expression in each group. */
  public Groups countDistinct(String expression) {
    return ask(List.of(count_distinct(expr(expression)).as("distinct")), List.of(), ALL);
  }

  /** Asks for the groups with the most requests. Ties go by the key. */
  public Groups top(int count) {
    return ask(List.of(), List.of(col("requests").desc()), count);
  }

  /** Asks for the groups with the longest mean response time. */
  public Groups slowest(int count) {
    return ask(List.of(), List.of(expr("round(try_divide(total_ms, timed), 1)").desc()), count);
  }

  /** Runs the code given to {@link Groups#then}, until none is left. */
  public void finish() {
    while (!followUps.isEmpty()) {
      followUps.remove().run();
    }
  }

  private Query narrowed(Column also) {
    return new Query(log, followUps, condition.and(also), keys);
  }

  private Groups ask(List<Column> moreAggregates, List<Column> ranking, int limit) {
    if (limit < 1) {
      throw new IllegalArgumentException("Ask for at least one group, not " + limit);
    }
    return new Groups(
        followUps,
        () -> {
          Dataset<Row> sorted = sorted(grouped(moreAggregates), ranking);
          return fetch(limit == ALL ? sorted : sorted.limit(limit));
        });
  }

  /** A key's name may be any expression, so in Spark it goes by its place. */
  private Dataset<Row> grouped(List<Column> moreAggregates) {
    Column[] keyColumns =
        IntStream.range(0, keys.size())
            .mapToObj(i -> expr(keys.get(i).source()).as("key_" + i))
            .toArray(Column[]::new);
    List<Column> aggregates = new ArrayList<>();
    Totals.AGGREGATES.forEach(aggregate -> aggregates.add(expr(aggregate)));
    aggregates.addAll(moreAggregates);
    Column first = aggregates.remove(0);
    return log.where(condition)
        .groupBy(keyColumns)
        .agg(first, aggregates.toArray(Column[]::new))
        .where("requests > 0");
  }

  private Dataset<Row> sorted(Dataset<Row> groups, List<Column> ranking) {
    Stream<Column> byKey = IntStream.range(0, keys.size()).mapToObj(i -> col("key_" + i));
    Column[] order = Stream.concat(ranking.stream(), byKey).toArray(Column[]::new);
    return order.length == 0 ? groups : groups.orderBy(order);
  }

  private List<Group> fetch(Dataset<Row> groups) {
    FetchedRows rows = FetchedRows.whole(groups, MAX_GROUPS, "A Query");
    List<String> names = new ArrayList<>(rows.columns());
    for (int i = 0; i < keys.size(); i++) {
      names.set(i, keys.get(i).name());
    }
    return Group.allOf(names, rows.rows());
  }
}
