package weblog.plan.spi;

import static org.apache.spark.sql.functions.broadcast;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.countDistinct;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weblog.plan.spi.Box.Exit.Kind;

@Tag("spark")
class QueryRunTest {
  private static final String ADAPTIVE = "spark.sql.adaptive.enabled";

  private static SparkSession spark;

  /** 30,000 cached rows in 3 partitions. Nine in ten have the key 0, the others 1 to 10. */
  private static Dataset<Row> table;

  /** The session that other tests share has no UI, and a JVM can have only one. */
  @BeforeAll
  static void startWithTheUi() {
    SparkSession.getDefaultSession().foreach(QueryRunTest::stop);
    spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", true)
            .config("spark.ui.port", 0)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", 5)
            .config("spark.shuffle.spill.numElementsForceSpillThreshold", 50_000)
            .getOrCreate();
    table =
        spark
            .range(0, 30_000, 1, 3)
            .selectExpr("id", "if(id % 10 > 0, 0, id % 100 div 10 + 1) AS key")
            .cache();
    table.count();
  }

  private static boolean stop(SparkSession session) {
    session.stop();
    return true;
  }

  @AfterAll
  static void stopIt() {
    spark.stop();
  }

  @BeforeEach
  void planOnce() {
    spark.conf().set(ADAPTIVE, false);
  }

  private static List<Kind> exits(QueryRun run) {
    return run.last().withInputs().map(box -> box.exit().kind()).toList();
  }

  private static List<String> steps(Box box) {
    return box.steps().stream().map(Box.Step::name).toList();
  }

  /** Spark cannot tell the size of this table. */
  private static Dataset<Row> names() {
    Dataset<String> lines = spark.createDataset(List.of("0,a", "1,b"), Encoders.STRING());
    return spark.read().schema("key LONG, name STRING").csv(lines);
  }

  private static JsonNode fromTheUi(String path) throws IOException {
    int port = URI.create(spark.sparkContext().uiWebUrl().get()).getPort();
    String application = spark.sparkContext().applicationId();
    URI uri = URI.create("http://127.0.0.1:" + port + "/api/v1/applications/" + application + path);
    try (InputStream reply = uri.toURL().openStream()) {
      return new ObjectMapper().readTree(reply);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theStagesAndTheirFiguresAreThoseOfTheSparkUi(boolean adaptive, @TempDir Path folder)
      throws IOException, TimeoutException {
    spark.conf().set(ADAPTIVE, adaptive);
    table.write().mode("overwrite").parquet(folder.toString());
    Dataset<Row> stored = spark.read().parquet(folder.toString());
    Dataset<Row> query =
        stored.join(table.groupBy("key").count(), "key").repartition(col("key")).orderBy("id");
    spark.sparkContext().listenerBus().waitUntilEmpty();
    List<String> before = fromTheUi("/stages?status=complete").findValuesAsText("stageId");

    QueryRun run = QueryRun.of(query);

    spark.sparkContext().listenerBus().waitUntilEmpty();
    List<String> ran = fromTheUi("/stages?status=complete").findValuesAsText("stageId");
    ran.removeAll(before);
    assertThat(run.stages())
        .hasSizeGreaterThan(3)
        .extracting(stage -> String.valueOf(stage.id()))
        .containsExactlyInAnyOrderElementsOf(ran);
    assertThat(run.others()).isEmpty();
    assertThat(run.rows()).isEqualTo(30_000);
    for (Box box : run.last().withInputs().toList()) {
      for (StageFigures stage : box.allStages().toList()) {
        assertAgreesWithTheUi(stage, steps(box).contains("InMemoryTableScan"));
      }
    }
  }

  private static void assertAgreesWithTheUi(StageFigures ours, boolean readsCache)
      throws IOException {
    JsonNode ui = fromTheUi("/stages/" + ours.id() + "/0");
    assertThat(ours.tasks()).isEqualTo(ui.get("numCompleteTasks").asInt());
    assertThat(ours.shuffleRows()).isEqualTo(ui.get("shuffleWriteRecords").asLong());
    assertThat(ours.shuffleBytes()).isEqualTo(ui.get("shuffleWriteBytes").asLong());
    // For a cache the UI's stages count batches, not rows.
    long rowsIn = ui.get("inputRecords").asLong() + ui.get("shuffleReadRecords").asLong();
    assertThat(ours.rowsIn().total()).isEqualTo(readsCache ? 30_000 : rowsIn);

    double[] millis =
        fromTheUi("/stages/" + ours.id() + "/0/taskList")
            .valueStream()
            .mapToDouble(task -> task.at("/taskMetrics/executorRunTime").asDouble())
            .toArray();
    assertThat(ours.millis().median()).isEqualTo((long) StatUtils.percentile(millis, 50));
    assertThat(ours.millis().most()).isEqualTo((long) StatUtils.max(millis));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCountByGroupIsTwoBoxesCutOffAtTheCacheHoweverOftenItRuns(boolean adaptive) {
    spark.conf().set(ADAPTIVE, adaptive);
    Dataset<Row> counts = table.groupBy("key").count();
    counts.collectAsList();
    QueryRun run = QueryRun.of(counts);
    assertThat(exits(run)).containsExactly(Kind.SHUFFLE, Kind.RESULT);
    Box first = run.last().inputs().get(0);
    assertThat(steps(first)).containsExactly("InMemoryTableScan", "HashAggregate");
    assertThat(first.steps()).extracting(Box.Step::rows).containsExactly(30_000L, 33L);
    assertThat(RunText.of(run))
        .startsWith("2 stages, ")
        .contains(
            "in: 30,000 rows", "out: 33 rows", "by key, into 5 partitions", "Result: 11 rows");
  }

  @Test
  void skewShowsInTheLargestTask() {
    StageFigures stage = QueryRun.of(table.repartition(col("key"))).last().stages().get(0);
    assertThat(stage.rowsIn().most()).isGreaterThanOrEqualTo(27_000);
    assertThat(stage.rowsIn().median()).isLessThan(3_000);
  }

  @Test
  void aSkewedJoinShowsHowAdaptiveExecutionSplitsIt() {
    SparkSession own = spark.newSession();
    own.conf().set("spark.sql.autoBroadcastJoinThreshold", -1);
    own.conf().set("spark.sql.adaptive.skewJoin.skewedPartitionThresholdInBytes", "1k");
    own.conf().set("spark.sql.adaptive.advisoryPartitionSizeInBytes", "1k");
    Dataset<Row> skewed = own.range(0, 30_000, 1, 3).selectExpr("id AS n", "id div 30000 AS id");
    QueryRun run = QueryRun.of(skewed.join(own.range(100), "id"));
    assertThat(RunText.of(run))
        .containsSubsequence(
            "AQEShuffleRead (left side)",
            "skewed",
            "splits 1 partition into 3",
            "SortMergeJoin(skew=true), 30,000 rows");
    assertThat(run.last().stages().get(0).rowsIn().most()).isBetween(10_000L, 10_100L);
  }

  @Test
  void aStageThatSpillsSaysHowMuch() throws IOException, TimeoutException {
    Dataset<Row> noise = spark.range(0, 120_000, 1, 2).selectExpr("xxhash64(id) AS n");
    QueryRun run = QueryRun.of(noise.union(table.select("id")).sortWithinPartitions("n"));
    StageFigures stage = run.last().stages().get(0);
    spark.sparkContext().listenerBus().waitUntilEmpty();
    long bytes = fromTheUi("/stages/" + stage.id() + "/0").get("diskBytesSpilled").asLong();
    // Two tasks each spill 50,000 numbers that cannot be compressed, with their keys.
    assertThat(bytes).isBetween(100_000L * 8, 100_000L * 28);
    String size = Wording.bytes(bytes);
    for (String shown : List.of(RunText.of(run), RunHtml.of(run))) {
      assertThat(shown).contains(size + " spilled.", "spill: " + size + " to disk, by 2 tasks");
    }
    assertThat(RunText.of(QueryRun.of(table.orderBy("id")))).doesNotContain("spill");
  }

  @Test
  void filesAndCachesShowTheirRowsAndNoBytes(@TempDir Path folder) {
    table.coalesce(1).write().mode("overwrite").partitionBy("key").parquet(folder.toString());
    Dataset<Row> stored = spark.read().parquet(folder.toString());
    assertThat(RunText.of(QueryRun.of(stored.filter("key > 7"))))
        .contains("selects 3 of 11 files", "in: 900 rows\n");
    assertThat(RunText.of(QueryRun.of(table.select("key")))).contains("in: 30,000 rows\n");
  }

  @Test
  void theRowsInAreRightWhereATaskStopsEarlyOrFindsPartOfACache() {
    assertThat(rowsIn(table.repartition(2).limit(3))).isEqualTo(3);

    Dataset<Long> half = spark.range(0, 1000, 1, 2).cache();
    half.first();
    assertThat(rowsIn(half)).isEqualTo(1000);
    half.unpersist(true);
  }

  private static long rowsIn(Dataset<?> df) {
    return QueryRun.of(df).last().stages().get(0).rowsIn().total();
  }

  @Test
  void aShuffleCountsThoughThePlanHasNoExchange() {
    assertThat(RunText.of(QueryRun.of(table.orderBy("id").limit(20_000))))
        .startsWith("2 stages, 4 tasks, 1 shuffle, ");
  }

  @Test
  void aStageOutsideTheFinalPlanShowsOnlyWhatItWrote() {
    spark.conf().set(ADAPTIVE, true);
    QueryRun run = QueryRun.of(table.filter("id % 2 = 2").groupBy("key").count());
    assertThat(RunText.of(run)).endsWith(": 3 tasks; out: 0 rows, 0 bytes");
  }

  @Test
  void aPartitionThatIsMadeAgainCountsOnce() {
    var task = new RecordedStage.Task(0, 0, 0, 0, 0, Map.of(7L, 100L));
    var first = new RecordedStage(1, 0, Map.of(0, task, 1, task));
    var again = new RecordedStage(2, 0, Map.of(1, task));
    assertThat(RecordedStage.sum(List.of(first, again), Set.of(7L))).isEqualTo(200);
  }

  @Test
  void eachKindOfJoinHasItsPicture() {
    Dataset<Row> joined = table.join(names(), "key", "left");
    QueryRun merged = QueryRun.of(joined);
    assertThat(exits(merged)).containsExactly(Kind.SHUFFLE, Kind.SHUFFLE, Kind.RESULT);
    assertThat(steps(merged.last()))
        .containsSubsequence("Sort (left side)", "Sort (right side)", "SortMergeJoin");

    QueryRun hinted = QueryRun.of(table.join(broadcast(names()), "key", "left"));
    assertThat(exits(hinted)).containsExactly(Kind.BROADCAST, Kind.RESULT);

    spark.conf().set(ADAPTIVE, true);
    QueryRun replanned = QueryRun.of(joined);
    assertThat(exits(replanned)).contains(Kind.BROADCAST);
    assertThat(steps(replanned.last())).contains("BroadcastHashJoin");
    for (QueryRun run : List.of(merged, hinted, replanned)) {
      assertThat(run.last().withInputs()).allMatch(box -> box.stages().size() == 1);
      assertThat(run.others()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theRunThatFillsACacheShowsHowAndTheNextDoesNot(boolean adaptive) {
    spark.conf().set(ADAPTIVE, adaptive);
    Dataset<Row> counts = spark.range(0, 1000, 1, 2).groupBy(col("id").mod(7)).count().cache();
    QueryRun filling = QueryRun.of(counts.filter("count > 0"));
    assertThat(filling.shuffles()).isEqualTo(1);
    assertThat(filling.others()).isEmpty();
    assertThat(RunText.of(filling)).contains("Range, 1,000 rows", "in: 14 rows");

    QueryRun reading = QueryRun.of(counts.filter("count > 0"));
    assertThat(exits(reading)).containsExactly(Kind.RESULT);
    assertThat(RunText.of(reading)).contains("in: 7 rows").doesNotContain("Range");
    counts.unpersist(true);
  }

  @Test
  void aSortsSamplingIsNotCountedIntoItsSteps() {
    Box first = QueryRun.of(table.orderBy("key")).last().inputs().get(0);
    assertThat(first.samplings()).hasSize(1);
    assertThat(first.steps().get(0).rows()).isEqualTo(30_000);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oddPlansPlaceEachStageOnce(boolean adaptive) {
    spark.conf().set(ADAPTIVE, adaptive);
    table.createOrReplaceTempView("t");
    String counts = "(SELECT key, count(*) AS n FROM t GROUP BY key)";
    for (String sql :
        List.of(
            "SELECT 1",
            "SELECT id, id FROM t LIMIT 3",
            "SELECT * FROM t ORDER BY key LIMIT 20000",
            "SELECT key FROM t WHERE id < 0 GROUP BY key",
            "SELECT * FROM t WHERE id > (SELECT avg(id) FROM t)",
            "SELECT * FROM " + counts + " UNION ALL " + counts)) {
      QueryRun run = QueryRun.of(spark.sql(sql));
      assertThat(run.rows()).as(sql).isEqualTo(spark.sql(sql).count());
      assertThat(run.stages()).as(sql).extracting(StageFigures::id).doesNotHaveDuplicates();
      assertThat(RunHtml.of(run)).as(sql).contains("Result");
      if (!adaptive) {
        assertThat(run.others()).as(sql).isEmpty();
      }
    }
  }

  @Test
  void theJobsOfOtherThreadsAreLeftOut() {
    // The query's one task runs a job on another thread, and waits for its end.
    FilterFunction<Long> waits =
        id -> CompletableFuture.supplyAsync(() -> spark.range(10).count()).join() == 10;
    QueryRun run = QueryRun.of(spark.range(0, 1, 1, 1).filter(waits));
    assertThat(run.rows()).isEqualTo(1);
    assertThat(run.stages()).hasSize(1);
  }

  @Test
  void textInAQueryStaysText() {
    String hostile = "<img src=x>$a$\033 page#12";
    QueryRun run = QueryRun.of(table.select(lit(hostile).as("<b>"), col("id")).distinct());
    assertThat(RunHtml.of(run)).contains("&lt;img src=x&gt;").doesNotContain("<img", "$", "\033");
    assertThat(RunText.of(run)).contains("<img src=x>$a$\\x1b page#12");
  }

  @Test
  void columnsAreNamedWithoutTheirIds() {
    Dataset<Row> top = table.groupBy("key").agg(countDistinct("id").as("ids")).orderBy("ids");
    assertThat(RunText.of(QueryRun.of(top.limit(3))))
        .contains("count(distinct id)", "the first 3, by ids")
        .doesNotContain("#");
  }

  @Test
  void aQueryThatFailsLeavesNoListenerOrTag() {
    int listeners = spark.sparkContext().listenerBus().listeners().size();
    assertThatThrownBy(() -> QueryRun.of(table.selectExpr("raise_error('no luck')")))
        .hasMessageContaining("no luck");
    assertThat(spark.sparkContext().listenerBus().listeners()).hasSize(listeners);
    assertThat(spark.sparkContext().getJobTags().isEmpty()).isTrue();
  }

  @Test
  void aStreamIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> QueryRun.of(spark.readStream().format("rate").load()))
        .withMessageContaining("this is a stream");
  }
}
