package weblog.kernel.cell.internal;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.concurrent.atomic.AtomicReference;
import jdk.jshell.spi.ExecutionControl;

/**
 * Stands between JShell and JJava's engine, so as to be on the thread that runs a statement. There
 * it names Spark's jobs, and keeps what is thrown: JJava passes on only a class's name and a
 * message, and drops the causes and Spark's error condition.
 */
public final class StatementRunner implements ExecutionControl {
  private static final AtomicReference<Throwable> THROWN = new AtomicReference<>();

  private static volatile Method next;

  private final ExecutionControl engine;
  private final ClassLoader cellClasses;
  private final Runnable beforeStatement;

  public StatementRunner(ExecutionControl engine, ClassLoader cellClasses, Runnable beforeStatement)
      throws IOException, ExecutionControlException {
    this.engine = engine;
    this.cellClasses = cellClasses;
    this.beforeStatement = beforeStatement;
    try (InputStream entry = StatementEntry.class.getResourceAsStream("StatementEntry.class")) {
      var bytecodes = new ClassBytecodes(StatementEntry.class.getName(), entry.readAllBytes());
      engine.load(new ClassBytecodes[] {bytecodes});
    }
  }

  /** Returns what the latest statement threw, or null. */
  public static Throwable latestThrown() {
    return THROWN.get();
  }

  /** Runs on the engine's thread. */
  public static Object runNext() throws Throwable {
    Method statement = next;
    JobNames.applyToThisThread();
    try {
      return statement.invoke(null);
    } catch (InvocationTargetException wrapped) {
      // A statement that was stopped may fail much later, while another one runs.
      if (statement.equals(next)) {
        THROWN.set(wrapped.getCause());
      }
      throw wrapped.getCause();
    }
  }

  @Override
  public String invoke(String className, String methodName)
      throws RunException, EngineTerminationException, InternalException {
    try {
      prepare(cellClasses.loadClass(className).getDeclaredMethod(methodName));
    } catch (ReflectiveOperationException e) {
      throw new InternalException(e.toString());
    }
    beforeStatement.run();
    return engine.invoke(StatementEntry.class.getName(), "run");
  }

  private static void prepare(Method statement) {
    statement.setAccessible(true);
    next = statement;
    THROWN.set(null);
  }

  @Override
  public void load(ClassBytecodes[] classes)
      throws ClassInstallException, NotImplementedException, EngineTerminationException {
    engine.load(classes);
  }

  @Override
  public void redefine(ClassBytecodes[] classes)
      throws ClassInstallException, NotImplementedException, EngineTerminationException {
    engine.redefine(classes);
  }

  @Override
  public String varValue(String className, String varName)
      throws RunException, EngineTerminationException, InternalException {
    return engine.varValue(className, varName);
  }

  @Override
  public void addToClasspath(String path) throws EngineTerminationException, InternalException {
    engine.addToClasspath(path);
  }

  @Override
  public void stop() throws EngineTerminationException, InternalException {
    engine.stop();
  }

  @Override
  public Object extensionCommand(String command, Object argument)
      throws RunException, EngineTerminationException, InternalException {
    return engine.extensionCommand(command, argument);
  }

  @Override
  public void close() {
    engine.close();
  }
}
