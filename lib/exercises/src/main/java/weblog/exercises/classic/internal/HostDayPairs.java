package weblog.exercises.classic.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.NumericType;
import weblog.check.spi.Expected;
import weblog.exercises.expected.internal.MarkingRules;
import weblog.exercises.expected.internal.Table;

/**
 * The two steps of 4c, which have a row for each request or host and day. Those are too many to
 * fetch, so each day's rows are counted, and their hosts summed up to a checksum.
 */
final class HostDayPairs {
  private static final Table PAIRS = Table.classic("host STRING, day INT");
  private static final Table DAYS = Table.of("day INT, rows BIGINT, hosts BIGINT");

  private HostDayPairs() {}

  /** Takes for each day its hosts, and how many rows each of them has. */
  static Expected expected(Map<Integer, Map<String, Long>> rowsByDayAndHost) {
    return ByTime.<Map<String, Long>>form(
            MarkingRules.areOfRelease02() ? HostDayPairs::asManyRows : HostDayPairs::sameRows)
        .apply(rowsByDayAndHost);
  }

  static long rowCount(Map<Integer, Map<String, Long>> days) {
    return days.values().stream()
        .flatMap(hosts -> hosts.values().stream())
        .mapToLong(rows -> rows)
        .sum();
  }

  private static Expected asManyRows(Map<Integer, Map<String, Long>> days) {
    Expected count = Table.of("rows BIGINT").inOrder(List.of(List.of(rowCount(days))));
    return PAIRS.summarized(
        "The check counts your rows.",
        pairs -> pairs.groupBy().count().toDF("rows"),
        count,
        () -> rows(days));
  }

  private static Expected sameRows(Map<Integer, Map<String, Long>> days) {
    List<List<?>> summary = new ArrayList<>();
    days.forEach(
        (day, hosts) ->
            summary.add(Arrays.asList(day, rowCount(Map.of(0, hosts)), checksum(hosts))));
    return PAIRS.summarized(
        "The check makes one row of each day: [day, number of rows, checksum of the hosts].",
        HostDayPairs::summary,
        DAYS.inAnyOrder(1, summary),
        () -> rows(days));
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

  private static List<?> rows(Map<Integer, Map<String, Long>> days) {
    List<List<?>> rows = new ArrayList<>();
    days.forEach(
        (day, hosts) ->
            hosts.forEach(
                (host, count) ->
                    rows.addAll(Collections.nCopies(count.intValue(), Arrays.asList(host, day)))));
    return rows;
  }
}
