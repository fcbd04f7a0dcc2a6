package weblog.exercises.internal;

import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import weblog.sample.SampleLog;
import weblog.testing.LabSpark;

/**
 * On a new course's grading log, an answer that lacks any one clause of its task fails and is told
 * the rule, and right answers pass. A seed takes about two minutes. {@code -Dclauses.seeds=11,12
 * -Dclauses.only=9} tries other seeds, on the checks whose ids start with 9.
 */
class ClausesTest {
  private static final int GRADING_LINES = 40_000;

  private final SparkSession spark = LabSpark.session();
  @TempDir Path folder;

  /** The first is that of the second log of {@code make check}. */
  @TestFactory
  Stream<DynamicNode> everyClauseMatters() {
    return onSeeds(System.getProperty("clauses.seeds", "2"));
  }

  @TestFactory
  @Tag("matrix")
  Stream<DynamicNode> everyClauseMattersOnMoreSeeds() {
    return onSeeds("3,4");
  }

  @AfterEach
  void dropTheCaches() {
    spark.catalog().clearCache();
  }

  /** The stream is lazy, so each log is loaded when the tests of the one before have run. */
  private Stream<DynamicNode> onSeeds(String seeds) {
    return Stream.of(seeds.split(",", -1))
        .map(seed -> dynamicContainer("seed " + seed, tests(load(Long.parseLong(seed)))));
  }

  private static Stream<DynamicNode> tests(Judge judge) {
    return Stream.of(
            TrafficClauses.all(),
            NotFoundClauses.all(),
            RddClauses.all(),
            TuningClauses.all(),
            VisitClauses.all(),
            IncidentClauses.all())
        .flatMap(List::stream)
        .filter(attempts -> attempts.id().startsWith(System.getProperty("clauses.only", "")))
        .flatMap(attempts -> attempts.tests(judge));
  }

  /** Also makes the tables that later exercises start from. */
  private Judge load(long seed) {
    Path file = folder.resolve(seed + ".log");
    try {
      SampleLog.writeStoryWithDecoys(file, GRADING_LINES, seed, SampleLog.Format.COMMON);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    dropTheCaches();
    Judge judge = Judge.of(spark, file);
    judge.logsDf().createOrReplaceTempView("logs");
    spark.sql(VisitClauses.REQUESTS).cache().createOrReplaceTempView("requests");
    spark.sql(VisitClauses.NUMBERED).cache().createOrReplaceTempView("numbered");
    spark.sql(IncidentClauses.BROKEN).cache().createOrReplaceTempView("broken");
    return judge;
  }
}
