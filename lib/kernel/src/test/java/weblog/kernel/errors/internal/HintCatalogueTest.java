package weblog.kernel.errors.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weblog.kernel.errors.internal.HintRule.Hint;

class HintCatalogueTest {
  private static final String OPEN_EXERCISE = "Exercise 4b is not answered yet";

  @TempDir Path folder;
  private final List<String> faults = new ArrayList<>();

  @AfterEach
  void forgetTheCourse() {
    System.clearProperty("weblog.hints");
  }

  private HintCatalogue withCourse(Path page) {
    System.setProperty("weblog.hints", page.toString());
    return HintCatalogue.load(faults::add);
  }

  private HintCatalogue withCourse(String page) throws IOException {
    return withCourse(Files.writeString(folder.resolve("errors.md"), page));
  }

  private static Optional<String> hint(HintCatalogue hints, String message, String code) {
    return hints.find(Failure.ofStatement("Name", message, "", code, Facts.none())).map(Hint::text);
  }

  @Test
  void theLabsHintsAreSoundAndNeedNoPage() {
    HintCatalogue hints = withCourse(folder.resolve("absent.md"));
    assertThat(faults).isEmpty();
    assertThat(hint(hints, OPEN_EXERCISE, "").orElseThrow()).startsWith("Delete the whole call");
    assertThat(new HintPage().markdown()).contains("### The wrong getter");
  }

  @Test
  void everyTopicIsReadInTheOrderOfItsNumber() throws IOException {
    try (var files =
        Files.list(Path.of("src/main/resources/weblog/kernel/errors/internal/hints"))) {
      assertThat(HintFile.ofTheLab())
          .map(HintFile::name)
          .isEqualTo(files.map(file -> file.getFileName().toString()).sorted().toList());
    }
  }

  @Test
  void thePageHoldsEveryHintBetweenItsOwnSections() {
    withCourse(Path.of("../../docs/errors.md"));
    assertThat(faults).isEmpty();
    assertThat(new HintPage().markdown())
        .startsWith("# Errors")
        .containsSubsequence("\n## Exercises\n", "\n## Java\n", "\n## On IJava\n")
        .doesNotContain("<!--", "## The hints");
  }

  @Test
  void aPageOfRelease03LoadsWithItsEditsWhichOutrankTheLabsHints() throws IOException {
    HintCatalogue hints = withCourse(HintFile.resource("edited-0.3.md"));
    assertThat(faults).isEmpty();
    assertThat(hint(hints, OPEN_EXERCISE, "")).contains("Ask your tutor on Monday.");
    assertThat(hint(hints, "No licence for roomB", "")).contains("Book roomB first.");
    assertThat(hint(hints, "bad operator '>' for Column", "").orElseThrow()).contains("a.gt(b)");
    assertThat(new HintPage().markdown()).containsOnlyOnce("### An exercise that is not answered");
  }

  @ParameterizedTest
  @CsvSource({
    "knid: bad, Mend it., no fact \"knid\"",
    "error: bad, Mend ⟨objectNmae⟩., no fact \"objectNmae\"",
    "error: (bad, Mend it., Unclosed group"
  })
  void aFaultyRuleIsNamedAndTheOthersStay(String condition, String text, String cause)
      throws IOException {
    String sound = "### Sound\n<!-- error: bad -->\n\nStays.";
    HintCatalogue hints =
        withCourse("### Mine\n<!-- " + condition + " -->\n\n" + text + "\n\n" + sound);
    assertThat(faults).hasSize(1);
    assertThat(faults.get(0)).contains("\"Mine\" in " + folder.resolve("errors.md"), cause);
    assertThat(hint(hints, "bad", "")).contains("Stays.");
  }

  @Test
  void aPageThatIsNoTextIsNamedAndTheLabsHintsStay() throws IOException {
    Path page = Files.write(folder.resolve("errors.md"), new byte[] {(byte) 0xff});
    assertThat(hint(withCourse(page), OPEN_EXERCISE, "")).isPresent();
    assertThat(faults).singleElement().asString().contains("Cannot read the hints in " + page);
  }

  @Test
  void aHintLooksAtCodeAndNotAtComments() throws IOException {
    String page =
        """
        ### A
        <!-- error: bad -->
        <!-- code: oops -->

        Use
        `this`.

        - Right: `f()`
        """;
    HintCatalogue hints = withCourse(page.replace("\n", "\r\n"));
    assertThat(hints.find(Failure.ofStatement("", "bad", "", "\"http://\" + oops", Facts.none())))
        .contains(new Hint("Use this.", "f()"));
    assertThat(hint(hints, "bad", "f() // oops\n/* oops */")).isEmpty();
    assertThat(hint(hints, "other", "oops")).isEmpty();
  }

  @Test
  void aHintFitsOnlyIfEachOfItsBlanksCanBeFilled() throws IOException {
    String page =
        """
        ### A
        <!-- error: no (?<thing>\\w+)|lost -->

        Buy ⟨thing⟩ for `⟨code⟩`.
        """;
    HintCatalogue hints = withCourse(page);
    assertThat(hint(hints, "no milk", "$1")).contains("Buy milk for $1.");
    assertThat(hint(hints, "lost", "$1")).isEmpty();
  }
}
