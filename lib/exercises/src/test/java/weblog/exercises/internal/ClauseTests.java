package weblog.exercises.internal;

import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;

/**
 * On a new course's grading log, an answer that lacks any one clause of its task fails and is told
 * the rule, and right answers pass. {@code -Dclauses.seeds=11,12} tries other seeds.
 */
@Tag("spark")
abstract class ClauseTests {
  /** That of the second log of {@code make check}. */
  static final int SEED = 2;

  /** Their SQL finds the log in the view "logs". */
  abstract List<Attempts> clauses(Judge log);

  @TestFactory
  Stream<DynamicNode> everyClauseMatters() {
    return onSeeds(System.getProperty("clauses.seeds", String.valueOf(SEED)));
  }

  @TestFactory
  @Tag("matrix")
  Stream<DynamicNode> everyClauseMattersOnMoreSeeds() {
    return onSeeds("3,4");
  }

  /** The stream is lazy, so a seed's views are made when the tests of the one before have run. */
  private Stream<DynamicNode> onSeeds(String seeds) {
    return Stream.of(seeds.split(",", -1))
        .map(seed -> dynamicContainer("seed " + seed, tests(Integer.parseInt(seed))));
  }

  private Stream<DynamicNode> tests(int seed) {
    Judge log = TestLogs.story(2, seed);
    log.logsDf().createOrReplaceTempView("logs");
    return clauses(log).stream().flatMap(attempts -> attempts.tests(log));
  }
}
