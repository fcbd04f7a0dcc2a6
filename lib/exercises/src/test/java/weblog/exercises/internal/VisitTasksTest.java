package weblog.exercises.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static weblog.exercises.internal.TestLogs.line;
import static weblog.testing.LabSpark.session;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Part 8's right and wrong answers, on a log that has a line for each edge of its rules. */
class VisitTasksTest {
  private static final String NUMBERED =
      """
      SELECT *, sum(starts) OVER (PARTITION BY host ORDER BY time) AS visit FROM (
        SELECT *, if(gap IS NULL OR gap > 1800, 1, 0) AS starts FROM (
          SELECT *, bigint(time) - bigint(lag(time) OVER (PARTITION BY host ORDER BY time)) AS gap
          FROM visit_requests))""";

  @TempDir static Path folder;

  private static Judge log;

  @BeforeAll
  static void smallLog() throws IOException {
    log =
        TestLogs.of(
            folder.resolve("access.log"),
            List.of(
                // Out of order, with gaps of 30:00 and of 30:01, and a visit across midnight.
                line("ann", "05:10:20:01", "/b", 200),
                line("ann", "05:09:00:00", "/logo.GIF?v=2", 200),
                line("ann", "05:09:20:00", "/z", 200),
                line("ann", "05:09:20:00", "/a", 304),
                line("ann", "05:09:50:00", "/a", 200),
                line("ann", "05:23:50:00", "/gone", 404),
                line("ann", "06:00:10:00", "/a", 200),
                // Two mechanical visits of three: an image that is missing is no asset.
                line("bot", "05:09:10:00", "/a", 200),
                line("bot", "05:09:10:01", "/c", 200),
                line("bot", "05:09:10:02", "/gone.gif", 404),
                line("bot", "06:09:00:00", "/x", 404),
                line("bot", "06:09:00:01", "/y", 404),
                line("bot", "06:09:00:02", "/x", 404),
                line("bot", "07:09:00:00", "/logo.gif", 304),
                // One of two, which is not more than half.
                line("cy", "05:12:00:00", "/d", 200),
                line("cy", "05:12:00:05", "/b", 200),
                line("cy", "05:12:00:09", "/c", 200),
                line("cy", "05:15:00:00", "/z", 200)));
    log.logsDf()
        .selectExpr(
            "*",
            "status < 400 AND path NOT ILIKE '%.gif%' AS is_page",
            "status < 400 AND path ILIKE '%.gif%' AS is_asset")
        .createOrReplaceTempView("visit_requests");
    session().sql(NUMBERED).cache().createOrReplaceTempView("numbered");
  }

  private static String verdict(String id, String sql) {
    return log.verdict(id, session().sql(sql));
  }

  @Test
  void numberingTheVisits() {
    assertThat(verdict("8a", NUMBERED)).isEqualTo("passes");
    String bySessionWindow =
        """
        SELECT r.*, dense_rank() OVER (PARTITION BY r.host ORDER BY first) AS visit
        FROM visit_requests r JOIN (
          SELECT host, min(time) AS first, max(time) AS last FROM visit_requests
          GROUP BY host, session_window(time, '30 minutes')) v
        ON r.host = v.host AND time BETWEEN first AND last""";
    assertThat(verdict("8a", bySessionWindow)).isEqualTo("passes");

    assertThat(verdict("8a", NUMBERED.replace("> 1800", ">= 1800"))).contains("exactly 30 minutes");
    assertThat(verdict("8a", NUMBERED.replace("> 1800", "> 30"))).contains("more than 30 minutes");
    assertThat(verdict("8a", NUMBERED.replace("BY host", "BY host, date(time)")))
        .containsIgnoringCase("midnight");
    assertThat(verdict("8a", NUMBERED.replace("gap IS NULL OR", ""))).contains("the number 1");
    assertThat(verdict("8a", NUMBERED + " WHERE is_page")).contains("keeps its row");
    assertThat(verdict("8a", "SELECT * FROM visit_requests")).contains("The columns are");
  }

  @Test
  void lengthAndPages() {
    String visits =
        "SELECT host, visit, min(time) start, bigint(max(time)) - bigint(min(time)) seconds,"
            + " count_if(is_page) pages FROM numbered GROUP BY host, visit";
    assertThat(verdict("8b", visits)).isEqualTo("passes");
    assertThat(
            verdict(
                "8b",
                "SELECT sum(int(is_page)) pages, host, visit, string(min(time)) start,"
                    + " sum(if(starts = 1, 0, gap)) seconds FROM numbered GROUP BY ALL"))
        .isEqualTo("passes");

    assertThat(verdict("8b", visits.replace("count_if", "count"))).contains("pages is wrong");
    assertThat(verdict("8b", visits.replace("GROUP", "WHERE is_page GROUP"))).contains("too few");
    assertThat(verdict("8b", visits.replace("bigint(max(time)) - bigint(min(time))", "sum(gap)")))
        .contains("seconds is wrong");
  }

  @Test
  void entryPages() {
    String ranking = "SELECT path, count(*) FROM (%s) GROUP BY path ORDER BY 2 DESC LIMIT 10";
    String first =
        """
        SELECT path FROM (
          SELECT *, row_number() OVER (PARTITION BY host, visit ORDER BY time, path) AS place
          FROM numbered WHERE is_page) WHERE place = 1""";
    String least =
        "SELECT min(struct(time, path)).path FROM numbered WHERE is_page GROUP BY host, visit";
    assertThat(verdict("8c", ranking.formatted(first))).isEqualTo("passes");
    assertThat(verdict("8c", ranking.formatted("SELECT * FROM (" + least + ") t(path)")))
        .isEqualTo("passes");

    for (String wrong :
        List.of(
            first.replace(" WHERE is_page", ""),
            first.replace(" WHERE is_page", "") + " AND is_page",
            first.replace("host, visit", "host"),
            first.replace("row_number", "rank").replace("time, path", "time"))) {
      assertThat(verdict("8c", ranking.formatted(wrong))).as(wrong).contains("rows");
    }
  }

  @Test
  void eachDaysTopThree() {
    String top =
        """
        SELECT date, path, count FROM (
          SELECT *, row_number() OVER (PARTITION BY date ORDER BY count DESC, path) AS place FROM (
            SELECT date(time) date, path, count(*) count FROM numbered WHERE is_page GROUP BY 1, 2))
        WHERE place <= 3""";
    assertThat(verdict("8d", top)).isEqualTo("passes");
    String otherTies = top.replace("DESC, path", "DESC, path DESC");
    assertThat(session().sql(top).except(session().sql(otherTies)).count()).isPositive();
    assertThat(verdict("8d", otherTies.replace("date(time)", "date_trunc('day', time)")))
        .isEqualTo("passes");

    assertThat(verdict("8d", top.replace("row_number", "rank").replace("DESC, path", "DESC")))
        .contains("more than three");
    assertThat(verdict("8d", top.replace("count DESC", "count"))).contains("most requested");
    assertThat(verdict("8d", top.replace("PARTITION BY date", ""))).contains("too few");
    assertThat(verdict("8d", top.replace("WHERE is_page", ""))).contains("no page");
    assertThat(verdict("8d", top.replace("date(time)", "day(time)"))).contains("no whole date");
    assertThat(verdict("8d", top.replace("count(*)", "count(DISTINCT host)")))
        .contains("count is wrong");
    Dataset<Row> right = session().sql(top);
    assertThat(log.verdict("8d", right.union(right))).contains("more than once");
  }

  @Test
  void robots() {
    String robots =
        """
        SELECT host, count(*) visits, count_if(requests >= 3 AND assets = 0) mechanical FROM (
          SELECT host, count(*) requests, count_if(is_asset) assets FROM numbered
          GROUP BY host, visit)
        GROUP BY host HAVING mechanical * 2 > visits""";
    String byJoin =
        """
        SELECT * FROM (SELECT host, max(visit) visits FROM numbered GROUP BY host) JOIN (
          SELECT host, count(*) mechanical FROM (
            SELECT host FROM numbered GROUP BY host, visit HAVING count(*) > 2 AND NOT any(is_asset))
          GROUP BY host) USING (host)
        WHERE mechanical / visits > 0.5""";
    assertThat(verdict("8e", robots)).isEqualTo("passes");
    assertThat(verdict("8e", byJoin)).isEqualTo("passes");

    assertThat(verdict("8e", robots.replace("2 > visits", "2 >= visits"))).contains("too many");
    assertThat(verdict("8e", robots.replace(">= 3", "> 3"))).contains("too few");
    assertThat(verdict("8e", robots.replace("(is_asset)", "(NOT is_page)"))).contains("too few");
    assertThat(verdict("8e", robots.replace("host, visit)", "host, visit HAVING assets = 0)")))
        .contains("visits is wrong");
  }
}
