package weblog.kernel.errors.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The edges of what {@link HintsTest} tries in a shell. */
class ExplanationTest {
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
  void textInAMessageStaysText() {
    String message = "<b>\033[2J$";
    Failure failure = Failure.ofStatement("Name", message, message, "f()", Facts.none());
    Explanation shown = Explanation.of(failure, null, true);
    assertThat(shown.lines().get(1)).contains("<b>\\x1b[2J$");
    assertThat((String) shown.wholeMessage().get("text/html")).contains("&lt;b&gt;\\x1b[2J&#36;");
  }
}
