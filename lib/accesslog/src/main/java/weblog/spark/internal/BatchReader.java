package weblog.spark.internal;

import java.io.IOException;
import java.io.Serializable;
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
import weblog.files.internal.FileSlice;
import weblog.files.internal.ParsedLineReader;
import weblog.files.internal.ReadOptions;
import weblog.parse.internal.fields.ParsedLine;

/** Runs one task: fills the same column vectors again and again, each time from one file. */
final class BatchReader implements PartitionReader<ColumnarBatch> {
  private static final int BATCH_ROWS = 2048;
  private static final int BATCH_BYTES = 2 << 20;
  private static final int QUOTED_CHARACTERS = 300;

  /** The columns that a query uses, and the kinds of line that it keeps. */
  record Selection(StructType columns, boolean requests, boolean rejects) implements Serializable {}

  /** What travels to the executors. */
  record Factory(
      Broadcast<SerializableConfiguration> conf, ReadOptions options, Selection selection)
      implements PartitionReaderFactory {
    @Override
    public boolean supportColumnarReads(InputPartition partition) {
      return true;
    }

    @Override
    public PartitionReader<ColumnarBatch> createColumnarReader(InputPartition task) {
      return new BatchReader(
          ((TaskPlanner.Task) task).slices(), conf.value().value(), options, selection);
    }

    @Override
    public PartitionReader<InternalRow> createReader(InputPartition partition) {
      throw new UnsupportedOperationException("accesslog reads in batches only");
    }
  }

  private final Iterator<FileSlice> slices;
  private final boolean keepRequests;
  private final boolean keepRejects;
  private final boolean failOnReject;
  private final ParsedLineReader reader;
  private final OnHeapColumnVector[] vectors;
  private final IntConsumer[] writers;
  private final ColumnarBatch batch;

  private BatchReader(
      List<FileSlice> slices, Configuration conf, ReadOptions options, Selection selection) {
    this.slices = slices.iterator();
    keepRequests = selection.requests();
    keepRejects = selection.rejects() && options.mode() == ReadOptions.Mode.PERMISSIVE;
    failOnReject = options.mode() == ReadOptions.Mode.FAILFAST;
    StructType schema = selection.columns();
    reader = new ParsedLineReader(conf, options, Columns.details(schema));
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
      FileSlice slice = slices.next();
      reader.open(slice);
      InputFileBlockHolder.set(
          slice.file().path().toUri().toString(), slice.start(), slice.end() - slice.start());
      rows = fill();
    }
    batch.setNumRows(rows);
    return rows > 0;
  }

  private int fill() throws IOException {
    ParsedLine parsed = reader.parsed();
    int rows = 0;
    for (int bytes = 0; rows < BATCH_ROWS && bytes < BATCH_BYTES && reader.next(); ) {
      boolean request = parsed.error == null;
      if (request ? keepRequests : keepRejects) {
        for (IntConsumer writer : writers) {
          writer.accept(rows);
        }
        rows++;
        bytes += reader.line().length();
      } else if (!request && failOnReject) {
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
            + reader.parsed().error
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
