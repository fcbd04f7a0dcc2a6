package weblog.check;

import java.util.Optional;
import java.util.stream.Stream;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import weblog.check.internal.Ledger;
import weblog.check.spi.Fault;
import weblog.html.Html;
import weblog.settings.spi.Settings;

/** Runs JUnit's tests from a cell. Outside the lab's kernel, it needs JUnit's launcher. */
public final class JUnit {
  private JUnit() {}

  /**
   * Runs the tests of some classes, and shows each result.
   *
   * @throws AssertionError at the end, if a test has failed or there was none
   */
  public static void run(Class<?>... testClasses) {
    Results results = new Results();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(Stream.of(testClasses).map(DiscoverySelectors::selectClass).toList())
                // Otherwise a test that is private, static or not void is left out in silence.
                .configurationParameter(
                    "junit.platform.discovery.issue.severity.critical", "WARNING")
                .build(),
            results);
    int all = results.passed + results.failed;
    if (results.failed > 0) {
      throw new AssertionError(results.failed + " of " + all + " JUnit test(s) failed.");
    } else if (all + results.skipped == 0) {
      throw new AssertionError(
          "JUnit found no test. Put @org.junit.jupiter.api.Test before each test method.");
    }
    System.out.println(results.passed + " JUnit test(s) passed.");
  }

  private static final class Results implements TestExecutionListener {
    private TestPlan plan;
    private int passed;
    private int failed;
    private int skipped;

    @Override
    public void testPlanExecutionStarted(TestPlan started) {
      plan = started;
    }

    @Override
    public void executionSkipped(TestIdentifier test, String reason) {
      skipped++;
      Verdict.showUndecided(nameOf(test) + " was skipped: " + plain(reason));
    }

    /** A class fails too, if it cannot be set up. */
    @Override
    public void executionFinished(TestIdentifier test, TestExecutionResult result) {
      String reason = result.getThrowable().map(Results::reasonIn).orElse("");
      if (result.getStatus() == TestExecutionResult.Status.ABORTED) {
        executionSkipped(test, reason);
      } else if (result.getStatus() == TestExecutionResult.Status.FAILED) {
        failed++;
        // As in Test, the grading log's values stay out of a student's feedback.
        String failure = nameOf(test) + (Settings.isGrading() ? "" : "\n  " + reason);
        Ledger.record(null, Fault.Code.WRONG.name(), failure);
        Verdict.showFailed(failure);
      } else if (test.isTest()) {
        passed++;
        Ledger.record(null, Ledger.PASSED, "");
        Verdict.showPassed(nameOf(test));
      }
    }

    /** The root of all tests is JUnit's engine, whose name is left out. */
    private String nameOf(TestIdentifier test) {
      Optional<TestIdentifier> owner =
          plan.getParent(test).filter(parent -> parent.getParentId().isPresent());
      return owner.map(parent -> nameOf(parent) + " > ").orElse("") + plain(test.getDisplayName());
    }

    private static String reasonIn(Throwable error) {
      boolean speaksForItself = error instanceof AssertionError && error.getMessage() != null;
      return Html.shorten(plain(speaksForItself ? error.getMessage() : error.toString()), 1000);
    }

    /** Leaves out the class in which JShell wraps that of a cell. */
    private static String plain(String text) {
      return text.replaceAll("(REPL\\.)?\\$JShell\\$\\w+\\$", "");
    }
  }
}
