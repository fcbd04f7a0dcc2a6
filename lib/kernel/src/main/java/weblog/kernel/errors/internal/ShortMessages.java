package weblog.kernel.errors.internal;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import jdk.jshell.Diag;

/** Shortens what the compiler, the JVM and Spark say to the part that is worth reading. */
final class ShortMessages {
  /** As in "org.apache.spark.sql." before "Column", or what JShell puts before a cell's class. */
  private static final Pattern PACKAGE =
      Pattern.compile(
          "\\b(?:java|scala|weblog|org\\.apache|org\\.junit|org\\.knowm|tech\\.tablesaw)(?:\\.[a-z]\\w*)*\\."
              + "(?=[A-Z]|functions\\b)|REPL\\.\\$JShell\\$\\w+\\$(?=[A-Z])");

  /** What Spark and the JVM put around a message. */
  private static final Pattern PADDING =
      Pattern.compile(
          "Job aborted due to stage failure: (?:Task .*?\\(TID \\d+\\) \\(.*?\\): )?"
              + "|\\[STREAM_FAILED] Query .*? terminated with exception: "
              + "| \\(\\S+ (?:and \\S+ are|is) in (?:unnamed )?module .*"
              + "|(?s: SQLSTATE: .*|\\n\\tat .*|;\\n.*)");

  /** What the JVM puts before the name of a variable that was declared in a cell. */
  private static final Pattern CELL_VARIABLE =
      Pattern.compile("\"REPL\\.\\$JShell\\$\\w+\\.(?=\\w+\")");

  /** The lines of a compiler's message that belong to its first. */
  private static final Pattern DETAIL =
      Pattern.compile("(required|found|(first|second) type|equality constraints|lower bounds): .*");

  private ShortMessages() {}

  /** Leaves out the list of overloads, and gives "cannot find symbol: variable x" as one line. */
  static String of(Diag error) {
    List<String> lines = error.getMessage(Locale.ROOT).lines().map(String::strip).toList();
    StringBuilder summary = new StringBuilder(lines.get(0));
    for (String line : lines.subList(1, lines.size())) {
      if (line.startsWith("symbol:")) {
        summary.append(line.substring("symbol".length()));
      } else if (DETAIL.matcher(line).matches()) {
        summary.append(summary.toString().endsWith(";") ? " " : "; ").append(line);
      }
    }
    return withoutPackages(summary.toString().replaceAll(" +", " "));
  }

  /** Returns an exception's name and message, as in "ArithmeticException: / by zero". */
  static String of(Throwable error) {
    String name = error.getClass().getName().replaceAll(".*[.$]", "");
    return error.getMessage() == null ? name : name + ": " + plain(error.getMessage());
  }

  static String plain(String message) {
    String text = withoutPackages(PADDING.matcher(message.strip()).replaceAll(""));
    return CELL_VARIABLE.matcher(text).replaceAll("the variable \"");
  }

  static String withoutPackages(String text) {
    return PACKAGE.matcher(text).replaceAll("");
  }
}
