package weblog.exercises.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.count_if;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.session_window;
import static org.apache.spark.sql.functions.window;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weblog.spark.LogFunctions.parseLogLine;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import weblog.Scratch;
import weblog.sample.SampleLog;
import weblog.stream.internal.Player;
import weblog.testing.LabSpark;

/** For each clause of part 10's tasks, a stream that lacks that clause alone; and right ones. */
@Tag("matrix")
class AlarmClausesTest {
  private static final String PASSES = "passes";
  private static final String RINGS = "requests >= 5 AND 2 * failures > requests";

  @Nested
  class OneSeed extends Clauses {
    OneSeed() {
      super(11);
    }
  }

  @Nested
  class AnotherSeed extends Clauses {
    AnotherSeed() {
      super(12);
    }
  }

  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  abstract static class Clauses {
    private final SparkSession spark = LabSpark.session();
    private final int seed;
    private Judge judge;
    private Player player;
    private Dataset<Row> requests;

    Clauses(int seed) {
      this.seed = seed;
    }

    @BeforeAll
    void replayAGradingLog(@TempDir Path folder) throws IOException {
      Path log = folder.resolve("grading.log");
      SampleLog.writeStoryWithDecoys(log, 40_000, seed, SampleLog.Format.COMMON);
      judge = Judge.of(spark, log);
      player = Player.of(LogPieces.of(judge.requests()::forEach).pieces());
      requests = requestsIn(spark.readStream().text(player.inbox()));
    }

    @Test
    void totals() {
      assertThat(judge.verdict("10a", totals(requests, count_if(col("failed"))))).isEqualTo(PASSES);
      assertThat(
              judge.verdict(
                  "10a",
                  sql(
                      "SELECT sum(int(failed)) failures, count(1) requests, section FROM arriving GROUP BY 3")))
          .isEqualTo(PASSES);

      assertThat(judge.verdict("10a", totals(requests, count("failed"))))
          .contains("count counts false too");
      assertThat(
              judge.verdict(
                  "10a", totals(requests, count_if(col("failed"))).filter("failures > 0")))
          .contains("keeps its row");
      assertThat(judge.verdict("10a", totals(requests.filter("failed"), count("*"))))
          .contains("all the section's requests");
      assertThat(
              judge.verdict(
                  "10a",
                  sql(
                      "SELECT section, count(1) requests, count_if(failed) failures FROM arriving GROUP BY section, host")))
          .contains("too many rows");
      Dataset<Row> batch = requestsIn(spark.read().text(player.inbox()));
      assertThat(judge.verdict("10a", totals(batch, count_if(col("failed")))))
          .startsWith("That is no stream.");
    }

    @Test
    void health() {
      assertThat(judge.verdict("10b", rightHealth())).isEqualTo(PASSES);
      Dataset<Row> other =
          requests
              .withWatermark("time", "300 seconds")
              .groupBy(col("section"), window(col("time"), "600 seconds").as("w"))
              .agg(count_if(col("failed")).as("failures"), count("host").as("requests"))
              .withColumn("start", col("w.start"));
      assertThat(judge.verdict("10b", other)).isEqualTo(PASSES);

      assertThat(judge.verdict("10b", health(requests, "299 seconds", "10 minutes")))
          .contains("closes windows too soon");
      assertThat(judge.verdict("10b", health(requests, "301 seconds", "10 minutes")))
          .contains("5 minutes");
      assertThat(judge.verdict("10b", health(requests, "5 minutes", "5 minutes")))
          .contains("windows of 10 minutes");
      assertThat(judge.verdict("10b", rightHealth().filter("failures > 0")))
          .contains("keeps its row");
      assertThat(
              judge.verdict(
                  "10b",
                  health(
                      requests.withColumn("failed", col("failed").isNotNull()),
                      "5 minutes",
                      "10 minutes")))
          .contains("count counts false too");
      assertThat(
              judge.verdict(
                  "10b",
                  sql(
                      "SELECT window.end start, section, count(1) requests, count_if(failed) failures FROM marked GROUP BY window(time, '10 minutes'), section")))
          .contains("the window's start");
      assertThat(
              judge.verdict(
                  "10b",
                  sql(
                      "SELECT window.start, min(section) section, count(1) requests, count_if(failed) failures FROM marked GROUP BY window(time, '10 minutes')")))
          .contains("each section");
      Dataset<Row> noWatermark =
          sql(
              "SELECT window.start, section, count(1) requests, count_if(failed) failures FROM arriving GROUP BY window(time, '10 minutes'), section");
      assertThatThrownBy(() -> judge.verdict("10b", noWatermark)).hasMessageContaining("watermark");
    }

    /** These start from the right result of 10b, as follow-through marks do. */
    @Test
    void alarms() {
      Dataset<?> health = (Dataset<?>) judge.expected("10b").rightResult();
      assertThat(judge.verdict("10c", health.filter(RINGS))).isEqualTo(PASSES);
      assertThat(
              judge.verdict(
                  "10c", rightHealth().filter("failures / requests > 0.5").filter("requests > 4")))
          .isEqualTo(PASSES);

      assertThat(judge.verdict("10c", health.filter("2 * failures > requests")))
          .contains("at least 5 requests, failed or not");
      assertThat(judge.verdict("10c", health.filter("requests > 5 AND 2 * failures > requests")))
          .contains("exactly 5 are enough");
      assertThat(judge.verdict("10c", health.filter("failures >= 5 AND 2 * failures > requests")))
          .contains("failed or not");
      assertThat(judge.verdict("10c", health.filter("requests >= 4 AND 2 * failures > requests")))
          .contains("at least 5");
      assertThat(judge.verdict("10c", health.filter("requests >= 5 AND 2 * failures >= requests")))
          .contains("exactly half is not enough");
      assertThat(
              judge.verdict("10c", health.filter("requests >= 5 AND failures / requests >= 0.51")))
          .contains("more than half");
      assertThat(judge.verdict("10c", health.filter("requests >= 5"))).contains("more than half");
    }

    @Test
    void storedAlarms() {
      assertThat(judge.verdict("10d", toTheOutbox(rightHealth().filter(RINGS)))).isEqualTo(PASSES);
      Dataset<?> alarms = (Dataset<?>) judge.expected("10c").rightResult();
      assertThat(
              judge.verdict(
                  "10d", batchByBatch(alarms).option("checkpointLocation", player.checkpoint())))
          .isEqualTo(PASSES);

      assertThatThrownBy(() -> judge.verdict("10d", batchByBatch(alarms)))
          .hasMessageContaining("no checkpoint");
      DataStreamWriter<?> elsewhere =
          toTheOutbox(alarms).option("checkpointLocation", Scratch.newFolder());
      assertThatThrownBy(() -> judge.verdict("10d", elsewhere))
          .hasMessageContaining("no checkpoint");
      assertThat(
              judge.verdict("10d", toTheOutbox((Dataset<?>) judge.expected("10b").rightResult())))
          .contains("not healthStream");
      assertThat(judge.verdict("10d", alarms)).startsWith("That is no writer.");
      assertThatThrownBy(() -> judge.verdict("10d", toTheOutbox(alarms).format("json")))
          .hasMessageContaining("no Parquet file");
      assertThatThrownBy(
              () ->
                  judge.verdict("10d", toTheOutbox(alarms).option("path", player.outbox() + "-2")))
          .hasMessageContaining("no Parquet file");
    }

    @Test
    void visits() {
      assertThat(judge.verdict("10e", visits(requests, "30 minutes", max("time"))))
          .isEqualTo(PASSES);
      assertThat(
              judge.verdict(
                  "10e",
                  sql(
                      "SELECT host, session_window.start first_seen, session_window.end - INTERVAL 30 MINUTES last_seen, count(1) requests FROM arriving GROUP BY session_window(time, '1800 seconds'), host")))
          .isEqualTo(PASSES);

      assertThat(judge.verdict("10e", visits(requests, "1799 seconds", max("time"))))
          .contains("exactly 30 minutes");
      assertThat(judge.verdict("10e", visits(requests, "1801 seconds", max("time"))))
          .contains("a second more");
      assertThat(judge.verdict("10e", visits(requests, "30 minutes", col("session_window.end"))))
          .contains("not the session's end");
      assertThat(
              judge.verdict(
                  "10e", visits(requests.filter("NOT failed"), "30 minutes", max("time"))))
          .contains("Every request counts");
      Dataset<Row> differentTimes =
          sql(
              """
          SELECT host, min(time) first_seen, max(time) last_seen, size(collect_set(time)) requests
          FROM arriving GROUP BY session_window(time, '30 minutes'), host""");
      assertThat(judge.verdict("10e", differentTimes)).contains("The column requests is wrong");
      assertThat(
              judge.verdict(
                  "10e",
                  sql(
                      "SELECT host, min(time) first_seen, max(time) last_seen, count(1) requests FROM arriving GROUP BY window(time, '30 minutes'), host")))
          .contains("no gap");
      assertThat(
              judge.verdict(
                  "10e",
                  sql(
                      "SELECT min(host) host, min(time) first_seen, max(time) last_seen, count(1) requests FROM arriving GROUP BY session_window(time, '30 minutes'), section")))
          .contains("one host's");
    }

    @Test
    void rightResultsPassTheirOwnChecks() {
      for (String id : new String[] {"10a", "10d", "10e"}) {
        assertThat(judge.verdict(id, judge.expected(id).rightResult())).as(id).isEqualTo(PASSES);
      }
    }

    private Dataset<Row> sql(String query) {
      requests.createOrReplaceTempView("arriving");
      requests.withWatermark("time", "5 minutes").createOrReplaceTempView("marked");
      return spark.sql(query);
    }

    private Dataset<Row> rightHealth() {
      return health(requests, "5 minutes", "10 minutes");
    }

    private DataStreamWriter<?> toTheOutbox(Dataset<?> stream) {
      return stream
          .writeStream()
          .format("parquet")
          .option("path", player.outbox())
          .option("checkpointLocation", player.checkpoint());
    }

    private DataStreamWriter<Row> batchByBatch(Dataset<?> stream) {
      String outbox = player.outbox();
      VoidFunction2<Dataset<Row>, Long> append =
          (batch, id) -> batch.write().mode("append").parquet(outbox);
      return stream.toDF().writeStream().foreachBatch(append);
    }

    private static Dataset<Row> requestsIn(Dataset<Row> lines) {
      return lines
          .select(parseLogLine(col("value")).as("line"))
          .filter("line IS NOT NULL")
          .selectExpr(
              "timestamp(line.time) time",
              "line.host",
              "'/' || regexp_extract(line.endpoint, '^/([^/?]+/)') section",
              "line.status BETWEEN 500 AND 599 failed");
    }

    private static Dataset<Row> totals(Dataset<Row> requests, Column failures) {
      return requests.groupBy("section").agg(count("*").as("requests"), failures.as("failures"));
    }

    private static Dataset<Row> health(Dataset<Row> requests, String watermark, String length) {
      return requests
          .withWatermark("time", watermark)
          .groupBy(window(col("time"), length), col("section"))
          .agg(count("*").as("requests"), count_if(col("failed")).as("failures"))
          .select("window.start", "section", "requests", "failures");
    }

    private static Dataset<Row> visits(Dataset<Row> requests, String gap, Column lastSeen) {
      return requests
          .groupBy(col("host"), session_window(col("time"), gap))
          .agg(min("time").as("first_seen"), lastSeen.as("last_seen"), count("*").as("requests"));
    }
  }
}
