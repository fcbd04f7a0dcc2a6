package weblog.check;

import static org.assertj.core.api.Assertions.assertThat;
import static weblog.testing.LabSpark.session;

import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import scala.Tuple5;
import weblog.display.Tables;
import weblog.testing.Printed;

/** The same data is equal in each of its forms, and a changed value is equal in none. */
@Tag("spark")
class SameDataTest {
  private static final String PASSED = "1 test passed.";
  private static final StructType SCHEMA =
      StructType.fromDDL("path STRING, hits BIGINT, share DOUBLE, day DATE, time TIMESTAMP");
  private static final Pattern TWO_TEXTS =
      Pattern.compile(
          "(?i)(?:expected|Missing:) (.*?)(?:, got|\\s+Extra:) (.*?)\\.?$", Pattern.MULTILINE);

  /** Some are longer than a message shows, or end in what it does not show. */
  private static final List<String> PATHS = List.of("/", "/é<b>", "/a\t", "/" + "long/".repeat(40));

  private record Line(String path, Long hits, Double share, LocalDate day, LocalDateTime time) {
    static Line any(Random random, long hits) {
      LocalDateTime time = LocalDateTime.ofEpochSecond(random.nextInt(1 << 30), 0, ZoneOffset.UTC);
      return new Line(
          random.nextInt(5) == 0 ? null : PATHS.get(random.nextInt(PATHS.size())),
          hits,
          random.nextInt(5) == 0 ? null : random.nextDouble(),
          random.nextInt(5) == 0 ? null : time.toLocalDate(),
          time);
    }

    Line changedIn(int column) {
      String otherPath =
          path == null ? "null" : path.replace('\t', '\n') + (path.contains("\t") ? "" : "x");
      return new Line(
          column == 0 ? otherPath : path,
          column == 1 ? Long.valueOf(hits + 1) : hits,
          column != 2 ? share : Double.valueOf(share == null ? 0 : share * 1.0001),
          column != 3 ? day : day == null ? LocalDate.EPOCH : day.plusDays(1),
          column == 4 ? time.plusSeconds(1) : time);
    }

    Row row() {
      return RowFactory.create(
          path, hits, share, day, Timestamp.from(time.toInstant(ZoneOffset.UTC)));
    }
  }

  private static Map<String, Object> forms(List<Line> lines) {
    Dataset<Row> df = session().createDataFrame(lines.stream().map(Line::row).toList(), SCHEMA);
    Map<String, Object> forms = new LinkedHashMap<>();
    forms.put("DataFrame", df);
    forms.put("rows", df.collectAsList());
    forms.put("Tablesaw", Tables.toTable(df));
    forms.put("records", lines);
    forms.put(
        "tuples",
        lines.stream().map(l -> new Tuple5<>(l.path, l.hits, l.share, l.day, l.time)).toList());
    forms.put(
        "lists",
        lines.stream()
            .map(l -> Arrays.<Object>asList(l.path, l.hits, l.share, l.day, l.time))
            .toList());
    return forms;
  }

  private static String compared(Object actual, Object expected) {
    return Printed.by(() -> Test.assertEquals(actual, expected));
  }

  private static String assertFailsClearly(Object actual, Object expected) {
    String said = compared(actual, expected);
    assertThat(said).startsWith("1 test failed.");
    Matcher texts = TWO_TEXTS.matcher(said);
    while (texts.find()) {
      assertThat(texts.group(1)).as(said).isNotEqualTo(texts.group(2));
    }
    return said;
  }

  static IntStream seeds() {
    return IntStream.range(0, 25);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void inEveryPairOfForms(int seed) {
    Random random = new Random(seed);
    List<Line> lines = new ArrayList<>();
    for (long i = random.nextInt(20); i >= 0; i--) {
      lines.add(Line.any(random, (1L << 40) + 2 * i));
    }
    List<Line> changed = new ArrayList<>(lines);
    int row = random.nextInt(lines.size());
    changed.set(row, lines.get(row).changedIn(seed % 5));
    List<Line> shuffled = new ArrayList<>(lines);
    Collections.shuffle(shuffled, random);

    Map<String, Object> right = forms(lines);
    Map<String, Object> wrong = forms(changed);
    right.forEach(
        (name, expected) -> {
          right.forEach(
              (own, actual) ->
                  assertThat(compared(actual, expected)).as("%s, %s", own, name).isEqualTo(PASSED));
          wrong
              .values()
              .forEach(
                  actual ->
                      assertThat(assertFailsClearly(actual, expected)).containsPattern(TWO_TEXTS));
        });
    Set<Line> inAnyOrder = new HashSet<>(lines);
    forms(shuffled)
        .values()
        .forEach(actual -> assertThat(compared(actual, inAnyOrder)).isEqualTo(PASSED));
    wrong.values().forEach(actual -> assertFailsClearly(actual, inAnyOrder));
    shuffled.add(lines.get(row));
    forms(shuffled).values().forEach(actual -> assertFailsClearly(actual, inAnyOrder));
  }

  @org.junit.jupiter.api.Test
  void whatPrintsAlikeIsToldApart() {
    assertThat(assertFailsClearly(Thread.State.NEW, new StringJoiner("").add("NEW")))
        .contains("java.util.StringJoiner", "java.lang.Thread$State");
    assertThat(assertFailsClearly(new AtomicBoolean(), new AtomicBoolean())).contains("equals of");
    assertThat(assertFailsClearly(Set.of(1), List.of(1))).contains("a set, which has no order");
    assertThat(assertFailsClearly(Map.of("a", "1"), Map.of("a", 1))).contains("\"1\"");
    List<Integer> many = IntStream.range(0, 20).boxed().toList();
    assertThat(assertFailsClearly(List.of(many.subList(0, 19)), List.of(many)))
        .contains("20 items, got 19");
  }

  @org.junit.jupiter.api.Test
  void oneColumnStandsForItsValuesAndColumnsGoByName() {
    Dataset<Row> ids = session().range(3).toDF();
    assertThat(compared(ids, Set.of(2, 0, 1))).isEqualTo(PASSED);
    assertThat(compared(List.of(0, 1, 2), ids)).isEqualTo(PASSED);
    assertThat(compared(Tables.toTable(ids).column(0), List.of(0, 1, 2))).isEqualTo(PASSED);
    Dataset<Row> pair = session().sql("SELECT '' AS a, map(DATE '1995-07-01', 2) AS b, 3 AS c");
    assertThat(compared(Tables.toTable(pair.select("c", "a")), pair.select("a", "c")))
        .isEqualTo(PASSED);
    assertThat(compared(pair.first().get(1), Map.of(LocalDate.of(1995, 7, 1), 2)))
        .isEqualTo(PASSED);
  }
}
