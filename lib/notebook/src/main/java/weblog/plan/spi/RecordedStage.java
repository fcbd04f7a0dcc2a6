package weblog.plan.spi;

import java.util.Collection;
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
   * @param counters what it added to the metrics of the plan's operators, by their ids
   */
  record Task(
      long millis,
      long shuffleRowsRead,
      long bytesRead,
      long shuffleRowsWritten,
      long shuffleBytesWritten,
      Map<Long, Long> counters) {

    long sum(Collection<Long> metricIds) {
      return metricIds.stream().mapToLong(id -> counters.getOrDefault(id, 0L)).sum();
    }
  }

  Collection<Task> tasks() {
    return tasksByPartition.values();
  }

  /** Tells whether the stage ran an operator that has one of these metrics. */
  boolean updated(Set<Long> metricIds) {
    return tasks().stream()
        .anyMatch(task -> metricIds.stream().anyMatch(task.counters()::containsKey));
  }

  long sum(Collection<Long> metricIds) {
    return tasks().stream().mapToLong(task -> task.sum(metricIds)).sum();
  }
}
