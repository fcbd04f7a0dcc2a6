package weblog.report.summary.internal;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import weblog.rows.FetchedRows;

/**
 * Counts the clients exactly: in all, by hour, and by weekday from Monday on.
 *
 * @param busiest the 5,000 hosts with the most requests, the busiest first
 */
public record Clients(
    long count, List<Long> hours, List<Long> weekdays, List<List<Object>> busiest) {
  /** The hours in which a host came are the bits of a number, so one row a day holds them all. */
  private static final String HOST_DAYS =
      """
      SELECT host, date, count(*) AS requests, sum(content_size) AS bytes,
        count_if(status < 400) AS served, count_if(%s) AS robots,
        count_if(endswith(path, '.css') OR endswith(path, '.js')) AS styles,
        bit_or(shiftleft(1, hour)) AS hours,
        count_if(status BETWEEN 400 AND 498 AND file_kind = 'page') AS refused
      FROM requests GROUP BY host, date""";

  private static final String COUNTS =
      """
      WITH hosts AS (
        SELECT host, sum(requests) AS requests, sum(bytes) AS bytes, bit_or(hours) AS hours,
          sum(refused) AS refused, bit_or(shiftleft(1, weekday(date))) AS weekdays
        FROM host_days WHERE host IS NOT NULL GROUP BY host
      )
      SELECT count(*) AS count, array(%s) AS hours, array(%s) AS weekdays,
        nvl(min_by(struct(host, requests, bytes, refused), struct(-requests, host), 5000), array())
          AS busiest
      FROM hosts""";

  public record Host(String host, long requests, long refused) implements Serializable {
    /** One that is refused page after page is trying things, and provokes errors too. */
    boolean isHostile() {
      return refused >= Math.max(50, 0.3 * requests);
    }
  }

  /** Also caches the view {@code host_days}. */
  static Clients of(SparkSession spark) {
    spark.sql(HOST_DAYS.formatted(Agent.ROBOT)).persist().createOrReplaceTempView("host_days");
    String query = COUNTS.formatted(sumsOfBits("hours", 24), sumsOfBits("weekdays", 7));
    return Records.of(spark.sql(query), Clients.class).get(0);
  }

  public List<Host> top() {
    return Records.of(topRows(), Host.class);
  }

  public FetchedRows topRows() {
    return new FetchedRows(List.of("host", "requests", "bytes", "refused"), busiest, false);
  }

  private static String sumsOfBits(String column, int bits) {
    return IntStream.range(0, bits)
        .mapToObj(bit -> "count_if(getbit(" + column + ", " + bit + ") = 1)")
        .collect(Collectors.joining(", "));
  }
}
