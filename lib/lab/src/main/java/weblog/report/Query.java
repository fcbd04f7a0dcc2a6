package weblog.report;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.scan.internal.Grouping;

/**
 * A grouped count of a log's requests, such as {@code requests.where("status =
 * 404").by("path").top(20)}. Its strings are Spark SQL expressions.
 *
 * <p>Asking costs nothing. When a result is first read, one pass over the log answers all queries
 * that have been asked so far. A query never changes: each method gives a new one.
 */
public final class Query {
  private final Passes passes;
  private final List<String> conditions = new ArrayList<>();
  private final Map<String, Set<?>> allowed = new HashMap<>();
  private List<String> keys = List.of();
  private LocalDateTime from;
  private LocalDateTime until;

  private Query(Passes passes) {
    this.passes = passes;
  }

  /**
   * Starts from all rows of a log.
   *
   * @param log with {@code moment}, {@code status}, {@code content_size} and {@code duration_ms}
   * @param logBytes about how large it is unpacked, which sets the number of partitions
   */
  public static Query of(Dataset<Row> log, long logBytes) {
    return new Query(new Passes(log, logBytes));
  }

  /** Keeps the rows that meet a condition. For log text, use {@link #whereIs}. */
  public Query where(String condition) {
    Query narrower = copy();
    narrower.conditions.add(condition);
    return narrower;
  }

  /** Keeps the rows in which an expression has a value, which may be null. */
  public Query whereIs(String expression, Object value) {
    return whereIn(expression, Collections.singleton(value));
  }

  /** Keeps the rows in which an expression has one of some values. */
  public Query whereIn(String expression, Collection<?> values) {
    Set<?> kept = new HashSet<>(values);
    if (allowed.containsKey(expression)) {
      kept.retainAll(allowed.get(expression));
    }
    Query narrower = copy();
    narrower.allowed.put(expression, kept);
    return narrower;
  }

  /** Keeps the rows from one {@code moment} to another, both included. */
  public Query between(LocalDateTime first, LocalDateTime last) {
    Query narrower = copy();
    narrower.from = from != null && from.isAfter(first) ? from : first;
    narrower.until = until != null && until.isBefore(last) ? until : last;
    return narrower;
  }

  /**
   * Groups by expressions, each with an optional {@code AS name}. Without it there is one group.
   */
  public Query by(String... expressions) {
    Query grouped = copy();
    grouped.keys = Arrays.asList(expressions.clone());
    return grouped;
  }

  /** Asks for all groups, in the order of their keys. They are copied to the driver. */
  public Groups all() {
    return ask(null, Grouping.ALL, false);
  }

  /** As {@link #all}, and counts the different values of an expression in each group. */
  public Groups countDistinct(String expression) {
    return ask(expression, Grouping.ALL, false);
  }

  /** Asks for the groups with the most requests. Ties go by the key. */
  public Groups top(int count) {
    return ask(null, count, false);
  }

  /** Asks for the groups with the longest mean response time. */
  public Groups slowest(int count) {
    return ask(null, count, true);
  }

  /** Runs the code given to {@link Groups#then}, a pass at a time, until none is left. */
  public void finish() {
    passes.finish();
  }

  private Groups ask(String distinct, int limit, boolean slowestFirst) {
    if (limit < 1) {
      throw new IllegalArgumentException("Ask for at least one group, not " + limit);
    }
    List<String> expressions = keys.stream().map(key -> Named.of(key).source()).toList();
    List<String> names = keys.stream().map(key -> Named.of(key).name()).toList();
    return passes.ask(
        new Grouping(conditions, allowed, from, until, expressions, distinct, limit, slowestFirst),
        names);
  }

  private Query copy() {
    Query copy = new Query(passes);
    copy.conditions.addAll(conditions);
    copy.allowed.putAll(allowed);
    copy.keys = keys;
    copy.from = from;
    copy.until = until;
    return copy;
  }
}
