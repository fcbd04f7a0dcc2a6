package weblog.kernel.errors.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.text.WordUtils;
import weblog.html.Html;
import weblog.kernel.errors.internal.HintRule.Hint;

/**
 * An error as a cell shows it: the line at fault, the message and a hint, in a dozen lines at most.
 *
 * @param name the kind of error, as Jupyter reports it
 * @param message the message alone, for programs
 * @param lines what a person reads, in part bold
 * @param wholeMessage a MIME bundle that folds the whole message away, or an empty one
 */
public record Explanation(
    String name, String message, List<String> lines, Map<String, Object> wholeMessage) {
  /** One more line, the folded message, follows them. */
  private static final int MAX_LINES = 11;

  private static final int MESSAGE_LINES_BEFORE_A_HINT = 3;
  private static final int WIDTH = 100;
  private static final int MESSAGE_CHARACTERS = 2_000;
  private static final int WHOLE_CHARACTERS = 20_000;

  /** No colour can be read on the red of an error in both of JupyterLab's themes. */
  private static final String BOLD = "\033[1m";

  private static final String PLAIN = "\033[0m";

  /** Explains a failure. The hint is null if none is known. */
  static Explanation of(Failure failure, Hint hint, boolean hasKeyboard) {
    // Headless, the text goes to a terminal or a log, where a file's name must stay in one piece.
    int width = hasKeyboard ? WIDTH : Integer.MAX_VALUE / 2;
    List<String> lines = new ArrayList<>();
    lines.add("|   " + failure.line().text());
    if (!failure.line().marker().isEmpty()) {
      lines.add("|   " + BOLD + failure.line().marker() + PLAIN);
    }
    String message =
        Html.shorten(hint == null ? failure.message() : failure.firstLine(), MESSAGE_CHARACTERS);
    int room = hint == null ? MAX_LINES - lines.size() : MESSAGE_LINES_BEFORE_A_HINT;
    wrap(message, width, room).forEach(line -> lines.add(BOLD + line + PLAIN));
    if (hint != null) {
      for (String line : wrap("Hint: " + hint.text(), width, MAX_LINES - lines.size() - 1)) {
        lines.add(line.replaceFirst("^Hint:", BOLD + "Hint:" + PLAIN));
      }
      if (!hint.example().isEmpty()) {
        lines.add("For example: " + hint.example());
      }
    }
    return new Explanation(failure.name(), message, lines, folded(failure.whole()));
  }

  private static List<String> wrap(String text, int width, int maxLines) {
    List<String> lines =
        text.lines()
            .map(line -> Html.visible(line.replace("\t", "    ")))
            .flatMap(line -> WordUtils.wrap(line, width, "\n", true).lines())
            .collect(Collectors.toCollection(ArrayList::new));
    if (lines.size() > maxLines) {
      lines.subList(maxLines, lines.size()).clear();
      lines.set(maxLines - 1, lines.get(maxLines - 1) + " …");
    }
    return lines;
  }

  private static Map<String, Object> folded(String whole) {
    if (whole.isEmpty()) {
      return Map.of();
    }
    String text =
        Html.shorten(whole, WHOLE_CHARACTERS)
            .lines()
            .map(line -> Html.escape(line.replace("\t", "    ")))
            .collect(Collectors.joining("\n"));
    return Map.of(
        "text/html",
        "<details class=\"weblog-whole-message\"><summary>The whole message</summary><pre "
            + Html.NO_MATH
            + ">"
            + text
            + "</pre></details>");
  }
}
