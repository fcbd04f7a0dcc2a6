package weblog.kernel.errors.internal;

import com.google.common.base.Suppliers;
import java.util.Optional;
import java.util.function.Supplier;
import jdk.jshell.JShell;
import jdk.jshell.Snippet.Status;
import jdk.jshell.SnippetEvent;
import org.slf4j.LoggerFactory;
import weblog.kernel.cell.internal.RunningCell;
import weblog.kernel.cell.internal.StoppedCell;
import weblog.kernel.errors.internal.HintRule.Hint;

/** Follows the statements that a shell runs, so as to explain the error that ends a cell. */
public final class ErrorExplainer {
  private static final Hint RESTART =
      new Hint(
          "Your code is still running and uses a core, as Java could not end it. Other cells do run."
              + " To be rid of it, restart the kernel (Kernel > Restart Kernel), and run the cells"
              + " above again.",
          "");

  private final CellScope scope;
  private final CellNotes notes;

  /** Read at the first error, so that a kernel's start does not wait for them. */
  private final Supplier<HintCatalogue> hints =
      Suppliers.memoize(() -> HintCatalogue.load(fault -> System.err.println("Note: " + fault)));

  public ErrorExplainer(JShell shell, ClassLoader cellClasses) {
    scope = new CellScope(shell, cellClasses);
    notes = new CellNotes(scope);
    shell.onSnippetEvent(notes::follow);
    shell.onSnippetEvent(this::follow);
  }

  /** Explains a failure of the kernel itself. Some wrong code makes javac crash. */
  public Explanation explainCrash(RunningCell cell, Throwable crash) {
    return explained(cell, Failure.crash(crash, cell.notYetRun(), scope));
  }

  /** Explains an error that the kernel reports, unless it arose outside of the cell's code. */
  public Optional<Explanation> explain(RunningCell cell, String errorName, String errorMessage) {
    Optional<Failure> failure =
        switch (errorName) {
          case Failure.INCOMPLETE -> Optional.of(Failure.incomplete(errorMessage));
          case Failure.FAILED_IMPORT -> Optional.of(Failure.failedImport(errorMessage));
          default -> cell.failedStatement().flatMap(event -> Failure.of(scope, cell, event));
        };
    return failure.map(known -> explained(cell, known));
  }

  private Explanation explained(RunningCell cell, Failure failure) {
    notes.failed(cell);
    return Explanation.of(failure.asTypedIn(cell), hintFor(failure), cell.hasKeyboard());
  }

  private void follow(SnippetEvent event) {
    // An event with a cause is about an older snippet, which the new one changed.
    if (event.causeSnippet() != null || event.status() == Status.DROPPED) {
      return;
    }
    boolean hasUnknownType = Failure.declaresVariableOfUnknownType(event);
    boolean hasFailed =
        hasUnknownType || event.exception() != null || event.status() == Status.REJECTED;
    RunningCell.current().statementEnded(event, hasFailed);
    if (hasUnknownType) {
      // This ends the cell, which would otherwise go on without the variable.
      throw new IllegalStateException("Unknown type in " + event.snippet().source());
    }
  }

  private Hint hintFor(Failure failure) {
    if (failure.name().equals(Failure.STOPPED)) {
      return StoppedCell.goesOn() ? RESTART : null;
    }
    try {
      return hints.get().find(failure).orElse(null);
    } catch (RuntimeException | AssertionError | InternalError e) {
      // Some facts ask the compiler about wrong code, which can crash it. The error must show.
      LoggerFactory.getLogger(ErrorExplainer.class).warn("No hint could be worked out", e);
      return null;
    }
  }
}
