package weblog.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weblog.testing.LabSpark.session;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import scala.Tuple2;
import weblog.check.spi.Expected;
import weblog.check.spi.RightResults;
import weblog.kernel.Notebook;
import weblog.testing.Printed;

class HarnessTest {
  private static final String PASSED = "1 test passed.";

  private record Pair(String key, int count) {}

  @BeforeEach
  @AfterEach
  void reset() {
    Test.reset();
  }

  private static String compared(Object actual, Object expected) {
    return Printed.by(() -> Test.assertEquals(actual, expected, "oops"));
  }

  private static Answer hidden(Expected expectation) {
    return new Answer("9z", () -> expectation);
  }

  @org.junit.jupiter.api.Test
  void printsAsTheClassicHelperDoes() {
    String printed =
        Printed.by(
            () -> {
              Test.assertTrue(true);
              Test.assertTrue(false, "oops");
              Test.assertEqualsHashed(12, "7b52009b64fd0a2a49e6d8a939753077792b0554", "m");
              Test.assertEqualsHashed(13, "7b52009b64fd0a2a49e6d8a939753077792b0554");
              Test.printStats();
            });
    assertThat(printed.lines())
        .containsExactly(
            PASSED, "1 test failed. oops", PASSED, "1 test failed.", "2 / 4 test(s) passed.");
  }

  @org.junit.jupiter.api.Test
  void aVerdictHasASignAndKeepsLogTextAsText() {
    List<Object> pages = new ArrayList<>();
    Notebook.connect((bundle, id, update) -> pages.add(bundle.get("text/html")));
    try {
      Test.assertTrue(true);
      Test.assertEquals("<script>", "$a$", "oops");
    } finally {
      Notebook.connect((bundle, id, update) -> System.out.println(bundle.get("text/plain")));
    }
    assertThat(pages.get(0)).asString().contains("&#10003;", PASSED).doesNotContain("border");
    assertThat(pages.get(1))
        .asString()
        .contains("&#10007;", "border", "oops\n", "&lt;script&gt;")
        .doesNotContain("<script>", "$");
  }

  @org.junit.jupiter.api.Test
  void valuesCompareAsAStudentMeansThem() {
    assertThat(compared(5, 5L)).isEqualTo(PASSED);
    assertThat(compared(0.1 + 0.2, 0.3)).isEqualTo(PASSED);
    assertThat(compared(13.166537f, 13.166537567776917)).isEqualTo(PASSED);
    assertThat(compared(RowFactory.create("a", 1), List.of("a", 1L))).isEqualTo(PASSED);
    assertThat(compared(new Tuple2<>("a", 1), new Pair("a", 1))).isEqualTo(PASSED);
    assertThat(compared(new int[] {1, 2}, List.of(1.0, 2))).isEqualTo(PASSED);
    assertThat(compared(Map.of(1, 2), Map.of(1L, 2L))).isEqualTo(PASSED);
    assertThat(compared(null, null)).isEqualTo(PASSED);

    assertThat(compared(2_747_282_741L, 2_747_282_740L))
        .contains("Expected 2747282740, got 2747282741");
    assertThat(compared(13.17, 13.166537567776917)).contains("failed");
    assertThat(compared("5", 5)).contains("Expected 5, got \"5\"");
    assertThat(compared(Double.NaN, 1.5)).contains("failed");
  }

  @org.junit.jupiter.api.Test
  @Tag("spark")
  void aFailureSaysColumnsThenRowCountsThenRows() {
    Answer days = hidden(Expected.value(session().sql("VALUES (1, 5), (2, 6) t(day, count)")));
    assertThat(compared(session().sql("SELECT * FROM VALUES (5, 1), (6, 2) t(count, day)"), days))
        .isEqualTo(PASSED);
    assertThat(compared(session().sql("VALUES (1, 5), (2, 6)"), days)).isEqualTo(PASSED);
    assertThat(compared(session().sql("SELECT 1 AS day"), days))
        .endsWith("The columns are [day], not [day, count].");
    assertThat(compared(session().sql("SELECT 1 AS day, 7 AS count"), days))
        .containsSubsequence(
            "too few rows", "Expected 2, got 1", "Missing: [1, 5], [2, 6]", "Extra: [1, 7]");
    assertThat(compared(session().range(5000).selectExpr("id AS day", "id AS count"), days))
        .contains("got 5000");
    assertThat(compared(session().range(50_000).selectExpr("id", "id"), days))
        .contains("got more than");
    assertThat(compared(session().sql("VALUES (1, 5, 0), (2, 6, 0) t(day, count, more)"), days))
        .contains("The columns are");
  }

  @org.junit.jupiter.api.Test
  void failFastAndPrivateModeThrow() {
    Test.setFailFast();
    assertThat(
            Printed.by(
                () ->
                    assertThatThrownBy(() -> Test.assertEquals(1, 4242))
                        .hasMessageContaining("4242")))
        .startsWith("1 test failed.");
    Test.reset();
    Test.setPrivateMode();
    assertThat(
            Printed.by(
                () ->
                    assertThatThrownBy(() -> Test.assertEquals(1, 4242, "oops"))
                        .hasMessageNotContaining("4242")))
        .startsWith("1 test failed. oops")
        .doesNotContain("4242");
  }

  @org.junit.jupiter.api.Test
  void anAnswerIsOpaque() {
    Answer answer = hidden(Expected.value(4242));
    assertThat(answer.toString()).doesNotContain("4242");
    assertThat(Answer.class.getDeclaredMethods())
        .filteredOn(m -> Modifier.isPublic(m.getModifiers()))
        .extracting("name")
        .containsExactly("toString");
    assertThat(compared(answer, answer)).contains("failed");
    assertThat(compared(List.of(answer), hidden(Expected.value(List.of(4242))))).contains("failed");
    assertThatThrownBy(() -> RightResults.answer("8a")).hasMessageContaining("Only the grader");
    assertThatThrownBy(() -> Exercises.answer("4a")).hasMessageContaining("no answer key");
  }

  @org.junit.jupiter.api.Test
  void aCheckWhosePrerequisiteIsNotMetFailsWithoutAWord() {
    Answer rows = hidden(Expected.value(Set.of(1, 2)));
    Answer order = new Answer("9z.order", () -> Expected.value(List.of(1, 2)), rows);
    assertThat(compared(List.of(1, 2), order)).isEqualTo(PASSED);
    assertThat(compared(List.of(2, 1), order)).contains("wrong order");
    assertThat(compared(List.of(1, 3), order)).isEmpty();
    assertThat(compared(null, order)).isEmpty();
    assertThat(Printed.by(Test::printStats)).startsWith("1 / 4");
  }

  @org.junit.jupiter.api.Test
  void anUnansweredExerciseSaysSo() {
    assertThatThrownBy(() -> Exercises.todo("9z")).hasMessageContaining("9z is not answered yet");
    assertThat(compared(0L, hidden(Expected.value(4242)))).contains("not answered yet");
    assertThat(compared(null, hidden(Expected.value(List.of(1))))).contains("not answered yet");
    assertThat(Printed.by(() -> Test.assertCached(null, ""))).contains("not answered yet");
  }
}
