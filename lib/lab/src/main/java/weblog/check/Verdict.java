package weblog.check;

import java.util.stream.Collectors;
import weblog.html.Html;
import weblog.kernel.Notebook;

/**
 * Shows the outcome of a check. People see a tick, or a cross in a box; tools read the classic text
 * from the output's {@code text/plain}.
 */
final class Verdict {
  private static final String PASSED = "1 test passed.";
  private static final String FAILED = "1 test failed.";

  private Verdict() {}

  /** Takes the test's name, which may be empty. */
  static void showPassed(String name) {
    String text = (PASSED + " " + name).strip();
    Notebook.show(
        text,
        "<div class=\"weblog-passed\"><span style=\"color: #1a8a4a\">&#10003;</span> <span "
            + Html.NO_MATH
            + ">"
            + Html.escape(text)
            + "</span></div>");
  }

  static void showUndecided(String reason) {
    Notebook.show(
        reason, "<div class=\"weblog-undecided\"><b>?</b> " + Html.escape(reason) + "</div>");
  }

  static void showFailed(String failure) {
    String lines = failure.lines().map(Html::escape).collect(Collectors.joining("\n"));
    Notebook.show(
        (FAILED + " " + failure).strip(),
        "<div class=\"weblog-failed\" style=\"border: 2px solid #d1451b; padding: 6px 10px\"><div "
            + Html.NO_MATH
            + " style=\"white-space: pre-wrap\"><strong><span style=\"color: #d1451b\">&#10007;"
            + "</span> "
            + FAILED
            + "</strong> "
            + lines
            + "</div></div>");
  }
}
