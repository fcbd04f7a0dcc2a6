package weblog.kernel.errors.internal;

import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.regex.PatternSyntaxException;
import jdk.jshell.JShell;
import jdk.jshell.Snippet.Status;
import jdk.jshell.Snippet.SubKind;
import jdk.jshell.SnippetEvent;
import jdk.jshell.VarSnippet;
import org.slf4j.LoggerFactory;
import weblog.kernel.cell.internal.StoppedCell;
import weblog.kernel.errors.internal.HintCatalogue.Hint;
import weblog.kernel.spi.ErrorsPage;

/** Follows the statements that a shell runs, so as to explain the error that ends a cell. */
public final class ErrorExplainer {
  private static final Hint RESTART =
      new Hint(
          "Your code is still running and uses a core, as Java cannot end a loop from outside."
              + " Restart the kernel (Kernel > Restart Kernel), then run the cells above again.",
          "");

  private final CellScope scope;
  private volatile SnippetEvent failed;
  private volatile String notYetRun = "";

  public ErrorExplainer(JShell shell, ClassLoader cellClasses) {
    scope = new CellScope(shell, cellClasses);
    shell.onSnippetEvent(this::follow);
  }

  /** Forgets the cell before. */
  public void startCell(String code) {
    failed = null;
    notYetRun = code;
  }

  /** Explains a failure of the kernel itself. Some wrong code makes javac crash. */
  public Explanation explainCrash(Throwable crash) {
    Failure failure = Failure.crash(crash, notYetRun, scope);
    return Explanation.of(failure, hintFor(failure));
  }

  /** Explains an error that the kernel reports, unless it arose outside of the cell's code. */
  public Optional<Explanation> explain(String errorName, String errorMessage) {
    Optional<Failure> failure =
        errorName.equals(Failure.INCOMPLETE)
            ? Optional.of(Failure.incomplete(errorMessage))
            : Optional.ofNullable(failed).flatMap(event -> Failure.of(scope, event));
    return failure.map(known -> Explanation.of(known, hintFor(known)));
  }

  private void follow(SnippetEvent event) {
    // An event with a cause is about an older snippet, which the new one changed.
    if (event.causeSnippet() != null) {
      warnIfReset(event);
      return;
    }
    String source = event.snippet().source();
    if (notYetRun.startsWith(source)) {
      notYetRun = notYetRun.substring(source.length());
    }
    if (Failure.declaresVariableOfUnknownType(event)) {
      failed = event;
      // This ends the cell, which would otherwise go on without the variable.
      throw new IllegalStateException("Unknown type in " + source);
    } else if (event.exception() != null || event.status() == Status.REJECTED) {
      failed = event;
    }
  }

  /** JShell compiles a variable again when something that it uses changes, and loses its value. */
  private static void warnIfReset(SnippetEvent event) {
    if (event.snippet() instanceof VarSnippet variable
        && variable.subKind() != SubKind.TEMP_VAR_EXPRESSION_SUBKIND
        && event.status() == Status.VALID
        && event.isSignatureChange()) {
      System.err.println(
          "Note: " + variable.name() + " has lost its value. Run the cell that sets it again.");
    }
  }

  private static Hint hintFor(Failure failure) {
    if (failure.name().equals(Failure.STOPPED)) {
      return StoppedCell.codeEndsSoon() ? null : RESTART;
    }
    try {
      return new HintCatalogue(ErrorsPage.read()).find(failure).orElse(null);
    } catch (UncheckedIOException | PatternSyntaxException e) {
      return new Hint("The page of hints is broken. " + e.getMessage(), "");
    } catch (RuntimeException | AssertionError | InternalError e) {
      // Some facts ask the compiler about wrong code, which can crash it. The error itself must
      // show.
      LoggerFactory.getLogger(ErrorExplainer.class).warn("No hint could be worked out", e);
      return null;
    }
  }
}
