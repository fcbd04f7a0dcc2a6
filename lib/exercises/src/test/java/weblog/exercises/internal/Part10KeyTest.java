package weblog.exercises.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weblog.spark.LogFunctions.parseLogLine;
import static weblog.testing.LabSpark.session;

import java.util.List;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.junit.jupiter.api.Test;
import weblog.Scratch;
import weblog.stream.internal.Player;

/** The drill in each replay puts the clauses to the test, so all these answers are real streams. */
class Part10KeyTest extends ClauseTests {
  private static final String REQUESTS =
      """
      SELECT timestamp(line.time) time, line.host, line.status BETWEEN 500 AND 599 failed,
        '/' || regexp_extract(line.endpoint, '^/([^/?]+/)') section
      FROM parsed WHERE line IS NOT NULL""";
  private static final String HEALTH =
      """
      SELECT window.start, section, count(*) requests, count_if(failed) failures
      FROM arriving WATERMARK time DELAY OF INTERVAL 300 SECONDS
      GROUP BY window(time, '10 minutes'), section""";
  private static final String RINGS = "requests >= 5 AND 2 * failures > requests";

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
    lines.select(parseLogLine(col("value")).as("line")).createOrReplaceTempView("parsed");
    return session().sql(REQUESTS);
  }

  private Attempts totals() {
    return Attempts.table(
            "10a",
            "SELECT section, count(*) requests, count_if(failed) failures FROM arriving GROUP BY 1")
        .right(
            "SELECT sum(int(failed)) failures, count(1) requests, section FROM arriving GROUP BY 3")
        .wrong("count", "count_if", "count", "count counts false too")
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
        .wrong("all windows", spark -> toTheOutbox(spark.table("health")), "not healthStream")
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
        log, toTheOutbox(rightAlarms()).option("path", player.outbox() + "-2"), "no Parquet file");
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
