package weblog.check;

import static org.apache.spark.sql.functions.desc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static weblog.check.Test.assertCached;
import static weblog.testing.LabSpark.load;
import static weblog.testing.LabSpark.session;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weblog.sample.SampleLog;
import weblog.spark.LogSnapshot;
import weblog.table.internal.LabTable;
import weblog.testing.Logs;
import weblog.testing.Printed;

/** The expected answers beside the same worked out in SQL, and wrong answers that must fail. */
class AnswersTest {
  private static final String NOT_FOUND = " FROM logs WHERE status = 404 GROUP BY 1 ORDER BY ";
  private static final String DAYS = " FROM logs GROUP BY day(time) ORDER BY day(time)";

  @TempDir static Path folder;

  private static Tally tally;
  private static Dataset<Row> logs;

  @BeforeAll
  static void sample() throws IOException {
    tally = tally(1);
    logs = LabTable.load(load(folder.resolve("1.log"))).requests();
    logs.createOrReplaceTempView("logs");
  }

  private static Tally tally(int seed) throws IOException {
    Path file = folder.resolve(seed + ".log");
    SampleLog.write(file, 100_000, seed, SampleLog.Format.COMMON);
    return Tally.of(LogSnapshot.of(load(file)));
  }

  private static String fault(Tally dataset, String id, Object result) {
    return Answers.of(id, () -> dataset)
        .expectation()
        .compare(result)
        .map(Expectation.Difference::kind)
        .orElse(null);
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
        .allSatisfy((id, result) -> assertThat(fault(tally, id, result)).as(id).isNull());
    for (int seed = 2; seed <= 6; seed++) {
      Tally other = tally(seed);
      assertThat(results)
          .allSatisfy((id, result) -> assertThat(fault(other, id, result)).as(id).isNotNull());
    }
  }

  @Test
  void filteringTheEndpointInsteadOfTheStatusFails() {
    Dataset<Row> wrong =
        logs.filter("path <> '200'").groupBy("path").count().orderBy(desc("count")).limit(10);
    assertThat(fault(tally, "6f", wrong.collectAsList())).isEqualTo("Some rows are wrong.");
  }

  @Test
  void neverSortingFails() {
    Dataset<Row> hosts =
        logs.selectExpr("host", "day(time) AS day").distinct().groupBy("day").count();
    Dataset<Row> errors =
        logs.filter("status = 404").selectExpr("day(time) AS day").groupBy("day").count();
    assertThat(fault(tally, "4c", hosts)).contains("wrong order");
    assertThat(fault(tally, "5e", errors)).contains("wrong order");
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
                tally, "5b", logs.filter("status = 404").select("path").orderBy("path").limit(40)))
        .contains("more than once");
    assertThat(fault(tally, "5b", logs.select("path").distinct().limit(40))).contains("wrong");
  }

  @Test
  void aRealLog() {
    Tally real = Tally.of(LogSnapshot.of(load(Logs.real("nasa/Aug95_first20000.log"))));
    assertThat(real.daysOfHost).hasSize(1656);
    assertThat(real.notFound).isEqualTo(187);
    assertThat(real.requestsPerHostByDay().get(1)).isCloseTo(20_000.0 / 1656, within(1e-12));
  }
}
