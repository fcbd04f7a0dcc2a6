package weblog.plan.spi;

import java.util.List;
import java.util.function.ToLongFunction;
import weblog.plan.spi.RecordedStage.Task;

/**
 * The figures that are shown for a stage.
 *
 * @param id as in the Spark UI
 * @param rowsIn the rows that its tasks read from files, caches and shuffles
 * @param shuffleId the shuffle that it wrote, or null
 * @param millis the time that its tasks ran, without waiting for a core
 */
record StageFigures(
    int id,
    int tasks,
    PerTask rowsIn,
    Integer shuffleId,
    long shuffleRows,
    long shuffleBytes,
    long tasksThatSpilled,
    long spilledBytes,
    PerTask millis) {

  /** The median of two tasks lies between them. The Spark UI takes the upper, which hides skew. */
  record PerTask(long total, long median, long most) {
    static PerTask of(RecordedStage stage, ToLongFunction<Task> figure) {
      long[] sorted = stage.tasks().stream().mapToLong(figure).sorted().toArray();
      long median = (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
      return new PerTask(sum(stage, figure), median, sorted[sorted.length - 1]);
    }
  }

  /** Sums up a stage, given how many rows each of its scans gave to a task. */
  static StageFigures of(RecordedStage stage, List<ToLongFunction<Task>> scans) {
    ToLongFunction<Task> scanned =
        task -> scans.stream().mapToLong(scan -> scan.applyAsLong(task)).sum();
    return new StageFigures(
        stage.id(),
        stage.tasks().size(),
        PerTask.of(stage, task -> task.shuffleRowsRead() + scanned.applyAsLong(task)),
        stage.shuffleId(),
        sum(stage, Task::shuffleRowsWritten),
        sum(stage, Task::shuffleBytesWritten),
        stage.tasks().stream().filter(task -> task.bytesSpilled() > 0).count(),
        sum(stage, Task::bytesSpilled),
        PerTask.of(stage, Task::millis));
  }

  private static long sum(RecordedStage stage, ToLongFunction<Task> figure) {
    return stage.tasks().stream().mapToLong(figure).sum();
  }
}
