package weblog.session.spi;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.concurrent.atomic.LongAdder;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.io.LZ4CompressionCodec;
import org.apache.spark.util.io.ChunkedByteBufferOutputStream;

/**
 * Spark's usual codec, which also fails a query as soon as its collected rows cannot fit in the
 * driver's heap. Spark's own {@code spark.driver.maxResultSize} counts them when they are
 * compressed, at a twentieth of their size or less, and only when a task has ended.
 */
public final class ResultLimit extends LZ4CompressionCodec {
  static final String DRIVER_HEAP = "spark.weblog.driverHeapBytes";

  /**
   * The driver holds a row twice: as these bytes, and as objects that take at least half as much.
   * This is the least that it needs beside them, so nothing that can fit is refused.
   */
  private static final int BYTES_AROUND_A_ROW = 80;

  private static final int BYTES_OF_SPARK_ITSELF = 100 << 20;
  private static final int BYTES_BETWEEN_LOOKS = 1 << 20;

  private record Result(String query, int stage, LongAdder bytes) {}

  private static Result latest;

  private final long heap;

  public ResultLimit(SparkConf conf) {
    super(conf);
    heap = conf.getLong(DRIVER_HEAP, Long.MAX_VALUE);
  }

  @Override
  public OutputStream compressedOutputStream(OutputStream target) {
    OutputStream compressing = super.compressedOutputStream(target);
    TaskContext task = TaskContext.get();
    if (task == null || !(target instanceof ChunkedByteBufferOutputStream)) {
      return compressing;
    }
    // Neither a local iterator, which runs outside of a query, nor a broadcast keeps all its rows.
    String query = task.getLocalProperty("spark.sql.execution.id");
    boolean isBroadcast =
        String.valueOf(task.getLocalProperty("spark.job.tags")).contains("broadcast exchange");
    return query == null || isBroadcast
        ? compressing
        : new CountedRows(compressing, resultOf(query, task.stageId()).bytes());
  }

  private static synchronized Result resultOf(String query, int stage) {
    if (latest == null || !latest.query().equals(query) || latest.stage() != stage) {
      latest = new Result(query, stage, new LongAdder());
    }
    return latest;
  }

  /** Spark writes each row as its length, which is an int, and then its bytes. */
  private final class CountedRows extends FilterOutputStream {
    private final LongAdder ofAllTasks;
    private long uncounted;

    CountedRows(OutputStream compressing, LongAdder ofAllTasks) {
      super(compressing);
      this.ofAllTasks = ofAllTasks;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      uncounted += length == Integer.BYTES ? BYTES_AROUND_A_ROW : length + length / 2;
      if (uncounted > BYTES_BETWEEN_LOOKS) {
        ofAllTasks.add(uncounted);
        uncounted = 0;
        if (ofAllTasks.sum() > heap - BYTES_OF_SPARK_ITSELF) {
          throw new IllegalStateException(
              String.format(
                  Locale.ROOT,
                  "The result has too many rows for the kernel's %.1f GB of memory.",
                  heap / 1e9));
        }
      }
      out.write(bytes, offset, length);
    }
  }
}
