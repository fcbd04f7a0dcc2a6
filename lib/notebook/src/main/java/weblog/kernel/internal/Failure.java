package weblog.kernel.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.EvalException;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.UnresolvedReferenceException;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * Why a statement of a cell failed.
 *
 * @param name the simple name of the exception, or {@link #COMPILATION}
 * @param message the part that is worth reading. Its first line stands alone.
 * @param whole all that the compiler or the exception said
 * @param statement the source of the statement that ran
 */
record Failure(String name, String message, String whole, String statement, SourceLine line) {
  static final String COMPILATION = "CompilationException";
  static final String INCOMPLETE = "IncompleteSourceException";
  static final String STOPPED = "EvaluationInterruptedException";

  /** The name that both kernels give to the end of a cell that was stopped. */
  private static final String INTERRUPTED = "Execution Interrupted";

  /** As in "org.apache.spark.sql." before "Column". */
  private static final Pattern PACKAGE =
      Pattern.compile(
          "\\b(?:java|scala|weblog|org\\.apache|org\\.knowm|tech\\.tablesaw)(?:\\.[a-z]\\w*)*\\."
              + "(?=[A-Z]|functions\\b)");

  /** What Spark and the JVM put around a message. */
  private static final Pattern PADDING =
      Pattern.compile(
          "Job aborted due to stage failure: (?:Task .*?\\(TID \\d+\\) \\(.*?\\): )?"
              + "| \\(\\S+ (?:and \\S+ are|is) in (?:unnamed )?module .*"
              + "|(?s: SQLSTATE: .*|\\n\\tat .*)");

  /** What the JVM puts before the name of a variable that was declared in a cell. */
  private static final Pattern CELL_VARIABLE =
      Pattern.compile("\"REPL\\.\\$JShell\\$\\w+\\.(?=\\w+\")");

  /** The lines of a compiler's message that belong to its first. */
  private static final Pattern DETAIL =
      Pattern.compile("(required|found|(first|second) type|equality constraints|lower bounds): .*");

  /** Returns the failure that an event reports, if it reports one. */
  static Optional<Failure> of(JShell shell, SnippetEvent event) {
    Snippet snippet = event.snippet();
    if (wasStopped(event)) {
      String source = snippet.source();
      return Optional.of(new Failure(STOPPED, "Stopped.", "", source, SourceLine.first(source)));
    } else if (event.exception() instanceof EvalException thrown) {
      return Optional.of(thrown(shell, snippet, thrown));
    } else if (event.exception() instanceof UnresolvedReferenceException unresolved) {
      return Optional.of(unresolved(shell, unresolved.getSnippet()));
    } else if (event.status() == Snippet.Status.REJECTED) {
      return rejected(shell, snippet);
    } else if (declaresVariableOfUnknownType(event)) {
      return Optional.of(unresolved(shell, (DeclarationSnippet) snippet));
    }
    return Optional.empty();
  }

  /** Returns the failure of a cell that ends in the middle of this statement. */
  static Failure incomplete(String source) {
    return new Failure(INCOMPLETE, "Incomplete input", "", source, SourceLine.first(source));
  }

  /** Returns a failure of the compiler or the kernel, at the start of this code. */
  static Failure crash(Throwable error, String code) {
    String name = error.getClass().getSimpleName();
    String message = name + ": " + withoutPackages(String.valueOf(error.getMessage()));
    String whole = ExceptionUtils.getStackTrace(error);
    return new Failure(name, message, whole, code, SourceLine.first(code));
  }

  static boolean wasStopped(SnippetEvent event) {
    return event.exception() instanceof EvalException thrown
        && INTERRUPTED.equals(thrown.getExceptionClassName());
  }

  /** JShell takes such a declaration without a word, and never runs it. */
  static boolean declaresVariableOfUnknownType(SnippetEvent event) {
    return event.status() == Snippet.Status.RECOVERABLE_NOT_DEFINED
        && event.snippet().kind() == Snippet.Kind.VAR;
  }

  String firstLine() {
    return message.lines().findFirst().orElse("");
  }

  private static Optional<Failure> rejected(JShell shell, Snippet snippet) {
    List<Diag> errors = shell.diagnostics(snippet).filter(Diag::isError).toList();
    if (errors.isEmpty()) {
      return Optional.empty();
    }
    String source = snippet.source();
    String whole =
        errors.stream()
            .map(error -> lineOf(source, error).text() + "\n" + error.getMessage(Locale.ROOT))
            .collect(Collectors.joining("\n\n"));
    Diag first = errors.get(0);
    return Optional.of(
        new Failure(COMPILATION, summary(first), whole, source, lineOf(source, first)));
  }

  private static SourceLine lineOf(String source, Diag error) {
    return SourceLine.at(source, (int) error.getPosition(), (int) error.getEndPosition());
  }

  /** Leaves out the list of overloads, and gives "cannot find symbol: variable x" as one line. */
  private static String summary(Diag error) {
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

  private static Failure unresolved(JShell shell, DeclarationSnippet snippet) {
    String missing = shell.unresolvedDependencies(snippet).collect(Collectors.joining(", "));
    String message =
        missing.isEmpty()
            ? snippet.name() + " no longer compiles. Run its cell again."
            : "cannot find symbol: " + missing;
    String source = snippet.source();
    return new Failure(COMPILATION, withoutPackages(message), "", source, SourceLine.first(source));
  }

  private static Failure thrown(JShell shell, Snippet snippet, EvalException thrown) {
    String type = thrown.getExceptionClassName();
    String name = type.replaceAll(".*[.$]", "");
    // The kernel turns a missing message into "null".
    String said = String.valueOf(thrown.getMessage()).strip();
    String plain = withoutPackages(PADDING.matcher(said).replaceAll(""));
    plain = CELL_VARIABLE.matcher(plain).replaceAll("the variable \"");
    String message = said.equals("null") ? name : name + ": " + plain;
    StringBuilder whole = new StringBuilder(type + ": " + said);
    for (StackTraceElement frame : thrown.getStackTrace()) {
      String place = lineOf(shell, frame).map(SourceLine::text).orElseGet(frame::toString);
      whole.append("\n\tat ").append(place);
    }
    SourceLine line =
        List.of(thrown.getStackTrace()).stream()
            .flatMap(frame -> lineOf(shell, frame).stream())
            .findFirst()
            .orElseGet(() -> SourceLine.first(snippet.source()));
    return new Failure(name, message, whole.toString(), snippet.source(), line);
  }

  /** A frame in a cell has its snippet's id for a file name, as in "#12". */
  private static Optional<SourceLine> lineOf(JShell shell, StackTraceElement frame) {
    return shell
        .snippets()
        .filter(snippet -> ("#" + snippet.id()).equals(frame.getFileName()))
        .findFirst()
        .map(snippet -> SourceLine.numbered(snippet.source(), frame.getLineNumber()));
  }

  private static String withoutPackages(String text) {
    return PACKAGE.matcher(text).replaceAll("");
  }
}
