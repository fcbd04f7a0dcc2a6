package weblog.kernel.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import jdk.jshell.SnippetEvent;

/** What Stop did. It only interrupts a thread, which a busy loop never notices. */
public final class Stops {
  private static final int POLLS = 20;
  private static final long POLL_MILLIS = 100;

  private Stops() {}

  public static boolean ended(SnippetEvent event) {
    return Failure.wasStopped(event);
  }

  /** Waits up to two seconds for the code of cells to end, in the kernel and in Spark's tasks. */
  static boolean cellCodeEndsSoon() {
    for (int poll = 0; poll < POLLS; poll++) {
      if (Thread.getAllStackTraces().entrySet().stream().noneMatch(Stops::runsCellCode)) {
        return true;
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
    }
    return false;
  }

  /** JShell wraps a statement in a method "do_it$". A thread that a cell started does not count. */
  private static boolean runsCellCode(Map.Entry<Thread, StackTraceElement[]> thread) {
    boolean isTask = thread.getKey().getName().startsWith("Executor task launch");
    return Arrays.stream(thread.getValue())
        .filter(frame -> frame.getClassName().startsWith("REPL."))
        .anyMatch(frame -> isTask || frame.getMethodName().equals("do_it$"));
  }
}
