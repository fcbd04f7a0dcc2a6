package weblog.exercises.internal;

import static org.apache.spark.sql.functions.asc_nulls_last;
import static org.apache.spark.sql.functions.desc;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static weblog.check.Test.assertCached;
import static weblog.testing.LabSpark.load;
import static weblog.testing.LabSpark.session;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weblog.check.spi.Fault;
import weblog.sample.SampleLog;
import weblog.spark.LogSnapshot;
import weblog.table.spi.LabTable;
import weblog.testing.Logs;
import weblog.testing.Printed;

/** The expected answers beside the same worked out in SQL, and wrong answers that must fail. */
class ClassicTasksTest {
  private static final String NOT_FOUND = " FROM logs WHERE status = 404 GROUP BY 1 ORDER BY ";
  private static final String DAYS = " FROM logs GROUP BY day(time) ORDER BY day(time)";

  @TempDir static Path folder;

  private static Judge judge;
  private static Dataset<Row> logs;

  @BeforeAll
  static void sample() throws IOException {
    judge = judge(1);
    logs = LabTable.load(load(folder.resolve("1.log"))).requests();
    logs.createOrReplaceTempView("logs");
  }

  private static Judge judge(int seed) throws IOException {
    Path file = folder.resolve(seed + ".log");
    SampleLog.writeStory(file, 40_000, seed, SampleLog.Format.COMMON);
    return Judge.of(session(), file);
  }

  private static String fault(Judge dataset, String id, Object result) {
    return dataset.fault(id, result).orElse(null);
  }

  private static List<Object> column(String sql) {
    return session().sql(sql).collectAsList().stream().map(row -> row.get(0)).toList();
  }

  private static Map<String, Object> bySql() {
    Map<String, String> tables = new HashMap<>();
    tables.put(
        "4a",
        "SELECT path, count(*) FROM logs WHERE status <> 200 GROUP BY 1 ORDER BY 2 DESC LIMIT 10");
    tables.put("4c", "SELECT day(time), count(DISTINCT host)" + DAYS);
    tables.put("4e", "SELECT day(time), count(*) / count(DISTINCT host)" + DAYS);
    tables.put("5b", "SELECT path" + NOT_FOUND + "1 LIMIT 40");
    tables.put("5c", "SELECT path, count(*)" + NOT_FOUND + "2 DESC, 1 DESC LIMIT 20");
    tables.put("5d", "SELECT host, count(*)" + NOT_FOUND + "2 DESC, 1 LIMIT 25");
    tables.put("5e", "SELECT day(time), count(*)" + NOT_FOUND + "1");
    tables.put("5g", "SELECT day(time), count(*)" + NOT_FOUND + "2 DESC LIMIT 5");
    tables.put("5h", "SELECT hour(time), count(*)" + NOT_FOUND + "1");
    tables.put("3h", "SELECT status DIV 100, count(*) FROM logs GROUP BY 1 ORDER BY 1");
    tables.put("4a.table", "SELECT path, count(*) FROM logs WHERE status <> 200 GROUP BY 1");
    tables.put("5j", "SELECT day(time), 100 * count_if(status = 404) / count(*)" + DAYS);
    Map<String, Object> results = new LinkedHashMap<>();
    tables.forEach((id, sql) -> results.put(id, session().sql(sql).collectAsList()));
    results.put("6f", results.get("4a"));
    results.put("4b", column("SELECT count(DISTINCT host) FROM logs").get(0));
    results.put("6g", results.get("4b"));
    results.put("5a", column("SELECT count_if(status = 404) FROM logs").get(0));
    results.put("4d.counts", column("SELECT count(DISTINCT host)" + DAYS));
    results.put("4f.averages", column("SELECT count(*) DIV count(DISTINCT host)" + DAYS));
    results.put("5f.counts", column("SELECT count FROM (" + tables.get("5e") + ") t(day, count)"));
    results.put("5i.counts", column("SELECT count FROM (" + tables.get("5h") + ") t(hour, count)"));
    return results;
  }

  @Test
  void sqlGivesTheExpectedAnswersAndAnotherSeedChangesEachOfThem() throws IOException {
    Map<String, Object> results = bySql();
    assertThat(results)
        .allSatisfy((id, result) -> assertThat(fault(judge, id, result)).as(id).isNull());
    for (int seed = 2; seed <= 6; seed++) {
      Judge other = judge(seed);
      assertThat(results)
          .allSatisfy((id, result) -> assertThat(fault(other, id, result)).as(id).isNotNull());
    }
  }

  @Test
  void filteringTheEndpointInsteadOfTheStatusFails() {
    Dataset<Row> wrong =
        logs.filter("path <> '200'").groupBy("path").count().orderBy(desc("count")).limit(10);
    assertThat(fault(judge, "6f", wrong.collectAsList()))
        .contains("Only requests whose status is not 200");
  }

  @Test
  void neverSortingFails() {
    Dataset<Row> hosts =
        logs.selectExpr("host", "day(time) AS day").distinct().groupBy("day").count();
    Dataset<Row> errors =
        logs.filter("status = 404").selectExpr("day(time) AS day").groupBy("day").count();
    assertThat(fault(judge, "4c", hosts)).contains("wrong order");
    assertThat(fault(judge, "5e", errors)).contains("wrong order");
  }

  @Test
  void neverCachingFails() {
    Dataset<Row> notFound = logs.filter("status = 404");
    assertThat(Printed.by(() -> assertCached(notFound, "5a"))).contains("failed", "not cached");
    assertThat(Printed.by(() -> assertCached(notFound.cache(), "5a"))).contains("passed");
    assertThat(Printed.by(() -> assertCached(notFound.groupBy("host").count(), "5e")))
        .contains("not cached");
    notFound.unpersist();
  }

  @Test
  void pathsThatRepeatOrHadNo404Fail() {
    assertThat(
            fault(
                judge, "5b", logs.filter("status = 404").select("path").orderBy("path").limit(40)))
        .contains("more than once");
    assertThat(fault(judge, "5b", logs.select("path").distinct().limit(40))).contains("wrong");
  }

  @Test
  void theRightNumberOfRowsIsNotEnough() {
    Dataset<Row> notFound = logs.filter("status = 404");
    assertThat(fault(judge, "5a.table", notFound)).isNull();
    assertThat(fault(judge, "5a.table", notFound.selectExpr("day(time) AS day", "*"))).isNull();
    assertThat(fault(judge, "5a.table", notFound.select("path"))).contains("missing: host, status");
    assertThat(fault(judge, "5a.table", logs.limit((int) notFound.count())))
        .contains("another status");
    assertThat(fault(judge, "5a.table", notFound.limit(5))).contains("number of rows");

    Dataset<Row> not200 = logs.filter("status <> 200").select("path").distinct();
    assertThat(fault(judge, "4a.table", not200)).contains("columns");
    assertThat(fault(judge, "4a.table", not200.groupBy("path").count())).contains("count is wrong");

    Dataset<Row> pairs = logs.selectExpr("day(time) AS d", "host");
    assertThat(fault(judge, "4c.pairs.table", pairs)).isNull();
    assertThat(fault(judge, "4c.pairs.table", logs)).contains("columns");
    assertThat(fault(judge, "4c.distinct.table", pairs.distinct())).isNull();
    assertThat(fault(judge, "4c.distinct.table", pairs)).contains("just once");
    assertThat(fault(judge, "4c.pairs.table", logs.selectExpr("host", "dayofweek(time) AS day")))
        .contains("day of the month");
    assertThat(fault(judge, "4c.pairs.table", logs.selectExpr("path", "day(time) AS day")))
        .contains("hosts is wrong");
  }

  @Test
  void theGroupOfRequestsWithoutATimeMayBeKeptOrDropped() throws IOException {
    Path mixed = Files.createDirectory(folder.resolve("mixed"));
    SampleLog.writeStory(mixed.resolve("dated.log"), 2000, 1, SampleLog.Format.COMMON);
    Files.writeString(
        mixed.resolve("undated.log"),
        "#Fields: time c-ip cs-uri-stem sc-status\n" + "10:00:00 10.0.0.1 /a 404\n".repeat(50));
    Dataset<Row> lines = load(mixed);
    Judge expected = Judge.of(session(), mixed);
    Dataset<Row> all = LabTable.load(lines).requests();
    assertThat(all.filter("time IS NULL").count()).isEqualTo(50);

    for (Dataset<Row> requests : List.of(all, all.filter("time IS NOT NULL"))) {
      Dataset<Row> pairs = requests.selectExpr("host", "day(time) AS day");
      Dataset<Row> hosts = pairs.distinct().groupBy("day").count();
      Dataset<Row> errors = requests.filter("status = 404");
      Dataset<Row> byDay = errors.groupBy(expr("day(time) AS day")).count();
      Dataset<Row> byHour = errors.groupBy(expr("hour(time) AS hour")).count();
      Map<String, Object> results =
          Map.of(
              "4c.pairs", pairs.count(),
              "4c.distinct.table", pairs.distinct(),
              "4c", hosts.orderBy("day"),
              "4d.days", hosts.orderBy("day").select("day").as(Encoders.INT()).collectAsList(),
              "4d.counts", hosts.orderBy(asc_nulls_last("day")).select("count"),
              "5e", byDay.orderBy(asc_nulls_last("day")),
              "5g", byDay.orderBy(desc("count")).limit(5),
              "5h", byHour.orderBy("hour"));
      assertThat(results)
          .allSatisfy((id, result) -> assertThat(fault(expected, id, result)).as(id).isNull());
    }
    Dataset<Row> invented = all.filter("status = 404").selectExpr("coalesce(day(time), 1) AS day");
    assertThat(fault(expected, "5e", invented.groupBy("day").count().orderBy("day")))
        .contains("wrong");
  }

  @Test
  void rightAnswersPassOnALogThatGrowsAfterItWasLoaded() throws IOException {
    Path file = folder.resolve("growing.log");
    SampleLog.writeStory(file, 2000, 2, SampleLog.Format.COMMON);
    Dataset<Row> lines = load(file);
    Dataset<Row> requests = LabTable.load(lines).requests();
    Files.writeString(
        file,
        "new.example - - [31/Aug/2025:23:59:59 -0400] \"GET /new HTTP/1.1\" 404 -\n",
        StandardOpenOption.APPEND);

    Judge asLoaded = new Judge(requests, Requests.of(LogSnapshot.of(lines)), judge.tasks());
    // Without its cache, the table reads the file again.
    for (int pass = 0; pass < 2; pass++) {
      assertThat(fault(asLoaded, "4b", requests.select("host").distinct().count())).isNull();
      assertThat(fault(asLoaded, "5a.table", requests.filter("status = 404"))).isNull();
      requests.unpersist(true);
    }
    assertThat(Judge.of(session(), file).requests().count())
        .isEqualTo(asLoaded.requests().count() + 1);
  }

  @Test
  void aTableParsedByHandMustHoldEveryOrdinaryRequest() {
    Dataset<String> text = LabTable.text(load(folder.resolve("1.log")));
    Function<Object, String> fault =
        table -> LogTables.holdsEveryOrdinaryRequest(table, text).map(Fault::kind).orElse(null);
    assertThat(fault.apply(logs.filter("path <> ''"))).isNull();
    assertThat(fault.apply(logs.filter("status <> 503"))).contains("missing");
    assertThat(fault.apply(logs.withColumn("time", expr("time + INTERVAL 4 HOURS"))))
        .contains("read differently");
    assertThat(fault.apply(logs.withColumn("status", expr("string(status)")))).contains("types");
  }

  @Test
  void aRealLog() {
    Judge real = Judge.of(session(), Logs.real("nasa/Aug95_first20000.log"));
    assertThat(fault(real, "4b", 1656)).isNull();
    assertThat(fault(real, "5a", 187)).isNull();
    assertThat(fault(real, "4e", List.of(List.of(1, 20_000.0 / 1656)))).isNull();
  }

  @Test
  void aSlipIsShownWithARequestButOnlyInTheDetail() {
    Dataset<Row> onlyErrors = logs.filter("status >= 400").groupBy("path").count();
    Fault fault = judge.expected("4a.table").faultOf(onlyErrors).orElseThrow();
    assertThat(fault.kind()).contains("redirects and 304 too").doesNotContain("[");
    assertThat(fault.detail()).containsPattern("A request that shows it: .*, 304, ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "4a.table",
        "4c.pairs.table",
        "4c.distinct.table",
        "4c",
        "4d.days",
        "4e",
        "4f.averages",
        "5b",
        "5e",
        "5h",
        "8a",
        "8b.named",
        "8d",
        "9a",
        "9b.met",
        "9d"
      })
  void theRightResultPassesItsOwnCheck(String id) {
    assertThat(fault(judge, id, judge.expected(id).rightResult())).isNull();
  }
}
