package weblog.exercises.internal;

import static org.apache.spark.sql.functions.broadcast;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.udf;
import static org.assertj.core.api.Assertions.assertThat;
import static weblog.exercises.internal.Judge.PASSES;
import static weblog.exercises.internal.TestLogs.line;
import static weblog.testing.LabSpark.session;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Part 7's right and wrong plans, with adaptive execution off and, as on a cluster, on. */
@Tag("spark")
@ParameterizedClass
@ValueSource(booleans = {false, true})
class PlanRulesTest {
  private static final String ADAPTIVE = "spark.sql.adaptive.enabled";

  @TempDir static Path folder;

  private static Judge log;
  private static Dataset<Row> logs;
  private static String usualAdaptive;

  @Parameter boolean adaptive;

  @BeforeAll
  static void smallLog() throws IOException {
    usualAdaptive = session().conf().get(ADAPTIVE);
    log =
        TestLogs.of(
            folder.resolve("access.log"),
            List.of(
                line("a", "05:09:00:00", "/a/b.gif", 200),
                line("a", "05:10:00:00", "/", 304),
                line("b", "06:10:00:00", "/v1.2/notes", 404),
                line("b", "06:10:30:00", "/map.cgi?x=1.5", 302),
                line("c", "06:10:59:59", "/go?to=/b.html", 400),
                line("c", "06:11:00:00", "/a.tar.gz", 500),
                line("c", "07:10:00:00", "/a/b.gif", 200)));
    logs = log.logsDf();
    logs.createOrReplaceTempView("tuning");
    logs.withColumn("date", expr("date(time)")).write().partitionBy("date").parquet(parquet());
  }

  @BeforeEach
  void chooseHowToPlan() {
    session().conf().set(ADAPTIVE, adaptive);
  }

  @AfterAll
  static void restoreTheSession() {
    session().conf().set(ADAPTIVE, usualAdaptive);
  }

  private static String parquet() {
    return folder.resolve("parquet").toString();
  }

  private static void assertPasses(String id, Dataset<Row> result) {
    assertThat(log.verdict(id + ".plan", result)).isEqualTo(PASSES);
    assertThat(log.verdict(id, result)).isEqualTo(PASSES);
    // Running an adaptive plan rewrites it.
    result.collectAsList();
    assertThat(log.verdict(id + ".plan", result)).isEqualTo(PASSES);
  }

  private static void assertWrongPlan(String id, Dataset<Row> result, String... advice) {
    assertThat(log.verdict(id, result)).isEqualTo(PASSES);
    result.collectAsList();
    assertThat(log.verdict(id + ".plan", result)).contains(advice);
  }

  @Test
  void oneShuffleFewer() {
    Dataset<Row> hours = logs.withColumn("hour", expr("hour(time)"));
    Dataset<Row> onePass =
        hours.groupBy("hour").agg(expr("count(*) requests"), expr("count_if(status > 399) errors"));
    assertPasses("7a", onePass);
    assertPasses(
        "7a",
        session()
            .sql("SELECT hour(time), sum(1), sum(if(status < 400, 0, 1)) FROM tuning GROUP BY 1"));
    Dataset<Row> cached = onePass.select("errors", "hour", "requests").cache();
    assertPasses("7a", cached);
    cached.unpersist();

    Dataset<Row> errors = hours.filter("status >= 400").groupBy("hour").agg(expr("sum(1) errors"));
    Dataset<Row> requests = hours.groupBy("hour").agg(expr("count(*) requests"));
    Dataset<Row> twoPasses = requests.join(errors, "hour", "left").na().fill(0);
    assertWrongPlan("7a", twoPasses, "2 shuffles", "2 times");
    assertWrongPlan("7a", onePass.orderBy("hour"), "2 shuffles", "Sorting");
    assertWrongPlan("7a", twoPasses.select("*").cache(), "2 shuffles", "fills a cache");
    twoPasses.select("*").unpersist();
    assertWrongPlan(
        "7a",
        session().createDataFrame(twoPasses.collectAsList(), twoPasses.schema()),
        "does not start at the log");
  }

  private static Dataset<Row> countBy(String ending) {
    return logs.groupBy(expr(ending).as("ending")).count();
  }

  @Test
  void withoutTheUdf() {
    String name = "substring_index(substring_index(path, '?', 1), '/', -1)";
    assertPasses("7b", countBy("regexp_extract(path, '^[^?]*[.]([^./?]*)([?]|$)', 1)"));
    assertPasses(
        "7b",
        countBy(
            "if(contains(NAME, '.'), substring_index(NAME, '.', -1), '')".replace("NAME", name)));

    UDF1<String, String> ending = file -> file.replaceAll("^.*\\.|^[^.]*$", "");
    Dataset<Row> withUdf =
        logs.groupBy(udf(ending, DataTypes.StringType).apply(expr(name)).as("ending")).count();
    assertWrongPlan("7b", withUdf, "UDF");
    assertWrongPlan("7b", withUdf.select("*").cache(), "UDF");
    withUdf.select("*").unpersist();
    MapFunction<Row, String> lambda = row -> ending.call(row.getString(0));
    assertWrongPlan(
        "7b",
        logs.selectExpr(name).map(lambda, Encoders.STRING()).groupBy("value").count(),
        "lambda");
  }

  @Test
  void leavingTheRequestsWhereTheyAre() {
    List<String> csv =
        List.of("200,served", "304,served", "301,redirected", "302,redirected", "404,missing");
    Dataset<Row> names =
        session()
            .read()
            .schema("status INT, outcome STRING")
            .csv(session().createDataset(csv, Encoders.STRING()));
    Dataset<Row> joined = logs.join(broadcast(names), "status", "left");
    Dataset<Row> countedFirst =
        logs.groupBy("status").count().join(names, "status", "left").na().fill("other");
    assertPasses("7c", joined.na().fill("other").groupBy("outcome").count().orderBy("count"));
    assertPasses("7c", countedFirst.groupBy("outcome").sum("count"));

    assertWrongPlan(
        "7c",
        logs.join(names, "status", "left").na().fill("other").groupBy("outcome").count(),
        "shuffles every request");
    assertThat(log.verdict("7c.plan", names.join(broadcast(logs), "status", "left")))
        .contains("broadcasts the log");
  }

  private static Dataset<Row> statuses(Dataset<Row> df, String condition) {
    return df.filter(condition).groupBy("status").count();
  }

  @Test
  void oneDaysFiles() {
    Dataset<Row> stored = session().read().parquet(parquet());
    String hour = "date_trunc('hour', time) = '2024-03-06 10:00:00'";
    String pruned = hour + " AND date = '2024-03-06'";
    assertPasses("7d", statuses(stored, pruned));
    assertPasses("7d", statuses(stored, "day(date) = 6 AND hour(time) = 10"));
    assertPasses("7d", statuses(stored, hour + " AND date = (SELECT date('2024-03-06'))"));
    assertPasses(
        "7d",
        statuses(session().read().parquet(parquet() + "/date=2024-03-06"), "hour(time) = 10"));

    assertWrongPlan("7d", statuses(stored, hour), "more than one date", "PartitionFilters");
    assertWrongPlan("7d", statuses(stored, hour + " AND date >= '2024-03-06'"), "more than one");
    assertWrongPlan("7d", statuses(logs, hour), "Start from storedDf");
    assertWrongPlan("7d", statuses(stored.cache(), pruned), "unpersist");
    stored.unpersist();
  }
}
