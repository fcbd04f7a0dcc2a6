package weblog.report.summary.internal;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Some requests, counted by hour and status. */
public record History(List<Count> counts) {
  /** The requests of one hour with one status, which is null if none is logged. */
  public record Count(Integer status, Span span) {}

  public static History of(Dataset<Row> rows) {
    return new History(
        Records.of(Queries.count(rows, List.of("date", "hour", "status")), Count.class));
  }

  public History withStatus(int lowest, int highest) {
    return new History(
        Lists.where(counts, c -> c.status != null && c.status >= lowest && c.status <= highest));
  }

  /** Keeps the whole hours within a span, and some more on either side. */
  public History around(Span span, int hours) {
    var until = span.last().truncatedTo(ChronoUnit.HOURS).plusHours(hours).minusNanos(1);
    Span wider = new Span(span.hour().minusHours(hours - 1L), until, 0);
    return new History(Lists.where(counts, count -> wider.holds(count.span)));
  }

  public Span total() {
    return Span.of(counts, Count::span);
  }

  public int mostFrequentStatus() {
    return Lists.sumBy(counts, Count::status, count -> count.span.requests()).get(0).getKey();
  }

  /** Returns the hours that have requests, in order. */
  public List<Span> hours() {
    List<Count> timed = Lists.where(counts, count -> count.span.first() != null);
    return Lists.groups(timed, count -> count.span.hour()).stream()
        .map(hour -> Span.of(hour, Count::span))
        .sorted(Comparator.comparing(Span::first))
        .toList();
  }

  /** Returns the number of requests by the start of their hour. */
  public Map<LocalDateTime, Long> perHour() {
    return hours().stream().collect(Collectors.toMap(Span::hour, Span::requests));
  }

  /** Returns the share that these have of some more requests, for each hour of those. */
  public Map<LocalDateTime, Double> sharesOf(History all) {
    Map<LocalDateTime, Long> own = perHour();
    Map<LocalDateTime, Double> shares = new HashMap<>();
    all.perHour().forEach((hour, n) -> shares.put(hour, (double) own.getOrDefault(hour, 0L) / n));
    return shares;
  }

  /** Returns the dates that have requests, in order. */
  public List<LocalDate> dates() {
    return hours().stream().map(hour -> hour.first().toLocalDate()).distinct().toList();
  }
}
