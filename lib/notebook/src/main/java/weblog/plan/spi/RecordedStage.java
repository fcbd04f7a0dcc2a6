package weblog.plan.spi;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What Spark's listeners told of a stage.
 *
 * @param shuffleId the shuffle that it wrote, or null
 */
record RecordedStage(int id, Integer shuffleId, Map<Integer, Task> tasksByPartition) {
  /**
   * A task that succeeded.
   *
   * @param bytesSpilled what it wrote to disk for lack of memory
   * @param counters what it added to the metrics of the plan's operators, by their ids
   */
  record Task(
      long millis,
      long shuffleRowsRead,
      long shuffleRowsWritten,
      long shuffleBytesWritten,
      long bytesSpilled,
      Map<Long, Long> counters) {

    long sum(Collection<Long> metricIds) {
      return metricIds.stream().mapToLong(id -> counters.getOrDefault(id, 0L)).sum();
    }

    boolean updated(Set<Long> metricIds) {
      return metricIds.stream().anyMatch(counters::containsKey);
    }
  }

  Collection<Task> tasks() {
    return tasksByPartition.values();
  }

  /** Tells whether the stage ran an operator that has one of these metrics. */
  boolean updated(Set<Long> metricIds) {
    return tasks().stream().anyMatch(task -> task.updated(metricIds));
  }

  /** A partition that a later stage made again, as after the loss of an executor, counts once. */
  static long sum(List<RecordedStage> stages, Set<Long> metricIds) {
    Map<Integer, Long> byPartition = new HashMap<>();
    for (RecordedStage stage : stages) {
      stage.tasksByPartition.forEach(
          (partition, task) -> byPartition.merge(partition, task.sum(metricIds), Math::max));
    }
    return byPartition.values().stream().mapToLong(Long::longValue).sum();
  }
}
