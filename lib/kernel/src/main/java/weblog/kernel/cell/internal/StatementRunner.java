package weblog.kernel.cell.internal;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import jdk.jshell.spi.ExecutionControl;
import weblog.kernel.cluster.internal.CellClasses;

/**
 * Stands between JShell and JJava's engine, so as to be on the thread that runs a statement. There
 * the {@link RunningCell} names Spark's jobs, and keeps what is thrown: JJava passes on only a
 * class's name and a message, and drops the causes and Spark's error condition. Each class and
 * library also passes through {@link CellClasses}, on its way to executors.
 */
public final class StatementRunner implements ExecutionControl {
  private final ExecutionControl engine;
  private final ClassLoader cellClasses;
  private final CellClasses forExecutors;
  private final Runnable beforeStatement;

  public StatementRunner(ExecutionControl engine, ClassLoader cellClasses, Runnable beforeStatement)
      throws IOException, ExecutionControlException {
    this.engine = engine;
    this.cellClasses = cellClasses;
    forExecutors = CellClasses.follow(cellClasses);
    this.beforeStatement = beforeStatement;
    try (InputStream entry = StatementEntry.class.getResourceAsStream("StatementEntry.class")) {
      var bytecodes = new ClassBytecodes(StatementEntry.class.getName(), entry.readAllBytes());
      engine.load(new ClassBytecodes[] {bytecodes});
    }
  }

  @Override
  public String invoke(String className, String methodName)
      throws RunException, EngineTerminationException, InternalException {
    try {
      Method statement = cellClasses.loadClass(className).getDeclaredMethod(methodName);
      RunningCell.current().prepare(statement);
    } catch (ReflectiveOperationException e) {
      throw new InternalException(e.toString());
    }
    beforeStatement.run();
    return engine.invoke(StatementEntry.class.getName(), "run");
  }

  @Override
  public void load(ClassBytecodes[] classes)
      throws ClassInstallException, NotImplementedException, EngineTerminationException {
    engine.load(forExecutors.add(classes));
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
    forExecutors.addLibraries(path);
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
