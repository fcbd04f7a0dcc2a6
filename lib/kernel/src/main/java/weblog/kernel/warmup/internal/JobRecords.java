package weblog.kernel.warmup.internal;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.JobExecutionStatus;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.execution.ui.SQLAppStatusStore;
import org.apache.spark.sql.execution.ui.SQLExecutionUIData;
import org.apache.spark.sql.execution.ui.SparkPlanGraphWrapper;
import org.apache.spark.status.JobDataWrapper;
import org.apache.spark.status.RDDOperationGraphWrapper;
import org.apache.spark.status.StageDataWrapper;
import org.apache.spark.status.api.v1.JobData;
import org.apache.spark.util.kvstore.KVStore;
import scala.Option;
import scala.jdk.javaapi.CollectionConverters;

/**
 * What the Spark UI keeps of a group of jobs. Spark has no public way to drop it, so these classes
 * may change with Spark.
 */
record JobRecords(SparkContext spark, String group) {
  static final String DESCRIPTION = "Warming up";

  private static final int POLLS = 200;
  private static final long POLL_MILLIS = 5;

  /** Waits about a second at most. A record that is still being written would come back. */
  void awaitEnd() {
    for (int poll = 0; poll < POLLS && !areFinal(); poll++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
    }
  }

  void delete() {
    try {
      deleteFrom(spark.statusStore().store());
    } catch (Exception e) {
      throw new IllegalStateException("Cannot drop the warm-up's jobs from the Spark UI", e);
    }
  }

  private void deleteFrom(KVStore store) throws Exception {
    for (JobData job : jobs()) {
      List<Object> stages = CollectionConverters.asJava(job.stageIds());
      store.removeAllByIndexValues(StageDataWrapper.class, "stageId", stages);
      for (Object stage : stages) {
        store.delete(RDDOperationGraphWrapper.class, stage);
      }
      store.delete(JobDataWrapper.class, job.jobId());
    }
    for (SQLExecutionUIData query : queries()) {
      store.delete(SparkPlanGraphWrapper.class, query.executionId());
      store.delete(SQLExecutionUIData.class, query.executionId());
    }
  }

  private boolean areFinal() {
    try {
      spark.listenerBus().waitUntilEmpty();
    } catch (TimeoutException e) {
      throw new IllegalStateException("Spark's listeners are stuck", e);
    }
    return jobs().stream()
            .allMatch(
                job -> job.status() != JobExecutionStatus.RUNNING && job.numActiveTasks() == 0)
        && queries().stream().allMatch(query -> query.metricValues() != null);
  }

  private List<JobData> jobs() {
    return CollectionConverters.asJava(spark.statusStore().jobsList(null)).stream()
        .filter(job -> job.jobGroup().contains(group))
        .toList();
  }

  private List<SQLExecutionUIData> queries() {
    var store = new SQLAppStatusStore(spark.statusStore().store(), Option.empty());
    return CollectionConverters.asJava(store.executionsList()).stream()
        .filter(query -> DESCRIPTION.equals(query.description()))
        .toList();
  }
}
