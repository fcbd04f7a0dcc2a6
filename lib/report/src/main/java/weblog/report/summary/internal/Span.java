package weblog.report.summary.internal;

import static org.apache.spark.sql.functions.col;

import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Some requests, with the times of the first and the last. Those are null if none is logged. */
public record Span(LocalDateTime first, LocalDateTime last, long requests) {
  /** Adds up the spans of some records. */
  public static <T> Span of(Collection<T> records, Function<? super T, Span> span) {
    List<Span> all = records.stream().map(span).toList();
    List<Span> timed = Lists.where(all, one -> one.first != null);
    return new Span(
        timed.stream().map(Span::first).min(Comparator.naturalOrder()).orElse(null),
        timed.stream().map(Span::last).max(Comparator.naturalOrder()).orElse(null),
        Lists.sum(all, Span::requests));
  }

  public static Span of(Dataset<Row> rows) {
    return Records.of(Queries.count(rows, List.of()), Span.class).get(0);
  }

  /** Tells whether two of the spans share more than some minutes. */
  public static boolean overlap(Collection<Span> spans, int minutes) {
    LocalDateTime latest = LocalDateTime.MIN;
    for (Span span : spans.stream().sorted(Comparator.comparing(Span::first)).toList()) {
      if (span.first.plusMinutes(minutes).isBefore(latest)) {
        return true;
      }
      latest = span.last.isAfter(latest) ? span.last : latest;
    }
    return false;
  }

  /** Returns the same times with another number of requests. */
  public Span counting(long otherRequests) {
    return new Span(first, last, otherRequests);
  }

  public Span plusWeeks(int weeks) {
    return new Span(first.plusWeeks(weeks), last.plusWeeks(weeks), requests);
  }

  /** Returns how many minutes it touches, counting from its first request. */
  public long minutes() {
    return 1 + ChronoUnit.MINUTES.between(first, last);
  }

  public boolean holds(Span other) {
    return other.first != null && !other.first.isBefore(first) && !other.last.isAfter(last);
  }

  /** Returns the start of the hour in which it begins. */
  public LocalDateTime hour() {
    return first.truncatedTo(ChronoUnit.HOURS);
  }

  /** Matches the rows from its first request to its last. */
  public Column during() {
    return col("moment").between(first, last);
  }
}
