package weblog.plan.spi;

import java.util.Collection;
import java.util.function.ToLongFunction;
import weblog.plan.spi.RecordedStage.Task;

/**
 * The figures that are shown for a stage.
 *
 * @param id as in the Spark UI
 * @param rowsIn the rows that its tasks read from files, caches and shuffles
 * @param millis the time that its tasks ran, without waiting for a core
 */
record StageFigures(
    int id,
    int tasks,
    PerTask rowsIn,
    long bytesIn,
    boolean writesShuffle,
    long shuffleRows,
    long shuffleBytes,
    PerTask millis) {

  /** The median of two tasks lies between them. The Spark UI takes the upper, which hides skew. */
  record PerTask(long total, long median, long most) {
    static PerTask of(RecordedStage stage, ToLongFunction<Task> figure) {
      long[] sorted = stage.tasks().stream().mapToLong(figure).sorted().toArray();
      long median = (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
      return new PerTask(sum(stage, figure), median, sorted[sorted.length - 1]);
    }
  }

  /**
   * Sums up a stage.
   *
   * @param sourceRowMetrics the row counters of its scans. The tasks' own count of input records
   *     will not do: for a cache it counts batches of rows.
   */
  static StageFigures of(RecordedStage stage, Collection<Long> sourceRowMetrics) {
    return new StageFigures(
        stage.id(),
        stage.tasks().size(),
        PerTask.of(stage, task -> task.shuffleRowsRead() + task.sum(sourceRowMetrics)),
        sum(stage, Task::bytesRead),
        stage.shuffleId() != null,
        sum(stage, Task::shuffleRowsWritten),
        sum(stage, Task::shuffleBytesWritten),
        PerTask.of(stage, Task::millis));
  }

  private static long sum(RecordedStage stage, ToLongFunction<Task> figure) {
    return stage.tasks().stream().mapToLong(figure).sum();
  }
}
