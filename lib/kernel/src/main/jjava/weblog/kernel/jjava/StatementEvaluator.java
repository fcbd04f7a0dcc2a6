package weblog.kernel.jjava;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import jdk.jshell.JShell;
import jdk.jshell.spi.ExecutionControl;
import jdk.jshell.spi.ExecutionControlProvider;
import jdk.jshell.spi.ExecutionEnv;
import org.dflib.jjava.kernel.execution.CodeEvaluator;
import weblog.kernel.cell.internal.RunningCell;
import weblog.kernel.cell.internal.StatementRunner;
import weblog.kernel.errors.internal.Imports;
import weblog.kernel.errors.internal.SourceLine;
import weblog.kernel.warmup.internal.WarmUp;

/** JJava's evaluator, whose statements go through a {@link StatementRunner}. */
final class StatementEvaluator extends CodeEvaluator {
  private static final long NO_TIMEOUT = -1;

  StatementEvaluator(String name) {
    super(name, NO_TIMEOUT, TimeUnit.MILLISECONDS);
  }

  @Override
  protected Object evalSingle(JShell shell, String statement) {
    String code = SourceLine.withoutComments(statement).strip();
    Imports.before(code, shell, getClassLoader());
    RunningCell.current().announce(code);
    // JShell copies each import above each statement. A line break in one would move the lines of
    // older variables, which would then count as changed at the next import, and lose their values.
    boolean isImport = code.matches("(?s)import\\s.*");
    return super.evalSingle(shell, isImport ? code.replaceAll("\\s+", " ") : statement);
  }

  @Override
  public ExecutionControlProvider getExecControlProvider() {
    ExecutionControlProvider jjava = super.getExecControlProvider();
    return new ExecutionControlProvider() {
      @Override
      public String name() {
        return jjava.name();
      }

      @Override
      public ExecutionControl generate(ExecutionEnv env, Map<String, String> parameters)
          throws Throwable {
        return new StatementRunner(
            jjava.generate(env, parameters),
            getClassLoader(),
            WarmUp.OF_THIS_KERNEL::awaitHandover);
      }
    };
  }
}
