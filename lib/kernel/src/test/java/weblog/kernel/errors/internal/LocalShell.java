package weblog.kernel.errors.internal;

import java.util.Map;
import java.util.Optional;
import jdk.jshell.JShell;
import jdk.jshell.SourceCodeAnalysis.Completeness;
import jdk.jshell.SourceCodeAnalysis.CompletionInfo;
import jdk.jshell.execution.DirectExecutionControl;
import jdk.jshell.spi.ExecutionControl;
import jdk.jshell.spi.ExecutionControlProvider;
import jdk.jshell.spi.ExecutionEnv;
import weblog.kernel.Notebook;
import weblog.kernel.cell.internal.RunningCell;
import weblog.kernel.cell.internal.SqlCell;
import weblog.kernel.cell.internal.StatementRunner;

/** Runs cells as the kernel does, in this JVM and without Jupyter. */
final class LocalShell implements AutoCloseable {
  private final Engine engine = new Engine();
  private final JShell shell = JShell.builder().executionEngine(engine, Map.of()).build();
  private final ErrorExplainer explainer;

  LocalShell() {
    Notebook.connect((bundle, id, update) -> {}, shell, engine.cellClasses);
    explainer = new ErrorExplainer(shell, engine.cellClasses);
  }

  /** Returns the error that ends the cell, if one does. */
  Optional<Explanation> run(String code) {
    RunningCell cell = new RunningCell(code, /* hasKeyboard= */ true);
    cell.start(1);
    try {
      String rest = SqlCell.toJava(code);
      while (cell.failedStatement().isEmpty()) {
        CompletionInfo next = shell.sourceCodeAnalysis().analyzeCompletion(rest);
        if (next.completeness() == Completeness.EMPTY) {
          return Optional.empty();
        } else if (!next.completeness().isComplete()) {
          return explainer.explain(cell, Failure.INCOMPLETE, next.remaining().strip());
        }
        String statement = SourceLine.withoutComments(next.source()).strip();
        Imports.before(statement, shell, engine.cellClasses);
        cell.announce(statement);
        shell.eval(next.source());
        rest = next.remaining();
      }
    } catch (IllegalStateException e) {
      // The explainer ends a cell in this way, at a variable of an unknown type.
      if (cell.failedStatement().isEmpty()) {
        throw e;
      }
    } catch (AssertionError | InternalError crash) {
      return Optional.of(explainer.explainCrash(cell, crash));
    }
    return Optional.of(explainer.explain(cell, "", "").orElseThrow());
  }

  void dropImportsOf(String library) {
    shell
        .imports()
        .filter(each -> each.fullname().startsWith(library))
        .toList()
        .forEach(shell::drop);
  }

  @Override
  public void close() {
    shell.close();
    Notebook.connect((bundle, id, update) -> System.out.println(bundle.get("text/plain")));
  }

  private static final class Engine extends DirectExecutionControl
      implements ExecutionControlProvider {
    private final ClassLoader cellClasses =
        new ClassLoader() {
          @Override
          protected Class<?> findClass(String name) throws ClassNotFoundException {
            return Engine.this.findClass(name);
          }
        };

    @Override
    public String name() {
      return "local";
    }

    @Override
    public ExecutionControl generate(ExecutionEnv env, Map<String, String> parameters)
        throws Exception {
      return new StatementRunner(this, cellClasses, () -> {});
    }
  }
}
