package weblog.exercises.internal;

import static org.apache.spark.sql.functions.asc_nulls_last;
import static org.apache.spark.sql.functions.desc;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weblog.exercises.internal.Judge.PASSES;
import static weblog.testing.LabSpark.load;
import static weblog.testing.LabSpark.session;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weblog.check.Exercises;
import weblog.sample.SampleLog;
import weblog.spark.LogSnapshot;
import weblog.table.spi.LabTable;
import weblog.testing.Logs;

/** What holds for the checks of several parts. */
@Tag("spark")
class LabAnswerKeyTest {
  @TempDir Path folder;

  @Test
  void anUnknownIdIsRefusedAtOnce() {
    assertThatThrownBy(() -> Exercises.answer("7x")).hasMessageContaining("no answer \"7x\"");
  }

  @Test
  void anotherSeedChangesEachAnswer() throws IOException {
    assertAnswersDifferOn(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 5, 6})
  @Tag("matrix")
  void moreSeedsChangeEachAnswer(int seed) throws IOException {
    assertAnswersDifferOn(seed);
  }

  private void assertAnswersDifferOn(int seed) throws IOException {
    Path file = folder.resolve("other.log");
    SampleLog.writeStory(file, 40_000, seed, SampleLog.Format.COMMON);
    Requests other = Judge.of(session(), file).requests();
    Judge log = TestLogs.story(1, ClauseTests.SEED);
    String ids =
        "3h 4a 4a.table 4b 4c 4d.counts 4e 4f.averages"
            + " 5a 5b 5c 5d 5e 5f.counts 5g 5h 5i.counts 5j 6f 6g";
    for (String id : ids.split(" ", -1)) {
      Object result = log.expected(id).rightResult();
      Object rows = result instanceof Dataset<?> df ? df.collectAsList() : result;
      assertThat(log.verdict(id, rows)).as(id).isEqualTo(PASSES);
      assertThat(log.tasks().get(id).on(other).faultOf(rows)).as(id).isPresent();
    }
  }

  @Test
  void theGroupOfRequestsWithoutATimeMayBeKeptOrDropped() throws IOException {
    Path mixed = Files.createDirectory(folder.resolve("mixed"));
    SampleLog.writeStory(mixed.resolve("dated.log"), 2000, 1, SampleLog.Format.COMMON);
    Files.writeString(
        mixed.resolve("undated.log"),
        "#Fields: time c-ip cs-uri-stem sc-status\n" + "10:00:00 10.0.0.1 /a 404\n".repeat(50));
    Judge expected = Judge.of(session(), mixed);
    Dataset<Row> all = expected.logsDf();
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
              "5e.rows", byDay.orderBy(desc("day")),
              "5g", byDay.orderBy(desc("count")).limit(5),
              "5h", byHour.orderBy("hour"));
      assertThat(results)
          .allSatisfy(
              (id, result) -> assertThat(expected.verdict(id, result)).as(id).isEqualTo(PASSES));
    }
    Dataset<Row> invented = all.filter("status = 404").selectExpr("coalesce(day(time), 1) AS day");
    assertThat(expected.verdict("5e", invented.groupBy("day").count().orderBy("day")))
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

    Judge asLoaded =
        new Judge(
            requests, Requests.of(LogSnapshot.of(lines)), LabAnswerKey.tasks(new MarkingRules()));
    // Without its cache, the table reads the file again.
    for (int pass = 0; pass < 2; pass++) {
      assertThat(asLoaded.verdict("4b", requests.select("host").distinct().count()))
          .isEqualTo(PASSES);
      assertThat(asLoaded.verdict("5a.table", requests.filter("status = 404"))).isEqualTo(PASSES);
      requests.unpersist(true);
    }
    assertThat(Judge.of(session(), file).requests().count())
        .isEqualTo(asLoaded.requests().count() + 1);
  }

  @Test
  void aRealLog() {
    Judge real = Judge.of(session(), Logs.real("nasa/Aug95_first20000.log"));
    assertThat(real.verdict("4b", 1656)).isEqualTo(PASSES);
    assertThat(real.verdict("5a", 187)).isEqualTo(PASSES);
    assertThat(real.verdict("4e", List.of(List.of(1, 20_000.0 / 1656)))).isEqualTo(PASSES);
  }

  @Test
  void theRightResultPassesItsOwnCheck() throws IOException {
    SampleLog.writeStory(folder.resolve("story.log"), 4000, 1, SampleLog.Format.COMMON);
    Judge log = Judge.of(session(), folder.resolve("story.log"));
    String ids =
        "4a.table 4c.pairs.table 4c.distinct.table 4c 4d.days 4e 4f.averages 5b 5e 5h"
            + " 4c.rows 4c.order 8a 8b.named 8d 9a 9b.met 9d 10a 10d 10e";
    for (String id : ids.split(" ", -1)) {
      assertThat(log.verdict(id, log.expected(id).rightResult())).as(id).isEqualTo(PASSES);
    }
  }
}
