package weblog.kernel.cell.internal;

/** What JJava is told to run in a statement's place. It runs only classes that it has loaded. */
public final class StatementEntry {
  private StatementEntry() {}

  public static Object run() throws Throwable {
    return RunningCell.current().runStatement();
  }
}
