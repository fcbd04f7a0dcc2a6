package weblog.exercises.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weblog.exercises.internal.Judge.PASSES;
import static weblog.testing.LabSpark.session;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;
import weblog.display.Tables;

@Tag("spark")
class RecordedResultsTest {

  @TempDir Path folder;

  private RecordedResults on(String log) {
    return new RecordedResults(new MarkingRules(), folder.resolve("recorded.jsonl"), () -> log);
  }

  private void record(String answer, Object solution) {
    assertThat(on("first").recording(answer).faultOf(solution)).isEmpty();
  }

  private static String verdict(Object actual, Expected expected) {
    return expected
        .faultOf(actual)
        .map(fault -> "failed: " + fault.kind() + fault.detail())
        .orElse(PASSES);
  }

  private String inAnyOrder(String answer, Object actual) {
    return verdict(actual, on("first").expecting(answer, false));
  }

  /** As a handout has the file. */
  private void seal() throws IOException {
    Path file = folder.resolve("recorded.jsonl");
    Files.writeString(file, Files.readString(file).replaceAll("\"value\":.*,\"seal\"", "\"seal\""));
    assertThat(Files.readString(file)).doesNotContain("value", "original");
  }

  @Test
  void aSealKnowsItsTableByTheRulesOfAnyOther() throws IOException {
    String table = "SELECT * FROM VALUES ('ann', 0.12345D), ('bo', 3D) AS t(name, share)";
    Dataset<Row> df = session().sql(table);
    record("t", df);
    seal();
    Dataset<Row> turned = df.selectExpr("share - 1e-15 AS SHARE", "1", "name").orderBy("SHARE");
    assertThat(inAnyOrder("t", turned)).isEqualTo(PASSES);
    assertThat(inAnyOrder("t", df.collectAsList())).isEqualTo(PASSES);
    Expected ordered = on("first").expecting("t", true);
    assertThat(verdict(turned, ordered)).isEqualTo(PASSES);
    assertThat(verdict(df.orderBy(df.col("name").desc()), ordered)).contains("order is not");
    assertThat(inAnyOrder("t", df.selectExpr("name", "share * 1.00001"))).contains("Cannot tell");
    for (Object wrong :
        List.of(df.limit(1), df.union(df), df.selectExpr("name", "share * 1.01"), 3)) {
      assertThat(inAnyOrder("t", wrong)).contains("The result is wrong.").doesNotContain("ann");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void valuesOfEveryKindComeBack(boolean isSealed) throws IOException {
    List<Object> values =
        List.of(
            7L,
            5_000_000_000L,
            0.1 + 0.2,
            Double.NaN,
            "a\nb",
            true,
            LocalDate.of(2024, 3, 5),
            List.of(),
            Set.of("x", "y"),
            Map.of(1, List.of(2.5), 2, List.of()));
    for (int i = 0; i < values.size(); i++) {
      record("v" + i, values.get(i));
    }
    if (isSealed) {
      seal();
    }
    for (int i = 0; i < values.size(); i++) {
      assertThat(inAnyOrder("v" + i, values.get(i))).isEqualTo(PASSES);
      assertThat(inAnyOrder("v" + i, values.get((i + 1) % values.size()))).contains("failed");
    }
    assertThat(inAnyOrder("v0", 7)).isEqualTo(PASSES);
    assertThat(inAnyOrder("v2", 0.3)).isEqualTo(PASSES);
  }

  @Test
  void rowsComeInAnyOrderUnlessTheCheckAsksForTheSolutions() {
    record("rows", session().sql("VALUES (DATE'2024-03-05', 1.5), (NULL, 2) t(day, share)"));
    var reversed = session().sql("VALUES (2, NULL), (1.5, DATE'2024-03-05') t(share, day)");
    assertThat(inAnyOrder("rows", reversed)).isEqualTo(PASSES);
    assertThat(verdict(reversed, on("first").expecting("rows", true))).contains("wrong order");
    assertThat(inAnyOrder("rows", reversed.limit(1))).contains("too few");
    assertThat(inAnyOrder("rows", reversed.select("day"))).contains("not [day, share]");
    assertThat(inAnyOrder("rows", session().range(5000).selectExpr("id", "id")))
        .contains("Expected 2, got 5000");
  }

  @Test
  void onAnotherLogTheCheckCannotTell() {
    record("count", 7);
    assertThat(on("second").expecting("count", false).faultOf(7)).contains(Fault.CANNOT_TELL);
  }

  @Test
  void theRightResultComesBackWithItsTypes() {
    Dataset<Row> table =
        session().sql("VALUES (TIMESTAMP'2024-03-05 10:00:00', 1), (NULL, 2) t(time, n)");
    record("table", table);
    record("days", List.of(1, 2));
    Dataset<?> back = (Dataset<?>) on("first").expecting("table", false).rightResult();
    assertThat(back.schema().catalogString()).isEqualTo(table.schema().catalogString());
    assertThat(back.toDF().collectAsList()).isEqualTo(table.collectAsList());
    assertThat(on("first").expecting("days", false).rightResult()).isEqualTo(List.of(1, 2));
  }

  /** Java's serialization names our own class, which has moved since. */
  @Test
  void aTableThatRelease03RecordedComesBack() {
    Path file = Path.of("src/test/resources/recorded-by-0.3.jsonl");
    Expected stored =
        new RecordedResults(new MarkingRules(), file, () -> "log").expecting("t", true);
    assertThat(((Dataset<?>) stored.rightResult()).toDF().first().json()).isEqualTo("{\"n\":7}");
  }

  @Test
  void aTablesawTableThatWasRecordedAsItsTextStillMatches() {
    var table = Tables.toTable(session().range(3));
    record("text", table.toString());
    assertThat(on("first").expecting("text", false).faultOf(table)).isEmpty();
    assertThat(on("first").expecting("text", false).faultOf(table.first(2))).isPresent();
  }

  @Test
  void whatCouldNeverBeMatchedIsNotRecorded() {
    assertThat(verdict(session().range(10_001), on("first").recording("long")))
        .contains("cannot be recorded");
    assertThatThrownBy(() -> record("object", new Object())).hasMessageContaining("toString");
  }
}
