package weblog.report.summary.internal;

import java.io.Serializable;
import java.time.DayOfWeek;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.rows.FetchedRows;

/** Counts the clients exactly: in all, and by day, weekday and hour. */
public final class Clients {
  /** The hours in which a host came are the bits of a number, so one row a day holds them all. */
  private static final String HOST_DAYS =
      """
      SELECT host, date, count(*) AS requests, sum(content_size) AS bytes,
        count_if(status < 400) AS served, count_if(%s) AS robots,
        count_if(file_kind = 'script') AS styles, bit_or(shiftleft(1, hour)) AS hours
      FROM requests GROUP BY host, date""";

  private static final String DAYS =
      """
      SELECT date, sum(requests) AS requests, sum(bytes) AS bytes, count(host) AS `distinct`,
        sum(robots) AS robots, cast(date AS timestamp_ntz) AS first
      FROM host_days WHERE date IS NOT NULL GROUP BY date""";

  private static final String COUNTS =
      """
      WITH hosts AS (
        SELECT host, sum(requests) AS requests, sum(bytes) AS bytes, bit_or(hours) AS hours,
          bit_or(shiftleft(1, weekday(date))) AS weekdays
        FROM host_days WHERE host IS NOT NULL GROUP BY host
      )
      SELECT count(*) AS hosts, array(%s) AS hours, array(%s) AS weekdays,
        coalesce(min_by(struct(host, requests, bytes), struct(-requests, host), 5000), array()) AS top
      FROM hosts""";

  /** A client and its requests. */
  public record Host(String host, long requests) implements Serializable {}

  private record Counts(
      long hosts, List<Long> hours, List<Long> weekdays, List<List<Object>> top) {}

  private final Groups days;
  private final Counts counts;

  Clients(SparkSession spark) {
    spark.sql(HOST_DAYS.formatted(Agent.ROBOT)).persist().createOrReplaceTempView("host_days");
    days = Groups.of(Queries.fetch(spark.sql(DAYS))).sorted(Comparator.comparing(Group::first));
    String query = COUNTS.formatted(sumsOfBits("hours", 24), sumsOfBits("weekdays", 7));
    counts = Records.of(spark.sql(query), Counts.class).get(0);
  }

  /**
   * Returns each date, in order, with its {@code distinct} hosts and its {@code robots}' requests.
   */
  public Groups days() {
    return days;
  }

  public long count() {
    return counts.hosts;
  }

  public long inHour(int hour) {
    return Objects.requireNonNullElse(counts.hours.get(hour), 0L);
  }

  public long on(DayOfWeek weekday) {
    return Objects.requireNonNullElse(counts.weekdays.get(weekday.getValue() - 1), 0L);
  }

  /** Returns the 5,000 hosts with the most requests, the busiest first. */
  public List<Host> top() {
    return Records.of(topRows(), Host.class);
  }

  public FetchedRows topRows() {
    return new FetchedRows(List.of("host", "requests", "bytes"), counts.top, false);
  }

  private static String sumsOfBits(String column, int bits) {
    return IntStream.range(0, bits)
        .mapToObj(bit -> "sum(getbit(" + column + ", " + bit + "))")
        .collect(Collectors.joining(", "));
  }
}
