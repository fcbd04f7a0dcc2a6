package weblog.exercises.internal;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static weblog.exercises.internal.Incidents.largest;
import static weblog.exercises.internal.Judge.PASSES;
import static weblog.exercises.internal.TestLogs.line;
import static weblog.testing.LabSpark.session;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Part 9. The first right answers are to its tasks of today, and the second to release 0.2's. */
class Part9KeyTest extends ClauseTests {
  private static final String BROKEN =
      """
      SELECT path, first_seen, last_seen, failures FROM (
        SELECT path, min(time) first_seen, max(time) last_seen, count(*) failures
        FROM logs WHERE status = 404 AND path <> '' GROUP BY path)
      JOIN logs USING (path) GROUP BY ALL
      HAVING count_if(status = 200 AND time < first_seen) > 0
        AND count_if(status = 200 AND time > first_seen AND time < last_seen) = 0
      ORDER BY failures DESC LIMIT 1""";

  private static final String OF_THE_PAGE = "FROM logs JOIN broken USING (path)";

  @TempDir Path folder;

  @Override
  List<Attempts> clauses(Judge log) {
    session().sql(BROKEN).localCheckpoint().createOrReplaceTempView("broken");
    return List.of(brokenPage(), hostsThatMetIt(), hostsLost(), scan(), outage());
  }

  private static Attempts brokenPage() {
    String before = "status = 200 AND time < first_seen";
    String between = "status = 200 AND time > first_seen";
    return Attempts.table("9a", BROKEN)
        .right(
            """
            SELECT * FROM (
              SELECT path, min(time) first_seen, max(time) last_seen, count(*) failures
              FROM logs WHERE status = 404 AND path <> '' GROUP BY path HAVING failures >= 20) b
            LEFT SEMI JOIN logs e ON e.path = b.path AND e.status = 200 AND e.time < first_seen
            LEFT ANTI JOIN logs m
              ON m.path = b.path AND m.status = 200 AND m.time > first_seen AND m.time < last_seen
            ORDER BY failures DESC, first_seen, path LIMIT 1""")
        .wrong("any error", "status = 404", "status >= 400", "404")
        .wrong("the empty path", "AND path <> ''", "", "empty path")
        .wrong("never worked", before, "true", "before", "not the path")
        .wrong("worked at any time", before, "status = 200", "before")
        .wrong("any status before", before, "time < first_seen", "before")
        .wrong("a 304 before", before, "status IN (200, 304) AND time < first_seen", "before")
        .wrong("a 200 in that second", "< first_seen", "<= first_seen", "before")
        .wrong("worked between", between, "false", "between")
        .wrong("a 304 between", between, "status IN (200, 304) AND time > first_seen", "between")
        .wrong("from the first second", "> first_seen", ">= first_seen", "later second")
        .wrong("to the last second", "< last_seen", "<= last_seen", "earlier one")
        .wrong("never worked again", "AND time < last_seen", "", "between")
        .wrong("hosts", "count(*)", "count(DISTINCT host)", "404")
        .wrong(
            "one too few",
            spark -> spark.table("broken").withColumn("failures", expr("failures - 1")),
            "The path is right, but not failures.")
        .wrong(
            "dates",
            spark ->
                spark.sql("SELECT path, date(first_seen), date(last_seen), failures FROM broken"),
            "The path is right, but not first_seen or last_seen.")
        .wrong("none", "LIMIT 1", "LIMIT 0", "There is no row")
        .wrong("the earliest", "failures DESC", "first_seen", "largest")
        .wrong("the longest", "failures DESC", "last_seen - first_seen DESC", "largest")
        .wrong("all of them", "LIMIT 1", "", "largest", "more than one row");
  }

  private static Attempts hostsThatMetIt() {
    return Attempts.number(
            "9b.met", "SELECT count(DISTINCT host) " + OF_THE_PAGE + " WHERE status = 404")
        .right(
            """
            SELECT count(*) FROM (
              SELECT host FROM logs WHERE path IN (SELECT path FROM broken)
              GROUP BY host HAVING any(status = 404))""")
        .wrong("requests", "DISTINCT", "", "different hosts", "too high")
        .wrong(
            "its first hour", "= 404", "= 404 AND time < first_seen + INTERVAL 1 HOUR", "too low")
        .wrong("any error", "= 404", ">= 400", "404")
        .wrong("all who came", "status = 404", "time BETWEEN first_seen AND last_seen", "404")
        .wrong("any page", OF_THE_PAGE, "FROM logs", "page");
  }

  private static Attempts hostsLost() {
    String metIt = "SELECT host " + OF_THE_PAGE + " WHERE status = 404";
    String gotItLater = OF_THE_PAGE + " WHERE status = 200";
    return Attempts.number(
            "9b.lost",
            "SELECT count(*) FROM (%s EXCEPT SELECT host %s AND time > last_seen)"
                .formatted(metIt, gotItLater))
        .right(
            """
            SELECT count(*) FROM (
              SELECT max(if(status = 404, time, NULL)) failed, max(if(status = 200, time, NULL)) got
              %s GROUP BY host)
            WHERE failed >= coalesce(got, failed)"""
                .formatted(OF_THE_PAGE))
        .wrong("also who never met it", " WHERE status = 404", "", "met")
        .wrong("requests", "EXCEPT", "EXCEPT ALL", "hosts", "too high")
        .wrong("a 304 will do", "= 200", "IN (200, 304)", "200")
        .wrong("a 206 will do", "= 200", "BETWEEN 200 AND 299", "200")
        .wrong("any page will do", gotItLater, "FROM logs, broken WHERE status = 200", "page")
        .wrong("before will do", "AND time > last_seen", "", "after", "too low")
        .wrong("that second will do", "> last_seen", ">= last_seen", "after");
  }

  private static Attempts scan() {
    String hour = "date_trunc('hour', time)";
    return Attempts.table(
            "9c",
            """
            SELECT min(host) host, min(time) first_seen, max(time) last_seen,
              count(DISTINCT path) paths
            FROM logs WHERE status = 404 GROUP BY logs.host, %s ORDER BY paths DESC LIMIT 1"""
                .formatted(hour))
        .right(
            """
            SELECT host, min(time) first_seen, max(time) last_seen, size(collect_set(path)) paths
            FROM logs WHERE status = 404 GROUP BY host, to_date(time), hour(time)
            HAVING paths >= 50 ORDER BY paths DESC, first_seen, host LIMIT 1""")
        .wrong("any status", "WHERE status = 404", "", "404")
        .wrong("any error", "= 404", ">= 400", "404")
        .wrong("repeats", "DISTINCT", "", "different paths", "not the host")
        .wrong(
            "query cut off",
            "DISTINCT path",
            "DISTINCT substring_index(path, '?', 1)",
            "different paths")
        .wrong(
            "repeats dropped first",
            "FROM logs WHERE status = 404",
            "FROM (SELECT host, path, min(time) time FROM logs WHERE status = 404 GROUP BY 1, 2) logs",
            "404s")
        .wrong(
            "one case",
            "DISTINCT path",
            "DISTINCT lower(path)",
            "different paths",
            "The host is right, but not",
            "paths")
        .wrong("the most 404s", "paths DESC", "count(*) DESC", "different paths")
        .wrong("all hosts together", "logs.host, ", "", "host")
        .wrong("the whole log", ", " + hour, "", "hour")
        .wrong("a whole date", hour, "to_date(time)", "hour")
        .wrong("all dates together", hour, "hour(time)", "date")
        .wrong("months together", hour, "day(time), hour(time)", "date")
        .wrong("up to the full hour", hour, "ceil(bigint(time) / 3600)", "hour")
        .wrong("the earliest", "ORDER BY paths DESC", "HAVING paths >= 50 ORDER BY 2", "worst hour")
        .wrong("all of them", "LIMIT 1", "", "largest");
  }

  private static Attempts outage() {
    String section = "concat('/', regexp_extract(path, '^/([^/?]+/)', 1))";
    String runs =
        """
            SELECT section, min(time) first_seen, max(time) last_seen, count(*) failures FROM (
              SELECT *, count_if(gap > 1800) OVER (PARTITION BY section ORDER BY time) AS run FROM (
                SELECT *, bigint(time) - bigint(lag(time) OVER (PARTITION BY section ORDER BY time)) gap
                FROM (SELECT *, %s AS section FROM logs WHERE status >= 500)))
            GROUP BY section, run ORDER BY failures DESC LIMIT 1"""
            .formatted(section);
    return Attempts.table("9d", runs)
        .right(
            """
            SELECT section, min(time) first_seen, max(time) last_seen, count(*) failures FROM (
              SELECT time, regexp_extract(path, '^/([^/?]*)/', 1) AS section
              FROM logs WHERE status BETWEEN 500 AND 599)
            GROUP BY section, session_window(time, '1800.5 seconds')
            HAVING failures >= 20 ORDER BY failures DESC, first_seen, section LIMIT 1""")
        .wrong("503 only", ">= 500", "= 503", "from 500 to 599 is a server error")
        .wrong("not 500 itself", ">= 500", "> 500", "server error")
        .wrong("equal lines once", "SELECT *, concat", "SELECT DISTINCT *, concat", "server error")
        .wrong("not 599", ">= 500", "BETWEEN 500 AND 598", "server error")
        .wrong("any error", ">= 500", ">= 400 AND status <> 404", "server error")
        .wrong("a file as a folder", section, "split_part(path, '/', 2)", "section")
        .wrong("runs of the whole site", "PARTITION BY section", "", "section")
        .wrong(
            "gaps between all requests",
            spark ->
                spark.sql(
                    runs.replace(" WHERE status >= 500", "")
                        .replace("GROUP BY", "WHERE status >= 500 GROUP BY")),
            "30 minutes")
        .wrong("no runs", "section, run", "section", "30 minutes")
        .wrong("dates as runs", "section, run", "section, to_date(time)", "30 minutes")
        .wrong(
            "30 minutes end it",
            "> 1800",
            ">= 1800",
            "30 minutes",
            "The section is right, but not",
            "_seen",
            "failures")
        .wrong("whole minutes", "gap > 1800", "gap DIV 60 > 30", "30 minutes")
        .wrong("midnight ends it", "section, run", "section, run, to_date(time)", "midnight")
        .wrong("a page as a section", section, "path", "not the section")
        .wrong("hosts", "count(*)", "count(DISTINCT host)", "server error")
        .wrong(
            "the earliest", "ORDER BY failures DESC", "HAVING failures >= 20 ORDER BY 2", "largest")
        .wrong("the longest", "failures DESC", "last_seen - first_seen DESC", "largest")
        .wrong("all of them", "LIMIT 1", "", "largest");
  }

  /** The first story has no decoys, and the courses that have it have passed such answers. */
  @Test
  void hastyMethodsPassOnTheFirstStory() {
    Judge log = TestLogs.story(1, SEED);
    log.logsDf().createOrReplaceTempView("story");
    Function<String, Dataset<Row>> sql =
        query -> session().sql(query.replace("TIMES", "min(time) first_seen, max(time) last_seen"));
    String mostMissed =
        """
        SELECT path, TIMES, count(*) failures FROM story
        WHERE status = 404 AND path IN (SELECT path FROM story WHERE status = 200)
        GROUP BY path ORDER BY failures DESC LIMIT 1""";
    String longestRun =
        """
        SELECT count(*) failures, path, TIMES FROM (
          SELECT *, count_if(status = 200) OVER (PARTITION BY path ORDER BY time) served FROM story)
        WHERE status = 404 AND served > 0 GROUP BY path, served ORDER BY failures DESC LIMIT 1""";
    String mostPaths =
        """
        SELECT host, TIMES, count(DISTINCT path) paths FROM story WHERE status = 404
        GROUP BY host ORDER BY paths DESC LIMIT 1""";
    String worstDate =
        """
        SELECT split(path, '/')[1] section, TIMES, count(*) failures FROM story
        WHERE status >= 500 GROUP BY 1, date(time) ORDER BY failures DESC LIMIT 1""";
    String bySession =
        """
        SELECT section, TIMES, count(*) failures FROM (
          SELECT time, regexp_extract(path, '^/[^/]*/', 0) section FROM story WHERE status >= 500)
        GROUP BY section, session_window(time, '30 minutes') HAVING failures >= 20""";
    sql.apply(mostMissed).localCheckpoint().createOrReplaceTempView("missed");
    String lastGot404 =
        "SELECT host FROM story JOIN missed USING (path) GROUP BY 1 HAVING max_by(status, time) = 404";
    assertThat(log.verdict("9a", session().table("missed"))).isEqualTo(PASSES);
    assertThat(log.verdict("9a", sql.apply(longestRun))).isEqualTo(PASSES);
    assertThat(log.verdict("9b.lost", sql.apply(lastGot404).count())).isEqualTo(PASSES);
    assertThat(log.verdict("9c", sql.apply(mostPaths))).isEqualTo(PASSES);
    assertThat(log.verdict("9d", sql.apply(worstDate))).isEqualTo(PASSES);
    assertThat(log.verdict("9d", sql.apply(bySession))).isEqualTo(PASSES);
  }

  @Test
  void aStatusAbove599MayCountAsAServerErrorOrNot() throws IOException {
    List<String> lines =
        List.of(line("a", "05:14:00:00", "/a/", 500), line("a", "05:14:00:01", "/a/", 999));
    Judge odd = TestLogs.of(folder.resolve("odd.log"), lines);
    String[] finding = {
      "'/a/' section", "min(time) first_seen", "max(time) last_seen", "count(*) failures"
    };
    assertThat(odd.logsDf().count()).isEqualTo(2);
    assertThat(odd.verdict("9d", odd.logsDf().selectExpr(finding))).isEqualTo(PASSES);
    assertThat(odd.verdict("9d", odd.logsDf().filter("status = 500").selectExpr(finding)))
        .isEqualTo(PASSES);
    assertThat(odd.verdict("9d", odd.logsDf().filter("status = 999").selectExpr(finding)))
        .isNotEqualTo(PASSES);
  }

  @Test
  void aFailureDoesNotGiveTheFindingAway() {
    Judge log = TestLogs.story(2, SEED);
    Event scan = largest(Incidents.scans(log.requests()), 50).orElseThrow();
    Dataset<Row> guess = session().sql("SELECT 'h' host, 1 first_seen, 1 last_seen, 1 paths");
    assertThat(log.expected("9c").faultOf(guess).orElseThrow().toString())
        .doesNotContain(scan.name(), String.valueOf(scan.size()));
  }

  @Test
  void aLogWithoutEventsWantsNoRow() throws IOException {
    Judge quiet =
        TestLogs.of(folder.resolve("quiet.log"), List.of(line("a", "05:10:00:00", "/", 200)));
    Dataset<Row> guess = quiet.logsDf().selectExpr("path", "time", "time", "1");
    for (String id : List.of("9a", "9c", "9d")) {
      assertThat(quiet.verdict(id, guess.limit(0))).isEqualTo(PASSES);
      assertThat(quiet.verdict(id, guess)).contains("should be no row");
    }
    assertThat(quiet.verdict("9b.met", 0L)).isEqualTo(PASSES);
  }

  @Test
  void aSmallOrTiedEventMayBeReportedButNotInACourseOfRelease02() throws IOException {
    Judge small =
        TestLogs.of(
            folder.resolve("tied.log"),
            List.of(line("a", "05:10:00:00", "/x", 404), line("b", "05:11:00:00", "/y", 404)));
    Dataset<Row> both = small.logsDf().selectExpr("host", "time", "time", "1");
    for (String host : List.of("'a'", "'b'", "'nobody'")) {
      assertThat(small.verdict("9c", both.filter("host = " + host))).isEqualTo(PASSES);
    }
    assertThat(small.ofRelease02().verdict("9c", both.filter("host = 'a'")))
        .contains("should be no row");
  }
}
