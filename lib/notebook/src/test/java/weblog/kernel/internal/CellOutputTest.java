package weblog.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import weblog.kernel.internal.Hints.Hint;
import weblog.kernel.internal.OutputLimit.Verdict;

/** The edges of what test_cells.py tries in a real kernel. */
class CellOutputTest {
  private static Failure failure(String message, String code) {
    return new Failure("Name", message, message, code, SourceLine.first(code));
  }

  @Test
  void aLongLineIsShownAroundItsFault() {
    String source = "first();\n\t" + "a".repeat(200) + "FAULT" + "b".repeat(200);
    int fault = source.indexOf("FAULT");
    SourceLine line = SourceLine.at(source, fault, fault + 5);
    assertThat(line.text()).hasSize(96).startsWith("…a").endsWith("b…");
    assertThat(line.marker()).isEqualTo(" ".repeat(line.text().indexOf("FAULT")) + "^^^^^");
  }

  @Test
  void aFaultPastTheEndMarksTheLastCharacter() {
    assertThat(SourceLine.at("  f(1\n\n", 99, 99)).isEqualTo(new SourceLine("f(1", "  ^"));
  }

  @Test
  void aHintLooksAtCodeAndNotAtComments() {
    String page =
        """
        ### A
        <!-- error: bad -->
        <!-- code: oops -->

        Use
        `this`.

        - Right: `f()`
        """;
    Hints hints = new Hints(page.replace("\n", "\r\n"));
    assertThat(hints.find(failure("bad", "\"http://\" + oops")))
        .contains(new Hint("Use this.", "f()"));
    assertThat(hints.find(failure("bad", "f() // oops\n/* oops */"))).isEmpty();
    assertThat(hints.find(failure("other", "oops"))).isEmpty();
  }

  @Test
  void textInAMessageStaysText() {
    Explanation shown = Explanation.of(failure("<b>\033[2J$", "f()"), null);
    assertThat(shown.lines().get(1)).contains("<b>\\x1b[2J$");
    assertThat((String) shown.wholeMessage().get("text/html")).contains("&lt;b&gt;\\x1b[2J&#36;");
  }

  @Test
  void printingIsCutOnlyPastTheLimit() {
    OutputLimit limit = new OutputLimit();
    assertThat(limit.printed("\n".repeat(2000))).hasSize(2000);
    assertThat(limit.printed("x")).startsWith("\n[Cut: ");
    assertThat(limit.printed("x")).isEmpty();
  }

  @Test
  void aCutSplitsNoCharacter() {
    String start = "x".repeat(4999);
    assertThat(OutputLimit.result(start + "😀")).startsWith(start + "\n[Cut: ");
  }

  @Test
  void aLargeDisplayIsShownWholeAndEndsTheCellsShare() {
    OutputLimit limit = new OutputLimit();
    assertThat(limit.displayed(9_000_000)).isEqualTo(Verdict.SHOW);
    assertThat(limit.displayed(1)).isEqualTo(Verdict.SAY_CUT);
    assertThat(limit.displayed(1)).isEqualTo(Verdict.DROP);
  }
}
