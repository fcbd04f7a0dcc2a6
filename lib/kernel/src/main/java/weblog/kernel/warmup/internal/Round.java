package weblog.kernel.warmup.internal;

import java.nio.file.Path;
import java.util.UUID;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.classic.Dataset;
import weblog.kernel.cell.internal.JobNames;

/** The Spark work of one pass through the rehearsal, which can be cancelled and leaves no cache. */
final class Round implements AutoCloseable {
  private final String jobGroup = "weblog-warm-up-" + UUID.randomUUID();
  private final SparkSession spark;
  private volatile boolean isCancelled;
  private Dataset<Row> lines;

  Round(SparkSession spark) {
    this.spark = spark;
  }

  /** Opens a log in a session of its own, so that no view or setting reaches the cells. */
  Dataset<Row> read(Path log) {
    SparkContext context = spark.sparkContext();
    context.setJobGroup(jobGroup, "Warming up", /* interruptOnCancel= */ false);
    context.addJobTag(JobNames.OF_NO_CELL);
    lines = (Dataset<Row>) spark.newSession().read().format("accesslog").load(log.toString());
    return lines;
  }

  /** Any thread may call this. */
  void cancel() {
    isCancelled = true;
    SparkContext context = spark.sparkContext();
    if (!context.isStopped()) {
      context.cancelJobGroupAndFutureJobs(jobGroup);
    }
  }

  boolean isCancelled() {
    return isCancelled;
  }

  @Override
  public void close() {
    if (lines != null) {
      // This drops every cache that was computed from the lines.
      lines.sparkSession().sharedState().cacheManager().uncacheQuery(lines, /* cascade= */ true);
    }
  }
}
