package weblog.kernel.cell.internal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import jdk.jshell.EvalException;
import jdk.jshell.SnippetEvent;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskState;
import org.apache.spark.UnknownReason$;
import org.apache.spark.scheduler.local.LocalSchedulerBackend;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import scala.reflect.ClassTag;

/** Ends what is left of a cell after Stop, which only interrupts its thread. */
public final class StoppedCell {
  /** The name that both kernels give to the end of a cell that was stopped. */
  private static final String INTERRUPTED = "Execution Interrupted";

  private static final int STREAM_SECONDS = 10;

  private StoppedCell() {}

  public static boolean isReportedBy(SnippetEvent event) {
    return event.exception() instanceof EvalException thrown
        && INTERRUPTED.equals(thrown.getExceptionClassName());
  }

  /** Ends all that the cell has started. The context is null if there is none. */
  static void end(SparkContext spark) {
    if (RunningCell.current().threads().contains(Thread.currentThread())) {
      // This is inside %time, whose own end follows.
      return;
    }
    boolean hasSpark = spark != null && !spark.isStopped();
    if (hasSpark) {
      cancelWorkOf(spark);
    }
    if (!BusyThreads.endByThemselves()) {
      BusyThreads.end();
      if (!BusyThreads.endByThemselves() && hasSpark) {
        BusyThreads.tasks().forEach(task -> giveUpOn(task, spark));
      }
    }
  }

  /** The streams go first, as they would start new jobs. */
  private static void cancelWorkOf(SparkContext spark) {
    var session = SparkSession.getDefaultSession();
    if (session.isDefined()) {
      Arrays.stream(session.get().streams().active()).forEach(StoppedCell::stop);
    }
    spark.cancelAllJobs();
  }

  /** Tells Spark that a task is over, or the next query would wait for its core. */
  private static void giveUpOn(BusyThreads.Task task, SparkContext spark) {
    if (spark.schedulerBackend() instanceof LocalSchedulerBackend local) {
      task.thread().setName("Stopped task " + task.id());
      RunningCell.current().threads().add(task.thread());
      ByteBuffer reason =
          spark
              .env()
              .closureSerializer()
              .newInstance()
              .serialize(UnknownReason$.MODULE$, ClassTag.Any());
      local.statusUpdate(task.id(), TaskState.KILLED(), reason);
    }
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

  /** Tells whether the cell's code or one of its tasks has outlived Stop. */
  public static boolean goesOn() {
    return !RunningCell.current().threads().isEmpty();
  }
}
