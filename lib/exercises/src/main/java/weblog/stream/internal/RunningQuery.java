package weblog.stream.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.RuntimeConfig;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.streaming.checkpointing.FileSystemBasedCheckpointFileManager;
import org.apache.spark.sql.execution.streaming.runtime.StreamingQueryWrapper;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.StreamingQueryProgress;
import org.apache.spark.sql.types.StructType;

/** A streaming query that is sure to be stopped when it is closed, even after Stop. */
final class RunningQuery implements AutoCloseable {
  /**
   * A batch of a few hundred lines spends its time on checkpoint files. These settings write fewer,
   * and rename them without starting a process for each.
   */
  private static final Map<String, String> FOR_SMALL_BATCHES =
      Map.of(
          "spark.sql.shuffle.partitions",
          "1",
          "spark.sql.streaming.checkpoint.fileChecksum.enabled",
          "false",
          "spark.sql.streaming.checkpointFileManagerClass",
          FileSystemBasedCheckpointFileManager.class.getName());

  private final RuntimeConfig conf;
  private final Map<String, String> earlierSettings = new HashMap<>();
  private StreamingQuery query;
  private long lastReportedBatch = -1;

  private RunningQuery(RuntimeConfig conf) {
    this.conf = conf;
  }

  static RunningQuery start(SparkSession spark, DataStreamWriter<?> writer) {
    RunningQuery running = new RunningQuery(spark.conf());
    running.changeSettings();
    try {
      running.query = despiteStop(writer::start);
    } finally {
      if (running.query == null) {
        running.restoreSettings();
      }
    }
    return running;
  }

  /** Waits until the query has dealt with all that has arrived, and says what it did. */
  String catchUp() {
    if (query.isActive()) {
      query.processAllAvailable();
    }
    if (!query.isActive()) {
      throw ExceptionUtils.asRuntimeException(
          query.exception().isDefined()
              ? query.exception().get()
              : new InterruptedException("The query was stopped."));
    }
    return progress();
  }

  /** As {@link #catchUp}, for a query that ends by itself. */
  String runToItsEnd() {
    try {
      query.awaitTermination();
    } catch (StreamingQueryException e) {
      throw ExceptionUtils.asRuntimeException(e);
    }
    return progress();
  }

  /** Returns the columns that the query hands to its sink. */
  StructType columns() {
    return ((StreamingQueryWrapper) query).streamingQuery().analyzedPlan().schema();
  }

  @Override
  public void close() {
    try {
      despiteStop(
          () -> {
            query.stop();
            return null;
          });
    } finally {
      restoreSettings();
    }
  }

  /**
   * Stop interrupts a cell's thread. If that happens inside {@code start()}, Spark forgets the
   * query but leaves it running. So the call is made on a thread that Stop does not reach.
   */
  private static <T> T despiteStop(Callable<T> call) {
    CompletableFuture<T> outcome =
        CompletableFuture.supplyAsync(
            () -> {
              try {
                return call.call();
              } catch (Exception e) {
                throw new CompletionException(e);
              }
            },
            work -> new Thread(work, "replay").start());
    try {
      return outcome.join();
    } catch (CompletionException e) {
      // Spark's own exception, with the cell among its frames, is what the hints go by.
      throw ExceptionUtils.asRuntimeException(e.getCause().fillInStackTrace());
    }
  }

  private void changeSettings() {
    FOR_SMALL_BATCHES.forEach(
        (name, value) -> {
          earlierSettings.put(name, conf.get(name, null));
          conf.set(name, value);
        });
  }

  private void restoreSettings() {
    earlierSettings.forEach(
        (name, value) -> {
          if (value == null) {
            conf.unset(name);
          } else {
            conf.set(name, value);
          }
        });
  }

  /** Gives, say, "412 lines read, watermark 11:00:00, groups in state: 7". */
  private String progress() {
    // A query that is idle reports now and then under the number of the batch that it waits for.
    List<StreamingQueryProgress> batches =
        Arrays.stream(query.recentProgress())
            .filter(batch -> batch.durationMs().containsKey("addBatch"))
            .filter(batch -> batch.batchId() > lastReportedBatch)
            .toList();
    long lines = batches.stream().mapToLong(StreamingQueryProgress::numInputRows).sum();
    String text = lines == 1 ? "1 line read" : String.format(Locale.ROOT, "%,d lines read", lines);
    if (batches.isEmpty()) {
      return text;
    }
    StreamingQueryProgress last = batches.get(batches.size() - 1);
    lastReportedBatch = last.batchId();
    String watermark = last.eventTime().get("watermark");
    if (watermark != null) {
      text += ", watermark " + watermark.replaceAll(".*T|\\..*", "");
    }
    if (last.stateOperators().length > 0) {
      text += ", groups in state: " + last.stateOperators()[0].numRowsTotal();
    }
    return text;
  }
}
