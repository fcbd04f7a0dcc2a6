package weblog.exercises.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weblog.exercises.internal.Request.text;
import static weblog.spark.LogFunctions.parseLogLine;
import static weblog.testing.LabSpark.session;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import weblog.Scratch;
import weblog.stream.internal.Player;

/** The drill in each replay puts the clauses to the test, so all these answers are real streams. */
class Part10KeyTest extends ClauseTests {
  private static final String REQUESTS =
      """
      SELECT to_timestamp(regexp_extract(value, r'\\[(.{20})'), 'dd/MMM/yyyy:HH:mm:ss') time,
        regexp_extract(value, r'^(\\S+)') host,
        '/' || regexp_extract(value, r'^[^"]*"\\w+ +/([^/? ]+/)\\S* +HTTP') section,
        value RLIKE r'^[^"]*"[^"]*" 5\\d\\d ' failed
      FROM lines""";
  private static final String REQUESTS_OF_RELEASE_03 =
      """
      SELECT timestamp(line.time) time, line.host,
        '/' || regexp_extract(line.endpoint, '^/([^/?]+/)') section,
        line.status BETWEEN 500 AND 599 failed
      FROM lines WHERE line IS NOT NULL""";
  private static final String HEALTH =
      """
      SELECT window.start, section, count(*) requests, count_if(failed) failures
      FROM arriving WATERMARK time DELAY OF INTERVAL 300 SECONDS
      GROUP BY window(time, '10 minutes'), section""";
  private static final String RINGS = "requests >= 5 AND 2 * failures > requests";

  private static final String NULL_FOR_NONE = "sum(if(failed, 1, NULL))";

  private Player player;

  @Override
  List<Attempts> clauses(Judge log) {
    replay(log);
    return List.of(totals(), health(), alarms(), storedAlarms(), visits());
  }

  /** Later exercises start from the right results of earlier ones, as follow-through marks do. */
  private void replay(Judge log) {
    player = Replayed.of(log.requests()).player();
    requestsIn(session().readStream().text(player.inbox())).createOrReplaceTempView("arriving");
    ((Dataset<?>) log.expected("10b").rightResult()).createOrReplaceTempView("health");
  }

  private static Dataset<Row> requestsIn(Dataset<Row> lines) {
    lines.withColumn("line", parseLogLine(col("value"))).createOrReplaceTempView("lines");
    return session().sql(REQUESTS);
  }

  private Attempts totals() {
    return Attempts.table(
            "10a",
            "SELECT section, count(*) requests, count_if(failed) failures FROM arriving GROUP BY 1")
        .right(
            "SELECT sum(int(failed)) failures, count(1) requests, section FROM arriving GROUP BY 3")
        .wrong("count", "count_if", "count", "count counts false too")
        .wrong("null for none", "count_if(failed)", NULL_FOR_NONE, "null where 0 belongs")
        .wrong("sections that failed", "BY 1", "BY 1 HAVING failures > 0", "keeps its row")
        .wrong("failed only", "GROUP", "WHERE failed GROUP", "all the section's requests")
        .wrong("each host", "BY 1", "BY 1, host", "too many rows")
        .wrong(
            "a batch",
            spark ->
                requestsIn(spark.read().text(player.inbox()))
                    .groupBy("section")
                    .agg(expr("count(*) requests"), expr("count_if(failed) failures")),
            "That is no stream.");
  }

  private static Attempts health() {
    return Attempts.table("10b", HEALTH)
        .right(
            spark ->
                spark
                    .table("arriving")
                    .withWatermark("time", "5 minutes")
                    .groupBy(col("section"), expr("window(time, '600 seconds')").as("w"))
                    .agg(expr("count_if(failed) failures"), expr("count(host) requests"))
                    .withColumn("start", col("w.start")))
        .wrong("a second less", "300", "299", "closes windows too soon")
        .wrong("a second more", "300", "301", "5 minutes")
        .wrong("short windows", "10 minutes", "5 minutes", "windows of 10 minutes")
        .wrong(
            "windows that failed",
            "'), section",
            "'), section HAVING failures > 0",
            "keeps its row")
        .wrong("count", "count_if", "count", "count counts false too")
        .wrong("null for none", "count_if(failed)", NULL_FOR_NONE, "null where 0 belongs")
        .wrong("the window's end", "window.start", "window.end start", "the window's start")
        .wrong(
            "all sections together",
            spark ->
                spark.sql(
                    HEALTH.replace("'), section", "')").replace("section", "min(section) section")),
            "each section");
  }

  private static Attempts alarms() {
    return Attempts.table("10c", "SELECT * FROM health WHERE " + RINGS)
        .right(spark -> spark.sql(HEALTH).filter("failures / requests > 0.5 AND requests > 4"))
        .wrong("any number", "requests >= 5 AND", "", "at least 5 requests, failed or not")
        .wrong("six requests", ">= 5", "> 5", "exactly 5 are enough")
        .wrong("five failures", "requests >= 5", "failures >= 5", "failed or not")
        .wrong("four requests", ">= 5", ">= 4", "at least 5")
        .wrong("half", "> requests", ">= requests", "exactly half is not enough")
        .wrong("51%", "2 * failures > requests", "failures / requests >= 0.51", "more than half")
        .wrong("any share", "AND 2 * failures > requests", "", "more than half");
  }

  private Attempts storedAlarms() {
    return Attempts.inJava("10d")
        .right(spark -> toTheOutbox(spark.sql(HEALTH).filter(RINGS)))
        .right(
            spark -> batchByBatch(rightAlarms()).option("checkpointLocation", player.checkpoint()))
        .right(
            spark ->
                toTheOutbox(rightAlarms().selectExpr("*", "date_format(start, 'HH:mm') clock"))
                    .partitionBy("section", "start", "clock")
                    .queryName("alarms")
                    .trigger(Trigger.ProcessingTime("1 hour"))
                    .option("compression", "gzip"))
        .wrong("all windows", spark -> toTheOutbox(spark.table("health")), "not healthStream")
        .wrong(
            "all windows, with a mistake of their own",
            spark ->
                toTheOutbox(
                    spark
                        .table("health")
                        .withColumn("failures", expr("nullif(failures, 0)"))
                        .filter("requests < 100")),
            "not healthStream")
        .wrong(
            "a wrong alarmStream",
            spark -> toTheOutbox(spark.table("health").filter("requests >= 5")),
            "more than half must fail")
        .wrong(
            "no alarms",
            spark -> toTheOutbox(rightAlarms().filter("requests < 0")).partitionBy("section"),
            "too few rows")
        .wrong("the stream itself", spark -> rightAlarms(), "That is no writer.");
  }

  private static Attempts visits() {
    String session = "session_window(time, '30 minutes')";
    String visits =
        """
        SELECT host, min(time) first_seen, max(time) last_seen, count(*) requests
        FROM arriving GROUP BY %s, host"""
            .formatted(session);
    return Attempts.table("10e", visits)
        .right(
            """
            SELECT host, session_window.start first_seen,
              session_window.end - INTERVAL 30 MINUTES last_seen, count(1) requests
            FROM arriving GROUP BY session_window(time, '1800 seconds'), host""")
        .wrong("a second less", "30 minutes", "1799 seconds", "exactly 30 minutes")
        .wrong("a second more", "30 minutes", "1801 seconds", "a second more")
        .wrong("the session's end", "max(time)", "session_window.end", "not the session's end")
        .wrong("not failed", "GROUP", "WHERE NOT failed GROUP", "Every request counts")
        .wrong("different times", "count(*)", "size(collect_set(time))", "requests is wrong")
        .wrong("fixed windows", "session_window", "window", "no gap")
        .wrong(
            "of each section",
            spark ->
                spark.sql(visits.replace(", host", ", section").replace("host", "min(host) host")),
            "one host's");
  }

  @Test
  void whatSparkOrTheReplayCannotRunIsAnError() {
    Judge log = TestLogs.story(2, SEED);
    replay(log);
    Dataset<Row> noWatermark = session().sql(HEALTH.replaceAll("WATERMARK.*", ""));
    assertThatThrownBy(() -> log.verdict("10b", noWatermark)).hasMessageContaining("watermark");
    assertRefused(log, batchByBatch(rightAlarms()), "no checkpoint");
    assertRefused(
        log,
        toTheOutbox(rightAlarms()).option("checkpointLocation", Scratch.newFolder()),
        "no checkpoint");
    assertRefused(log, toTheOutbox(rightAlarms()).format("json"), "no Parquet file");
    assertRefused(
        log, toTheOutbox(rightAlarms()).option("path", player.outbox() + "-2"), "wrote nothing");
  }

  @Test
  void theNotebookAndThatOfRelease03ReadOddLinesAsTheKeyDoes() {
    Replayed replay = Replayed.of(new Requests(oddRequests()::forEach));
    List<String> wanted = new ArrayList<>();
    replay
        .requests()
        .forEach(
            r ->
                wanted.add(
                    String.join(
                        " ",
                        text(r.second()),
                        r.host(),
                        r.section(),
                        "" + (r.status() / 100 == 5))));
    assertThat(wanted).hasSize(oddRequests().size() + Drill.startingAt(0).size());

    Dataset<Row> today = requestsIn(session().read().text(replay.player().inbox()));
    for (Dataset<Row> requests : List.of(today, session().sql(REQUESTS_OF_RELEASE_03))) {
      Dataset<Row> rows = requests.selectExpr("concat_ws(' ', time, host, section, failed)");
      assertThat(rows.as(Encoders.STRING()).collectAsList())
          .containsExactlyInAnyOrderElementsOf(wanted);
    }
  }

  private static List<Request> oddRequests() {
    long second = 20_000 * Request.DAY;
    Stream<String> hosts =
        Stream.of(
            "",
            "-",
            "::1",
            "[::1]",
            "[::1]:80",
            "1.2.3.4:80",
            "a.example:443",
            "a, b",
            "#",
            "{",
            "unix:",
            ":80",
            "a:1:2",
            "::ffff:1.2.3.4:80");
    Stream<String> paths =
        Stream.of(
            "",
            "*",
            "-",
            "/",
            "//",
            "//a/",
            "/a",
            "/a/",
            "a/b/",
            "/a?b/",
            "/a/?b/",
            "/a#b/",
            "/%2F/",
            "HTTP/1.1",
            "http://a/b/",
            "/a b/ HTTP",
            "/a\" 503 -/",
            "/\\x22/",
            "/[a]/",
            "/\u00e9\u00a0\u0085\u2028/",
            "/\ud83d\ude00/",
            "/\ud83d/",
            "/\ufeff\ufffd/",
            "/" + "a".repeat(100_000) + "/");
    return Stream.of(
            hosts.map(host -> new Request(host, "/a/", 500, second)),
            paths.map(path -> new Request("h", path, 200, second)),
            Stream.of(0, 5, 50, 499, 599, 600, 999)
                .map(status -> new Request("h", "/a/", status, second)))
        .flatMap(requests -> requests)
        .toList();
  }

  private static void assertRefused(Judge log, DataStreamWriter<Row> writer, String words) {
    assertThatThrownBy(() -> log.verdict("10d", writer)).hasMessageContaining(words);
  }

  private static Dataset<Row> rightAlarms() {
    return session().table("health").filter(RINGS);
  }

  private DataStreamWriter<Row> toTheOutbox(Dataset<Row> stream) {
    return stream
        .writeStream()
        .format("parquet")
        .option("path", player.outbox())
        .option("checkpointLocation", player.checkpoint());
  }

  private DataStreamWriter<Row> batchByBatch(Dataset<Row> stream) {
    String outbox = player.outbox();
    VoidFunction2<Dataset<Row>, Long> append =
        (batch, id) -> batch.write().mode("append").parquet(outbox);
    return stream.writeStream().foreachBatch(append);
  }
}
