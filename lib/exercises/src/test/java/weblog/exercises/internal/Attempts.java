package weblog.exercises.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.DynamicTest;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;

/**
 * Attempts at one checked result: two right answers, and for each clause of its task a wrong one. A
 * wrong answer in SQL is the first right one with one piece replaced, so it lacks that clause
 * alone.
 */
final class Attempts {
  /** Gives what a student's variable would hold. */
  interface Work extends Function<SparkSession, Object> {}

  /** A wrong answer, and words that the check's message must have. */
  private record Mistake(String name, Work work, List<String> words) {}

  private final String id;
  private final String query;
  private final Function<Dataset<Row>, Object> toResult;
  private final List<Work> rightAnswers = new ArrayList<>();
  private final List<Mistake> mistakes = new ArrayList<>();

  private Attempts(String id, String query, Function<Dataset<Row>, Object> toResult) {
    this.id = id;
    this.query = query;
    this.toResult = toResult;
  }

  static Attempts table(String id, String query) {
    return new Attempts(id, query, df -> df).right(query);
  }

  static Attempts number(String id, String query) {
    return new Attempts(id, query, df -> df.first().getLong(0)).right(query);
  }

  static Attempts list(String id, String query) {
    return new Attempts(
            id, query, df -> df.collectAsList().stream().map(row -> row.get(0)).toList())
        .right(query);
  }

  /** Starts a task whose answers are no SQL. */
  static Attempts inJava(String id) {
    return new Attempts(id, "", df -> df);
  }

  Attempts right(String other) {
    return right(run(other));
  }

  Attempts right(Work work) {
    rightAnswers.add(work);
    return this;
  }

  /** Adds the first right answer, with {@code piece} replaced, as a wrong one. */
  Attempts wrong(String name, String piece, String replacement, String... words) {
    return wrong(name, changed(piece, replacement), words);
  }

  /** Adds the first right answer, with {@code piece} replaced, as another right one. */
  Attempts right(String piece, String replacement) {
    return right(changed(piece, replacement));
  }

  Attempts wrong(String name, Work work, String... words) {
    mistakes.add(new Mistake(name, work, List.of(words)));
    return this;
  }

  private Work changed(String piece, String replacement) {
    assertThat(query).as(id).contains(piece);
    return run(query.replace(piece, replacement));
  }

  private Work run(String sql) {
    return spark -> toResult.apply(spark.sql(sql));
  }

  Stream<DynamicTest> tests(Judge judge) {
    assertThat(rightAnswers).as("right answers to " + id).hasSizeGreaterThan(1);
    Expected expected = judge.expected(id);
    Function<Work, Optional<String>> fault =
        work -> expected.faultOf(work.apply(judge.logsDf().sparkSession())).map(Fault::kind);
    List<DynamicTest> tests = new ArrayList<>();
    for (int i = 0; i < rightAnswers.size(); i++) {
      Work work = rightAnswers.get(i);
      String name = id + ": right answer " + (i + 1);
      tests.add(dynamicTest(name, () -> assertThat(fault.apply(work)).as(name).isEmpty()));
    }
    for (Mistake mistake : mistakes) {
      String name = id + ": " + mistake.name;
      tests.add(
          dynamicTest(name, () -> assertTells(name, fault.apply(mistake.work), mistake.words)));
    }
    return tests.stream();
  }

  private static void assertTells(String name, Optional<String> message, List<String> words) {
    assertThat(message).as(name).isPresent();
    words.forEach(word -> assertThat(message.orElseThrow()).as(name).containsIgnoringCase(word));
    assertThat(message.orElseThrow().split("\\.( |$)", -1)).as(name).doesNotHaveDuplicates();
  }
}
