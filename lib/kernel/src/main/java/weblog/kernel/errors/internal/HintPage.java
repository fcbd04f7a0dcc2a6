package weblog.kernel.errors.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import weblog.kernel.spi.ErrorsPage;

/** The page that students read: docs/errors.md, with the lab's hints in place of one section. */
public final class HintPage implements ErrorsPage {
  /** Release 0.3's page lacks this section, and holds the hints itself. */
  private static final String PLACE = "(?ms)^## The hints\n.*?(?=^## |\\z)";

  /** Writes the page to the file that is named. */
  public static void main(String[] args) throws IOException {
    Files.writeString(Path.of(args[0]), new HintPage().markdown());
  }

  @Override
  public String markdown() {
    String hints =
        HintFile.ofTheLab().stream()
            .map(topic -> topic.text() + "\n")
            .collect(Collectors.joining());
    return HintFile.ofTheCourse()
        .map(page -> page.text().replaceFirst(PLACE, Matcher.quoteReplacement(hints)))
        .orElse(hints)
        .replaceAll("(?m)^<!-- .* -->\n", "");
  }
}
