package weblog.exercises.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static weblog.exercises.internal.Incidents.largest;
import static weblog.exercises.internal.TestLogs.line;
import static weblog.testing.LabSpark.session;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weblog.spark.LogSnapshot;
import weblog.testing.Logs;

/** Part 9's sound methods and hasty ones on the story, and the edges of its rules. */
class IncidentTasksTest {
  private static final String TIMES = "min(time) first_seen, max(time) last_seen";

  @TempDir static Path folder;

  private static Judge log;

  @BeforeAll
  static void story() throws IOException {
    log = TestLogs.story(folder.resolve("story.log"), 40_000, 2);
    log.logsDf().createOrReplaceTempView("story");
  }

  private static String verdict(String id, String sql) {
    return log.verdict(id, session().sql(sql.replace("TIMES", TIMES)));
  }

  private static long count(String sql) {
    return session().sql(sql).count();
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
    assertThat(odd.fault("9d", odd.logsDf().selectExpr(finding))).isEmpty();
    assertThat(odd.fault("9d", odd.logsDf().filter("status = 500").selectExpr(finding))).isEmpty();
    assertThat(odd.fault("9d", odd.logsDf().filter("status = 999").selectExpr(finding)))
        .isPresent();
  }

  @Test
  void theBrokenPage() {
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
    assertThat(verdict("9a", mostMissed)).isEqualTo("passes");
    assertThat(verdict("9a", longestRun)).isEqualTo("passes");

    assertThat(verdict("9a", mostMissed.replace(" IN ", " NOT IN "))).contains("not the path");
    assertThat(verdict("9a", mostMissed.replace("status = 404 AND", "status > 404 AND")))
        .contains("not the path");
    assertThat(verdict("9a", mostMissed.replace("LIMIT 1", ""))).contains("more than one row");
    assertThat(verdict("9a", mostMissed.replace("LIMIT 1", "LIMIT 0"))).contains("There is no row");
    assertThat(verdict("9a", mostMissed.replace("count(*)", "count(DISTINCT host)")))
        .startsWith("The path is right, but not failures.");
    assertThat(verdict("9a", mostMissed.replace("TIMES", "date(min(time)), date(max(time))")))
        .contains("The path is right, but not first_seen or last_seen.");
  }

  @Test
  void theHostsThatMetIt() {
    String path = largest(Incidents.brokenPages(log.requests()), 20).orElseThrow().name();
    log.logsDf().filter("path = '" + path + "'").createOrReplaceTempView("page");
    String met = "SELECT host FROM page WHERE status = 404";
    String served = "SELECT host FROM page WHERE status = 200";
    String later = " AND time > (SELECT max(time) FROM page WHERE status = 404)";
    String byHost = "SELECT host FROM page GROUP BY host HAVING ";

    assertThat(log.verdict("9b.met", count(met + " GROUP BY host"))).isEqualTo("passes");
    assertThat(log.verdict("9b.met", count(byHost + "max(status) = 404"))).isEqualTo("passes");
    assertThat(log.verdict("9b.met", count(met))).contains("too high");
    assertThat(log.verdict("9b.met", count(byHost + "min(status) = 404"))).contains("too low");

    assertThat(log.verdict("9b.lost", count(met + " EXCEPT " + served + later)))
        .isEqualTo("passes");
    assertThat(log.verdict("9b.lost", count(byHost + "max_by(status, time) = 404")))
        .isEqualTo("passes");
    assertThat(log.verdict("9b.lost", count(met + " EXCEPT " + served))).contains("too low");
    assertThat(log.verdict("9b.lost", count(met + " EXCEPT ALL " + served + later)))
        .contains("too high");
  }

  @Test
  void theScan() {
    String mostPaths =
        """
        SELECT host, TIMES, count(DISTINCT path) paths FROM story WHERE status = 404
        GROUP BY host ORDER BY paths DESC LIMIT 1""";
    assertThat(verdict("9c", mostPaths)).isEqualTo("passes");
    assertThat(verdict("9c", mostPaths.replace("BY host", "BY host, date_trunc('hour', time)")))
        .isEqualTo("passes");

    assertThat(verdict("9c", mostPaths.replace("DISTINCT ", ""))).contains("not the host");
    assertThat(verdict("9c", mostPaths.replace("BY host", "BY host, date_trunc('minute', time)")))
        .contains("The host is right, but not", "paths");
  }

  @Test
  void theOutage() {
    String worstDate =
        """
        SELECT split(path, '/')[1] section, TIMES, count(*) failures FROM story
        WHERE status >= 500 GROUP BY 1, date(time) ORDER BY failures DESC LIMIT 1""";
    String bySession =
        """
        SELECT section, TIMES, count(*) failures FROM (
          SELECT time, regexp_extract(path, '^/[^/]*/', 0) section FROM story WHERE status >= 500)
        GROUP BY section, session_window(time, '30 minutes') HAVING failures >= 20""";
    assertThat(verdict("9d", worstDate)).isEqualTo("passes");
    assertThat(verdict("9d", bySession)).isEqualTo("passes");

    assertThat(verdict("9d", worstDate.replace("date(time)", "date_trunc('hour', time)")))
        .contains("The section is right, but not", "failures");
    assertThat(verdict("9d", worstDate.replace("split(path, '/')[1]", "path")))
        .contains("not the section");
    String allErrors =
        "SELECT mode(split(path, '/')[1]) section, TIMES, count(*) failures FROM story"
            + " WHERE status >= 500";
    assertThat(verdict("9d", allErrors)).contains("The section is right, but not", "_seen");
  }

  @Test
  void aFailureDoesNotGiveTheFindingAway() {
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
      assertThat(quiet.verdict(id, guess.limit(0))).isEqualTo("passes");
      assertThat(quiet.verdict(id, guess)).contains("should be no row");
    }
    assertThat(quiet.verdict("9b.met", 0L)).isEqualTo("passes");
  }

  @Test
  void aSmallOrTiedEventMayBeReportedButNotInACourseOfRelease02() throws IOException {
    Judge small =
        TestLogs.of(
            folder.resolve("tied.log"),
            List.of(line("a", "05:10:00:00", "/x", 404), line("b", "05:11:00:00", "/y", 404)));
    Dataset<Row> both = small.logsDf().selectExpr("host", "time", "time", "1");
    for (String host : List.of("'a'", "'b'", "'nobody'")) {
      assertThat(small.verdict("9c", both.filter("host = " + host))).isEqualTo("passes");
    }
    assertThat(small.ofRelease02().verdict("9c", both.filter("host = 'a'")))
        .contains("should be no row");
  }

  /** Returns requests a second apart from the start of an hour. A # in the path counts them. */
  private static List<String> burst(String host, String hour, String path, int status, int count) {
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String time = String.format(Locale.ROOT, "%s:00:%02d", hour, i);
      lines.add(line(host, time, path.replace("#", String.valueOf(i)), status));
    }
    return lines;
  }

  private static Requests requests(String name, List<List<String>> bursts) throws IOException {
    String[] lines = bursts.stream().flatMap(List::stream).toArray(String[]::new);
    Path file = Logs.write(folder.resolve(name), lines);
    return Requests.of(LogSnapshot.list(new Configuration(), Map.of(), file.toString()));
  }

  private static long march5(String time) {
    return LocalDateTime.parse("2024-03-05T" + time).toEpochSecond(ZoneOffset.UTC);
  }

  @Test
  void eventsAtTheEdgesOfTheRules() throws IOException {
    Requests edges =
        requests(
            "edges.log",
            List.of(
                burst("a", "05:09", "/broke", 200, 1),
                burst("a", "05:10", "/broke", 404, 20),
                burst("a", "05:10", "/added-later", 404, 30),
                burst("a", "05:11", "/added-later", 200, 1),
                burst("a", "05:08", "/flaky", 200, 1),
                burst("a", "05:09", "/flaky", 404, 20),
                burst("a", "05:10", "/flaky", 200, 1),
                burst("a", "05:11", "/flaky", 404, 20),
                burst("scanner", "05:12", "/probe#", 404, 50),
                burst("slow", "05:12", "/early#", 404, 49),
                burst("slow", "05:13", "/late#", 404, 49),
                burst("a", "05:14", "/find?in=a/#", 503, 19),
                List.of(line("a", "05:14:30:18", "/", 599), line("a", "05:15:00:19", "/", 500)),
                burst("a", "05:14", "/shop/#", 503, 19)));
    assertThat(largest(Incidents.brokenPages(edges), 20))
        .contains(new Event("/broke", march5("10:00:00"), march5("10:00:19"), 20));
    assertThat(largest(Incidents.scans(edges), 50))
        .contains(new Event("scanner", march5("12:00:00"), march5("12:00:49"), 50));
    assertThat(largest(Incidents.outages(edges), 20))
        .contains(new Event("/", march5("14:00:00"), march5("14:30:18"), 20));

    Requests tooSmall =
        requests(
            "small.log",
            List.of(
                burst("a", "05:09", "/broke", 200, 1),
                burst("a", "05:10", "/broke", 404, 19),
                burst("b", "05:12", "/probe#", 404, 49),
                burst("a", "05:14", "/shop/#", 503, 19)));
    assertThat(largest(Incidents.brokenPages(tooSmall), 20)).isEmpty();
    assertThat(largest(Incidents.scans(tooSmall), 50)).isEmpty();
    assertThat(largest(Incidents.outages(tooSmall), 20)).isEmpty();
  }
}
