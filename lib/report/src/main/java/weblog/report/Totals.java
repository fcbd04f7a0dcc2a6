package weblog.report;

import java.time.LocalDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;

/** What is added up for every group. A value is null where SQL's aggregate would be. */
record Totals(
    long requests,
    long errors,
    Long bytes,
    LocalDateTime first,
    LocalDateTime last,
    long timed,
    Double totalMs,
    Double slowestMs) {
  static final Totals NONE = new Totals(0, 0, null, null, null, 0, null, null);

  static final List<String> AGGREGATES =
      List.of(
          "count(*) AS requests",
          "count_if(status >= 400) AS errors",
          "sum(bigint(content_size)) AS bytes",
          "min(cast(moment AS timestamp_ntz)) AS first",
          "max(cast(moment AS timestamp_ntz)) AS last",
          "count(duration_ms) AS timed",
          "sum(double(duration_ms)) AS total_ms",
          "max(double(duration_ms)) AS slowest");

  static final List<String> COLUMNS =
      AGGREGATES.stream().map(aggregate -> AliasedExpression.of(aggregate).name()).toList();

  /** Takes a row's value by the name of its column, which is null for a column that it lacks. */
  static Totals of(Function<String, Object> row) {
    return new Totals(
        count(row.apply("requests")),
        count(row.apply("errors")),
        row.apply("bytes") instanceof Number bytes ? bytes.longValue() : null,
        (LocalDateTime) row.apply("first"),
        (LocalDateTime) row.apply("last"),
        count(row.apply("timed")),
        (Double) row.apply("total_ms"),
        (Double) row.apply("slowest"));
  }

  Totals plus(Totals other) {
    return new Totals(
        requests + other.requests,
        errors + other.errors,
        merged(bytes, other.bytes, Math::addExact),
        merged(first, other.first, BinaryOperator.minBy(Comparator.naturalOrder())),
        merged(last, other.last, BinaryOperator.maxBy(Comparator.naturalOrder())),
        timed + other.timed,
        merged(totalMs, other.totalMs, Double::sum),
        merged(slowestMs, other.slowestMs, Double::max));
  }

  Double meanMs() {
    return timed == 0 || totalMs == null ? null : totalMs / timed;
  }

  private static long count(Object value) {
    return value instanceof Number number ? number.longValue() : 0;
  }

  private static <T> T merged(T one, T other, BinaryOperator<T> both) {
    if (one == null) {
      return other;
    }
    return other == null ? one : both.apply(one, other);
  }
}
