package weblog.kernel.errors.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.EvalException;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.UnresolvedReferenceException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.AnalysisException;
import weblog.kernel.cell.internal.RunningCell;
import weblog.kernel.cell.internal.StoppedCell;

/**
 * Why a statement of a cell failed.
 *
 * @param name the simple name of the exception, or {@link #COMPILATION}
 * @param message the part that is worth reading. Its first line stands alone.
 * @param whole all that the compiler or the exception said
 * @param statement the source of the statement that ran
 * @param causes what is known of the error, and of each exception that caused it
 */
record Failure(
    String name,
    String message,
    String whole,
    String statement,
    SourceLine line,
    List<Facts> causes) {
  static final String COMPILATION = "CompilationException";
  static final String INCOMPLETE = "IncompleteSourceException";
  static final String FAILED_IMPORT = "FailedImport";
  static final String STOPPED = "EvaluationInterruptedException";

  /** Returns the failure that an event reports, if it reports one. */
  static Optional<Failure> of(CellScope scope, RunningCell cell, SnippetEvent event) {
    Snippet snippet = event.snippet();
    if (StoppedCell.isReportedBy(event)) {
      return Optional.of(ofStatement(STOPPED, "Stopped.", "", snippet.source(), Facts.none()));
    } else if (event.exception() instanceof EvalException reported) {
      return cell.thrown().map(error -> thrown(scope, snippet, error, reported.getStackTrace()));
    } else if (event.exception() instanceof UnresolvedReferenceException unresolved) {
      return Optional.of(unresolved(scope, unresolved.getSnippet()));
    } else if (event.status() == Snippet.Status.REJECTED) {
      return rejected(scope, snippet);
    } else if (declaresVariableOfUnknownType(event)) {
      return Optional.of(unresolved(scope, (DeclarationSnippet) snippet));
    }
    return Optional.empty();
  }

  /** Returns the failure of a cell that ends in the middle of this statement. */
  static Failure incomplete(String source) {
    return ofStatement(INCOMPLETE, "Incomplete input", "", source, Facts.none());
  }

  static Failure failedImport(String source) {
    Facts facts = Facts.none().with("kind", "doesnt.exist");
    return ofStatement(COMPILATION, "cannot find what is imported here", "", source, facts);
  }

  /** Returns a failure of the compiler or the kernel, at the start of this code. */
  static Failure crash(Throwable error, String code, CellScope scope) {
    String name = error.getClass().getSimpleName();
    Facts call = Facts.later(() -> WrongCall.withALambdaIn(code, scope));
    return ofStatement(
        name,
        ShortMessages.of(error),
        ExceptionUtils.getStackTrace(error),
        code,
        call.with("kind", "crash"));
  }

  /** Returns a failure whose place in the statement is not known. */
  static Failure ofStatement(
      String name, String message, String whole, String source, Facts facts) {
    return new Failure(name, message, whole, source, SourceLine.first(source), List.of(facts));
  }

  /** JShell takes such a declaration without a word, and never runs it. */
  static boolean declaresVariableOfUnknownType(SnippetEvent event) {
    return event.status() == Snippet.Status.RECOVERABLE_NOT_DEFINED
        && event.snippet().kind() == Snippet.Kind.VAR;
  }

  /** Puts the user's own line in the place of the Java that was written for SQL or a command. */
  Failure asTypedIn(RunningCell cell) {
    SourceLine typed;
    if (cell.sql().isPresent()) {
      String sql = cell.sql().get();
      typed =
          cell.thrown().orElse(null) instanceof AnalysisException error
                  && error.line().isDefined()
                  && error.startPosition().isDefined()
              ? SourceLine.marked(sql, (int) error.line().get(), (int) error.startPosition().get())
              : SourceLine.numbered(sql, 1);
    } else if (RunningCell.isCommand(statement)) {
      typed = SourceLine.first(cell.code().substring(Math.max(0, cell.code().indexOf('%'))));
    } else {
      return this;
    }
    String withoutFrames = whole.replaceAll("\n\tat .*", "");
    return new Failure(name, message, withoutFrames, statement, typed, causes);
  }

  String firstLine() {
    return message.lines().findFirst().orElse("");
  }

  private static Optional<Failure> rejected(CellScope scope, Snippet snippet) {
    List<Diag> errors = scope.shell().diagnostics(snippet).filter(Diag::isError).toList();
    if (errors.isEmpty()) {
      return Optional.empty();
    }
    String source = snippet.source();
    Diag first = errors.get(0);
    Facts facts = new CompilerFacts(snippet, first, scope);
    String whole =
        errors.stream()
            .map(error -> lineOf(source, error).text() + "\n" + error.getMessage(Locale.ROOT))
            .collect(
                Collectors.joining("\n\n", "", "\n\nKind: " + facts.get("kind").orElseThrow()));
    return Optional.of(
        new Failure(
            COMPILATION,
            ShortMessages.of(first),
            whole,
            source,
            lineOf(source, first),
            List.of(facts)));
  }

  private static SourceLine lineOf(String source, Diag error) {
    return SourceLine.at(source, (int) error.getPosition(), (int) error.getEndPosition());
  }

  private static Failure unresolved(CellScope scope, DeclarationSnippet snippet) {
    String missing =
        scope.shell().unresolvedDependencies(snippet).collect(Collectors.joining(", "));
    String message =
        missing.isEmpty()
            ? snippet.name() + " no longer compiles. Run its cell again."
            : "cannot find symbol: " + ShortMessages.withoutPackages(missing);
    Facts facts = MissingName.in(message, scope).map(Facts.class::cast).orElse(Facts.none());
    return ofStatement(
        COMPILATION, message, "", snippet.source(), facts.with("kind", "cant.resolve"));
  }

  private static Failure thrown(
      CellScope scope, Snippet snippet, Throwable error, StackTraceElement[] frames) {
    JShell shell = scope.shell();
    List<Throwable> chain = ExceptionUtils.getThrowableList(error);
    List<ExceptionFacts> causes = chain.stream().map(ExceptionFacts::new).toList();
    StringBuilder whole = new StringBuilder(error.toString().strip());
    for (StackTraceElement frame : frames) {
      String place = lineOf(shell, frame).map(SourceLine::text).orElseGet(frame::toString);
      whole.append(RunningCell.isCommand(place) ? "" : "\n\tat " + place);
    }
    chain.stream().skip(1).forEach(cause -> whole.append("\nCaused by: ").append(cause));
    causes.forEach(cause -> whole.append("\nKind: ").append(cause.describe()));
    SourceLine line =
        Stream.of(frames)
            .flatMap(frame -> lineOf(shell, frame).stream())
            .findFirst()
            .orElseGet(() -> SourceLine.first(snippet.source()));
    String name = error.getClass().getName().replaceAll(".*[.$]", "");
    String code = SourceLine.withoutComments(snippet.source());
    List<Facts> facts =
        causes.stream().map(cause -> cause.with("history", () -> scope.historyOf(code))).toList();
    return new Failure(name, withRootCause(error), whole.toString(), snippet.source(), line, facts);
  }

  private static String withRootCause(Throwable error) {
    String message = ShortMessages.of(error);
    Throwable root = ExceptionUtils.getRootCause(error);
    String reason =
        ShortMessages.plain(String.valueOf(root.getMessage())).lines().findFirst().orElse("");
    boolean isTold = error.getCause() == null || message.contains(reason);
    return isTold ? message : message + "\nCaused by " + ShortMessages.of(root);
  }

  /** A frame in a cell has its snippet's id for a file name, as in "#12". */
  private static Optional<SourceLine> lineOf(JShell shell, StackTraceElement frame) {
    return shell
        .snippets()
        .filter(snippet -> ("#" + snippet.id()).equals(frame.getFileName()))
        .findFirst()
        .map(snippet -> SourceLine.numbered(snippet.source(), frame.getLineNumber()));
  }
}
