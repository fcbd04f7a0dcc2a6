package weblog.kernel.errors.internal;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weblog.html.Html;

/**
 * A line of a statement, short enough to show.
 *
 * @param marker carets to put under the fault, or empty if its place in the line is unknown
 */
public record SourceLine(String text, String marker) {
  private static final int WIDTH = 96;

  /** A text block, a string or a comment. Strings are matched because they may hold "//". */
  private static final Pattern STRING_OR_COMMENT =
      Pattern.compile(
          "(?s:\"\"\".*?\"\"\")|\"[^\"\\\\\\n]*+(?:\\\\.[^\"\\\\\\n]*+)*+\"|//.*|(?s:/\\*.*?\\*/)");

  /** Returns the line that holds a position, marked from there to an end. */
  static SourceLine at(String source, int position, int end) {
    if (position < 0 || source.isBlank()) {
      return first(source);
    }
    int fault = Math.min(position, source.stripTrailing().length() - 1);
    int lineStart = source.lastIndexOf('\n', fault - 1) + 1;
    String line = source.substring(lineStart).lines().findFirst().orElse("").replace('\t', ' ');
    int column = Math.min(fault - lineStart, line.length());
    int indent = Math.min(column, line.length() - line.stripLeading().length());

    // Of a long line, the part around the fault is shown.
    boolean skipsStart = line.length() - indent > WIDTH && column - indent > WIDTH / 2;
    String before =
        skipsStart
            ? "…" + line.substring(column - WIDTH / 2, column)
            : line.substring(indent, column);
    String text = Html.shorten(before + line.substring(column).stripTrailing(), WIDTH);
    int carets = Math.max(1, Math.min(end - fault, text.length() - before.length()));
    return new SourceLine(text, " ".repeat(before.length()) + "^".repeat(carets));
  }

  /** Returns a line by its number, which starts at 1. */
  static SourceLine numbered(String source, int number) {
    List<String> lines = source.lines().toList();
    boolean exists = number >= 1 && number <= lines.size();
    if (!exists || withoutComments(lines.get(number - 1)).isBlank()) {
      return first(source);
    }
    return unmarked(lines.get(number - 1));
  }

  /** Returns a line by its number, which starts at 1, marked at a column, which starts at 0. */
  static SourceLine marked(String source, int number, int column) {
    int before =
        source.lines().limit(Math.max(0, number - 1)).mapToInt(line -> line.length() + 1).sum();
    return at(source, before + column, before + column + 1);
  }

  /** Returns the first line that holds code. */
  static SourceLine first(String source) {
    return unmarked(withoutComments(source).strip().lines().findFirst().orElse(""));
  }

  public static String withoutComments(String source) {
    return STRING_OR_COMMENT.matcher(source).replaceAll(SourceLine::keepIfString);
  }

  private static String keepIfString(MatchResult match) {
    return match.group().startsWith("\"") ? Matcher.quoteReplacement(match.group()) : "";
  }

  private static SourceLine unmarked(String line) {
    return new SourceLine(Html.shorten(line.strip(), WIDTH), "");
  }
}
