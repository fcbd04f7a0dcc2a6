package weblog.kernel.cell.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import jdk.jshell.EvalException;
import jdk.jshell.SnippetEvent;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;

/** What is left of a cell after Stop, which only interrupts its thread. */
public final class StoppedCell {
  /** The name that both kernels give to the end of a cell that was stopped. */
  private static final String INTERRUPTED = "Execution Interrupted";

  private static final int STREAM_SECONDS = 10;
  private static final int POLLS = 20;
  private static final long POLL_MILLIS = 100;

  private StoppedCell() {}

  public static boolean isReportedBy(SnippetEvent event) {
    return event.exception() instanceof EvalException thrown
        && INTERRUPTED.equals(thrown.getExceptionClassName());
  }

  /** Ends Spark's streams and jobs. The streams go first, as they would start new jobs. */
  static void endWorkOf(SparkContext spark) {
    if (spark.isStopped()) {
      return;
    }
    var session = SparkSession.getDefaultSession();
    if (session.isDefined()) {
      Arrays.stream(session.get().streams().active()).forEach(StoppedCell::stop);
    }
    spark.cancelAllJobs();
  }

  /** A query's stop() waits for its thread, which may be in an endless loop of the cell's. */
  private static void stop(StreamingQuery query) {
    FutureTask<Void> stopping =
        new FutureTask<>(
            () -> {
              query.stop();
              return null;
            });
    Thread thread = new Thread(stopping, "stop-stream");
    thread.setDaemon(true);
    thread.start();
    try {
      stopping.get(STREAM_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      System.err.println("Note: a streaming query has not stopped yet. " + e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Waits up to two seconds for the code of cells to end, in the kernel and in Spark's tasks. */
  public static boolean codeEndsSoon() {
    for (int poll = 0; poll < POLLS; poll++) {
      if (Thread.getAllStackTraces().entrySet().stream().noneMatch(StoppedCell::runsCellCode)) {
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
