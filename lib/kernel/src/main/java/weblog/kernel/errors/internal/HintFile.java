package weblog.kernel.errors.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A Markdown file of hints: one of the lab's topics, or a course's page. */
record HintFile(String name, String text) {
  /** In the order in which they are tried. A jar's folder cannot be listed. */
  private static final List<String> TOPICS =
      List.of(
          "00-examples.md",
          "01-exercises.md",
          "02-conditions.md",
          "03-udfs.md",
          "04-windows.md",
          "05-groups.md",
          "06-joins.md",
          "07-streams.md",
          "08-rdds.md",
          "09-values.md",
          "10-names.md",
          "11-types.md",
          "12-files.md",
          "13-sql.md",
          "14-charts.md",
          "15-kernel.md",
          "16-java.md");

  HintFile {
    text = text.replace("\r\n", "\n");
  }

  static List<HintFile> ofTheLab() {
    return TOPICS.stream().map(topic -> new HintFile(topic, resource("hints/" + topic))).toList();
  }

  /** Returns the page that {@code -Dweblog.hints} names, if there is one. */
  static Optional<HintFile> ofTheCourse() {
    Path page = Path.of(System.getProperty("weblog.hints", ""));
    if (!Files.isRegularFile(page)) {
      return Optional.empty();
    }
    try {
      return Optional.of(new HintFile(page.toString(), Files.readString(page)));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the hints in " + page + ": " + e, e);
    }
  }

  static String resource(String name) {
    try (InputStream resource = HintFile.class.getResourceAsStream(name)) {
      return new String(resource.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the resource " + name + ": " + e, e);
    }
  }

  /** Returns the text of each entry, which starts with its title. */
  Stream<String> entries() {
    return Stream.of(text.split("(?m)^### ", -1)).skip(1);
  }
}
