package weblog.exercises.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static weblog.exercises.internal.Judge.PASSES;
import static weblog.testing.LabSpark.session;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.check.spi.Expected;

@Tag("spark")
class TableTest {
  private static final Table COUNTS =
      Table.classic("path STRING, count BIGINT", new MarkingRules());
  private static final List<List<?>> ROWS = List.of(List.of("a", 2), List.of("b", 1));

  private record Pair(String key, int count) {}

  private static String compared(Object result, Expected expected) {
    return expected.faultOf(result).map(fault -> fault.kind() + fault.detail()).orElse(PASSES);
  }

  private static List<String> verdictsOfEachKind(Table table, String sql) {
    return Stream.of(
            table.inOrder(ROWS),
            table.inAnyOrder(1, ROWS),
            table.ranking(Map.of("a", 2L, "b", 1L), 2))
        .map(expected -> compared(session().sql(sql), expected))
        .toList();
  }

  @Test
  void everyKindFindsItsColumnsByOneRule() {
    for (Table table : List.of(COUNTS, Table.of("path STRING, count BIGINT"))) {
      assertThat(verdictsOfEachKind(table, "VALUES (2, 0, 'a'), (1, 0, 'b') t(COUNT, `x.y`, path)"))
          .containsOnly(PASSES);
      assertThat(verdictsOfEachKind(table, "VALUES ('a', 2), ('b', 1) t(p, n)"))
          .containsOnly(PASSES);
      assertThat(verdictsOfEachKind(table, "VALUES ('a', 2, 0), ('b', 1, 0) t(p, n, x)"))
          .containsOnly("The columns are [p, n, x], not [path, count].");
    }
  }

  @Test
  void aCourseOfRelease02KeepsItsTwoRules() {
    Table classic = Table.classic("path STRING, count BIGINT", new Release02Rules());
    String withMore = "VALUES ('a', 2, 0), ('b', 1, 0) t(path, count, more)";
    assertThat(verdictsOfEachKind(classic, withMore))
        .allMatch(verdict -> verdict.startsWith("The columns are"));
    assertThat(verdictsOfEachKind(Table.of("path STRING, count BIGINT"), withMore))
        .containsOnly(PASSES);
  }

  @Test
  void laterCellsMayNeedTheNames() {
    Expected named = COUNTS.underTheirNames(COUNTS.inOrder(ROWS));
    assertThat(compared(session().sql("VALUES ('a', 2), ('b', 1) t(path, count)"), named))
        .isEqualTo(PASSES);
    assertThat(compared(session().sql("VALUES ('a', 2), ('b', 1) t(path, n)"), named))
        .contains("under those names");
  }

  @Test
  void aRankingTakesAnyOrderOfTiesAndAnyAtTheCut() {
    Expected top = COUNTS.ranking(Map.of("a", 99L, "b", 77L, "c", 77L, "d", 77L, "e", 1L), 3);
    for (String ties : List.of("bc", "cb", "bd", "dc")) {
      assertThat(compared(ranked("a99", ties.charAt(0) + "77", ties.charAt(1) + "77"), top))
          .isEqualTo(PASSES);
    }
    assertThat(compared(ranked("b77", "a99", "c77"), top)).contains("wrong order");
    assertThat(compared(ranked("b77", "c77", "d77"), top)).contains("Missing: [\"a\", 99]");
    assertThat(compared(ranked("a99", "b77", "b77"), top)).contains("Extra: [\"b\", 77]");
    assertThat(compared(ranked("a99", "b77", "e77"), top)).contains("Extra: [\"e\", 77]");
    assertThat(compared(ranked("a99", "b77", "e1"), top)).contains("Extra: [\"e\", 1]");
    assertThat(compared(ranked("a99", "b77"), top)).contains("too few");
    assertThat(compared(List.of("a", "b", "c"), top)).contains("Some rows are wrong");
  }

  private static List<Pair> ranked(String... pairs) {
    return List.of(pairs).stream()
        .map(p -> new Pair(p.substring(0, 1), Integer.parseInt(p.substring(1))))
        .toList();
  }
}
