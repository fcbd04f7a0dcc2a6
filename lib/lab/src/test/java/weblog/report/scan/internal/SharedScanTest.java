package weblog.report.scan.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import weblog.testing.LabSpark;

/** Spark SQL's own GROUP BY is the reference. */
class SharedScanTest {
  private static final String TOTALS =
      "count(*), count_if(status >= 400), sum(content_size), min(moment), max(moment),"
          + " avg(duration_ms), max(duration_ms)";

  private static Dataset<Row> log() {
    Dataset<Row> log =
        LabSpark.session()
            .range(0, 20_000, 1, 3)
            .selectExpr(
                "if(id % 97 = 0, null, timestampadd(SECOND, id * 40, TIMESTAMP_NTZ'1969-12-28')) AS moment",
                "if(id % 89 = 0, null, element_at(array(200, 404, 503), int(id % 3) + 1)) AS status",
                "if(id % 7 = 0, null, id) AS content_size",
                "if(id % 5 = 0, null, double(id % 1000)) AS duration_ms",
                "if(id % 83 = 0, null, concat('h', pmod(hash(id), 7000))) AS host",
                "if(id % 79 = 0, null, concat(element_at(array('', '/é', '/z', '/\\u0000'), int(id % 4) + 1),"
                    + " nullif(pmod(hash(id, 1), 900), 0))) AS path");
    log.createOrReplaceTempView("scanned");
    return log;
  }

  private static Grouping by(List<String> keys, String distinct, int limit, boolean slowest) {
    return new Grouping(List.of(), Map.of(), null, null, keys, distinct, limit, slowest);
  }

  @Test
  void agreesWithSqlHoweverLittleMemoryItHas() {
    LocalDateTime from = LocalDateTime.parse("1969-12-30T00:00:00");
    Grouping narrow =
        new Grouping(
            List.of("status = 404"),
            Map.of(
                "date(moment)",
                new HashSet<>(
                    Arrays.asList(LocalDate.of(1969, 12, 31), LocalDate.of(1970, 1, 2), null))),
            from,
            from.plusHours(80),
            List.of("content_size % 3", "host IS NULL"),
            null,
            Grouping.ALL,
            false);
    List<Grouping> groupings =
        List.of(
            by(List.of(), "host", Grouping.ALL, false),
            by(List.of("date(moment)", "status"), "host", Grouping.ALL, false),
            by(List.of("path"), null, 300, false),
            by(List.of("host"), null, 25, true),
            narrow);
    Dataset<Row> log = log();
    List<List<List<Object>>> expected =
        List.of(
            sql("SELECT %s, count(DISTINCT host) FROM scanned"),
            sql(
                "SELECT date(moment), status, %s, count(DISTINCT host) FROM scanned GROUP BY 1, 2 ORDER BY 1, 2"),
            sql("SELECT path, %s, 0L FROM scanned GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 300"),
            sql(
                "SELECT host, %s, 0L FROM scanned GROUP BY 1 ORDER BY round(avg(duration_ms), 1) DESC, 1 LIMIT 25"),
            sql(
                "SELECT mod(content_size, 3), host IS NULL, %s, 0L FROM scanned WHERE status = 404"
                    + " AND date(moment) IN ('1969-12-31', '1970-01-02') AND moment <= '1970-01-02 08:00:00'"
                    + " GROUP BY 1, 2 ORDER BY 1, 2"));
    assertFalse(expected.contains(List.of()));

    for (int partitions : new int[] {1, 7}) {
      for (long memory : new long[] {20_000, 1 << 30}) {
        List<List<List<Object>>> actual =
            SharedScan.run(log, groupings, partitions, memory).stream()
                .map(groups -> groups.stream().map(SharedScanTest::cells).toList())
                .toList();
        assertEquals(expected, actual);
      }
    }
  }

  @Test
  void namesAKeyOfTheWrongType() {
    List<Grouping> wrong = Collections.singletonList(by(List.of("duration_ms"), null, 5, false));
    Dataset<Row> log = log();
    var error = assertThrows(IllegalArgumentException.class, () -> SharedScan.run(log, wrong, 0));
    assertTrue(error.getMessage().contains("duration_ms is a double"), error.getMessage());
  }

  private static List<List<Object>> sql(String query) {
    List<List<Object>> rows = new ArrayList<>();
    for (Row row : LabSpark.session().sql(query.replace("%s", TOTALS)).collectAsList()) {
      List<Object> cells = new ArrayList<>();
      for (int i = 0; i < row.length(); i++) {
        cells.add(row.get(i) instanceof java.sql.Date date ? date.toLocalDate() : row.get(i));
      }
      rows.add(cells);
    }
    return rows;
  }

  private static List<Object> cells(SharedScan.Result group) {
    Totals totals = group.totals();
    List<Object> cells = new ArrayList<>(group.key());
    Collections.addAll(cells, totals.requests(), totals.errors(), totals.bytes());
    Collections.addAll(cells, totals.first(), totals.last(), totals.meanMs(), totals.slowestMs());
    cells.add(group.distinct());
    return cells;
  }
}
