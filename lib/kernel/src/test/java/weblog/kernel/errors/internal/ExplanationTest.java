package weblog.kernel.errors.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import weblog.kernel.errors.internal.HintCatalogue.Hint;

/** The edges of what test_cells.py tries in a real kernel. */
class ExplanationTest {
  private static Failure failure(String message, String code) {
    return Failure.ofStatement("Name", message, message, code, Facts.none());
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
    HintCatalogue hints = new HintCatalogue(page.replace("\n", "\r\n"));
    assertThat(hints.find(failure("bad", "\"http://\" + oops")))
        .contains(new Hint("Use this.", "f()"));
    assertThat(hints.find(failure("bad", "f() // oops\n/* oops */"))).isEmpty();
    assertThat(hints.find(failure("other", "oops"))).isEmpty();
  }

  @Test
  void aHintFitsOnlyIfEachOfItsBlanksCanBeFilled() {
    String page =
        """
        ### A
        <!-- error: no (?<thing>\\w+)|lost -->

        Buy ⟨thing⟩ for `⟨code⟩`.
        """;
    HintCatalogue hints = new HintCatalogue(page);
    assertThat(hints.find(failure("no milk", "$1"))).contains(new Hint("Buy milk for $1.", ""));
    assertThat(hints.find(failure("lost", "$1"))).isEmpty();
  }

  @Test
  void textInAMessageStaysText() {
    Explanation shown = Explanation.of(failure("<b>\033[2J$", "f()"), null);
    assertThat(shown.lines().get(1)).contains("<b>\\x1b[2J$");
    assertThat((String) shown.wholeMessage().get("text/html")).contains("&lt;b&gt;\\x1b[2J&#36;");
  }
}
