package weblog.plan.spi;

import static scala.jdk.javaapi.CollectionConverters.asJava;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.spark.executor.TaskMetrics;
import org.apache.spark.scheduler.AccumulableInfo;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerEvent;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.StageInfo;
import org.apache.spark.sql.execution.ui.SparkListenerSQLExecutionEnd;
import org.apache.spark.sql.execution.ui.SparkListenerSQLExecutionStart;

/** Records the tasks of the jobs that carry a tag, and nothing of other threads' jobs. */
final class StageListener extends SparkListener {
  private static final String JOB_TAGS = "spark.job.tags";
  private static final String SHUFFLE_ROWS_READ = "records read";
  private static final int WAIT_SECONDS = 30;

  private final String tag;
  private final Map<Integer, RecordedStage> stages = new TreeMap<>();
  private final CountDownLatch ended = new CountDownLatch(1);
  private Long executionId;

  StageListener(String tag) {
    this.tag = tag;
  }

  @Override
  public synchronized void onStageSubmitted(SparkListenerStageSubmitted event) {
    if (event.properties() != null && event.properties().getProperty(JOB_TAGS, "").contains(tag)) {
      StageInfo info = event.stageInfo();
      Integer shuffleId = info.shuffleDepId().getOrElse(() -> null);
      stages.putIfAbsent(
          info.stageId(), new RecordedStage(info.stageId(), shuffleId, new HashMap<>()));
    }
  }

  /** A partition that was worked on twice, as after the loss of an executor, counts once. */
  @Override
  public synchronized void onTaskEnd(SparkListenerTaskEnd event) {
    RecordedStage stage = stages.get(event.stageId());
    if (stage != null && event.taskInfo().successful()) {
      stage.tasksByPartition().put(event.taskInfo().partitionId(), task(event));
    }
  }

  /** The first execution with the tag is the query. Later ones fill its caches. */
  @Override
  public synchronized void onOtherEvent(SparkListenerEvent event) {
    if (event instanceof SparkListenerSQLExecutionStart start) {
      if (executionId == null && start.jobTags().contains(tag)) {
        executionId = start.executionId();
      }
    } else if (event instanceof SparkListenerSQLExecutionEnd end) {
      if (executionId != null && end.executionId() == executionId) {
        ended.countDown();
      }
    }
  }

  /** Events come on another thread, in order. Returns false if the last did not come in time. */
  boolean awaitEnd() {
    try {
      return ended.await(WAIT_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** Returns the stages in which a task has ended, in the order of their ids. */
  synchronized List<RecordedStage> stages() {
    return stages.values().stream()
        .filter(stage -> !stage.tasksByPartition().isEmpty())
        .map(s -> new RecordedStage(s.id(), s.shuffleId(), Map.copyOf(s.tasksByPartition())))
        .toList();
  }

  /**
   * Takes nothing from what Spark says that a task has read. Those bytes miss most of a Parquet
   * file, and include a cache's unused columns. Those rows are batches for a cache, and none for a
   * shuffle that was not read to its end.
   */
  private static RecordedStage.Task task(SparkListenerTaskEnd event) {
    Map<Long, Long> counters = new HashMap<>();
    long shuffleRowsRead = 0;
    for (AccumulableInfo counter : asJava(event.taskInfo().accumulables())) {
      if (counter.update().isDefined() && counter.update().get() instanceof Long value) {
        counters.put(counter.id(), value);
        shuffleRowsRead += counter.name().contains(SHUFFLE_ROWS_READ) ? value : 0;
      }
    }
    TaskMetrics metrics = event.taskMetrics();
    return new RecordedStage.Task(
        metrics.executorRunTime(),
        shuffleRowsRead,
        metrics.shuffleWriteMetrics().recordsWritten(),
        metrics.shuffleWriteMetrics().bytesWritten(),
        metrics.diskBytesSpilled(),
        counters);
  }
}
