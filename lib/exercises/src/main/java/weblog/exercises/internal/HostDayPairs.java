package weblog.exercises.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.zip.CRC32;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.NumericType;
import weblog.check.spi.Expected;

/**
 * The two steps of 4c, which have a row for each request or host and day. Those are too many to
 * fetch, so each day's rows are counted, and their hosts summed up to a checksum.
 *
 * @param days for each day its hosts, and how many rows each of them has
 */
record HostDayPairs(MarkingRules rules, Map<Integer, Map<String, Long>> days) {
  private static final Table DAYS = Table.of("day INT, rows BIGINT, hosts BIGINT");

  static long rowCount(Map<Integer, Map<String, Long>> days) {
    return days.values().stream()
        .flatMap(hosts -> hosts.values().stream())
        .mapToLong(rows -> rows)
        .sum();
  }

  Expected sameRows() {
    List<List<?>> summary = new ArrayList<>();
    days.forEach(
        (day, hosts) ->
            summary.add(Arrays.asList(day, rowCount(Map.of(0, hosts)), checksum(hosts))));
    return summarized(
        "The check makes one row of each day: [day, number of rows, checksum of the hosts].",
        HostDayPairs::summary,
        DAYS.inAnyOrder(1, summary));
  }

  Expected summarized(String legend, UnaryOperator<Dataset<Row>> summary, Expected expected) {
    return Table.classic("host STRING, day INT", rules)
        .summarized(legend, summary, expected, this::rows);
  }

  /** Under other names than the task's, the day may also come first. */
  private static Dataset<Row> summary(Dataset<Row> pairs) {
    boolean dayIsFirst = pairs.schema().apply("host").dataType() instanceof NumericType;
    return (dayIsFirst ? pairs.toDF("day", "host") : pairs)
        .groupBy(col("day"))
        .agg(expr("count(*) AS rows"), expr("sum(crc32(string(host))) AS hosts"));
  }

  private static long checksum(Map<String, Long> rowsByHost) {
    long sum = 0;
    for (Map.Entry<String, Long> host : rowsByHost.entrySet()) {
      CRC32 crc = new CRC32();
      crc.update(host.getKey().getBytes(StandardCharsets.UTF_8));
      sum += crc.getValue() * host.getValue();
    }
    return sum;
  }

  private List<?> rows() {
    List<List<?>> rows = new ArrayList<>();
    days.forEach(
        (day, hosts) ->
            hosts.forEach(
                (host, count) ->
                    rows.addAll(Collections.nCopies(count.intValue(), Arrays.asList(host, day)))));
    return rows;
  }
}
