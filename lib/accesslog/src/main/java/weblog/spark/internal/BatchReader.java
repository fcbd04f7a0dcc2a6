package weblog.spark.internal;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntConsumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.InputFileBlockHolder;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.util.SerializableConfiguration;
import weblog.files.internal.EntryReader;
import weblog.files.internal.ReadOptions;
import weblog.files.internal.Slice;
import weblog.parse.internal.Entry;

/** Runs one task: fills the same column vectors again and again, each time from one file. */
final class BatchReader implements PartitionReader<ColumnarBatch> {
  private static final int BATCH_ROWS = 2048;
  private static final int BATCH_BYTES = 2 << 20;
  private static final int QUOTED_CHARACTERS = 300;

  /** What travels to the executors. */
  record Factory(Broadcast<SerializableConfiguration> conf, ReadOptions options, StructType schema)
      implements PartitionReaderFactory {
    @Override
    public boolean supportColumnarReads(InputPartition partition) {
      return true;
    }

    @Override
    public PartitionReader<ColumnarBatch> createColumnarReader(InputPartition task) {
      return new BatchReader(((Planner.Task) task).slices(), conf.value().value(), options, schema);
    }

    @Override
    public PartitionReader<InternalRow> createReader(InputPartition partition) {
      throw new UnsupportedOperationException("accesslog reads in batches only");
    }
  }

  private final Iterator<Slice> slices;
  private final ReadOptions.Mode mode;
  private final EntryReader reader;
  private final OnHeapColumnVector[] vectors;
  private final IntConsumer[] writers;
  private final ColumnarBatch batch;

  private BatchReader(
      List<Slice> slices, Configuration conf, ReadOptions options, StructType schema) {
    this.slices = slices.iterator();
    mode = options.mode();
    reader = new EntryReader(conf, options, Columns.details(schema));
    vectors = OnHeapColumnVector.allocateColumns(BATCH_ROWS, schema);
    batch = new ColumnarBatch(vectors);
    writers = new IntConsumer[vectors.length];
    for (int i = 0; i < writers.length; i++) {
      writers[i] = Columns.writer(schema.fields()[i], reader, vectors[i]);
    }
  }

  @Override
  public boolean next() throws IOException {
    for (OnHeapColumnVector vector : vectors) {
      vector.reset();
    }
    int rows = fill();
    while (rows == 0 && slices.hasNext()) {
      Slice slice = slices.next();
      reader.open(slice);
      InputFileBlockHolder.set(
          slice.file().path().toUri().toString(), slice.start(), slice.end() - slice.start());
      rows = fill();
    }
    batch.setNumRows(rows);
    return rows > 0;
  }

  private int fill() throws IOException {
    Entry entry = reader.entry();
    int rows = 0;
    for (int bytes = 0; rows < BATCH_ROWS && bytes < BATCH_BYTES && reader.next(); ) {
      if (entry.error == null || mode == ReadOptions.Mode.PERMISSIVE) {
        for (IntConsumer writer : writers) {
          writer.accept(rows);
        }
        rows++;
        bytes += reader.line().length();
      } else if (mode == ReadOptions.Mode.FAILFAST) {
        throw malformed();
      }
    }
    return rows;
  }

  private IOException malformed() {
    String line = reader.line().string();
    return new IOException(
        "No request at byte "
            + reader.position()
            + " of "
            + reader.filePath().string()
            + " (mode is FAILFAST): "
            + reader.entry().error
            + ": "
            + line.substring(0, Math.min(line.length(), QUOTED_CHARACTERS)));
  }

  @Override
  public ColumnarBatch get() {
    return batch;
  }

  @Override
  public void close() {
    InputFileBlockHolder.unset();
    reader.close();
  }
}
