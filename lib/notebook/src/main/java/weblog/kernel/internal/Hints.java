package weblog.kernel.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The catalogue of known mistakes. It is the Markdown page that {@code -Dweblog.hints} names, so
 * the page and the hints cannot differ. The first entry that fits gives the hint. An entry is:
 *
 * <pre>{@code
 * ### A title
 * <!-- error: a regular expression, to be found in the first line of the message -->
 * <!-- code: if given, one to be found in the statement -->
 *
 * The hint, in one paragraph.
 *
 * - Right: `an example, if given`
 * }</pre>
 */
public final class Hints {
  private static final Pattern ERROR = Pattern.compile("(?m)^<!-- error: (.*) -->$");
  private static final Pattern CODE = Pattern.compile("(?m)^<!-- code: (.*) -->$");
  private static final Pattern PARAGRAPH = Pattern.compile("(?s)-->\\n\\n(.*?)(?:\\n\\n|$)");
  private static final Pattern EXAMPLE = Pattern.compile("(?m)^- Right: `(.*)`$");

  /** A cure, with a line of code that shows it. That line may be empty. */
  record Hint(String text, String example) {}

  private record Entry(Pattern error, Pattern code, Hint hint) {}

  private final List<Entry> entries = new ArrayList<>();

  Hints(String page) {
    for (String section : page.replace("\r\n", "\n").split("(?m)^### ", -1)) {
      Optional<String> error = find(ERROR, section);
      if (error.isPresent()) {
        String text = find(PARAGRAPH, section).orElse("").replace('\n', ' ').replace("`", "");
        entries.add(
            new Entry(
                Pattern.compile(error.get()),
                Pattern.compile(find(CODE, section).orElse("")),
                new Hint(text, find(EXAMPLE, section).orElse(""))));
      }
    }
  }

  /** Returns the page's Markdown, which is empty if no page is named. */
  public static String page() {
    String file = System.getProperty("weblog.hints", "");
    try {
      return file.isEmpty() ? "" : Files.readString(Path.of(file));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the hints in " + file + ": " + e, e);
    }
  }

  Optional<Hint> find(Failure failure) {
    String code = SourceLine.withoutComments(failure.statement());
    return entries.stream()
        .filter(entry -> entry.error().matcher(failure.firstLine()).find())
        .filter(entry -> entry.code().matcher(code).find())
        .map(Entry::hint)
        .findFirst();
  }

  private static Optional<String> find(Pattern pattern, String section) {
    Matcher match = pattern.matcher(section);
    return match.find() ? Optional.of(match.group(1)) : Optional.empty();
  }
}
