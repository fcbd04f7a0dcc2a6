package weblog.internal;

import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.apache.spark.sql.types.DataTypes.LongType;
import static org.apache.spark.sql.types.DataTypes.StringType;
import static org.apache.spark.sql.types.DataTypes.TimestampType;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.IntPredicate;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecificInternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.types.UTF8String;

/** One batch of the lab's table in plain arrays, which Spark keeps in memory or spills to disk. */
final class LabChunk implements Serializable {
  static final StructType SCHEMA =
      new StructType()
          .add("host", StringType, false)
          .add("path", StringType, false)
          .add("status", IntegerType, false)
          .add("content_size", LongType, false)
          .add("time", TimestampType, true);

  private static final long serialVersionUID = 1;
  private static final int HOST = 0;
  private static final int PATH = 1;
  private static final int STATUS = 2;
  private static final int SIZE = 3;
  private static final int TIME = 4;
  private static final int REJECT = -1;
  private static final long NO_TIME = Long.MIN_VALUE;

  private final Strings hosts;
  private final Strings paths;
  private final int[] statuses;
  private final long[] sizes;
  private final long[] times;
  private final Totals totals;

  /** What the table's summary needs. Without any time, {@code first} is after {@code last}. */
  record Totals(long requests, long rejects, long bytes, long first, long last)
      implements Serializable {
    static final Totals NONE = new Totals(0, 0, 0, Long.MAX_VALUE, Long.MIN_VALUE);

    Totals plus(Totals other) {
      return new Totals(
          requests + other.requests,
          rejects + other.rejects,
          bytes + other.bytes,
          Math.min(first, other.first),
          Math.max(last, other.last));
    }
  }

  /** Copies a batch that has the columns of {@link #SCHEMA}, and a null status for a reject. */
  LabChunk(ColumnarBatch batch) {
    int rows = batch.numRows();
    hosts = new Strings(batch.column(HOST), rows);
    paths = new Strings(batch.column(PATH), rows);
    statuses = new int[rows];
    sizes = new long[rows];
    times = new long[rows];
    ColumnVector status = batch.column(STATUS);
    ColumnVector size = batch.column(SIZE);
    ColumnVector time = batch.column(TIME);
    long first = Totals.NONE.first;
    long last = Totals.NONE.last;
    for (int row = 0; row < rows; row++) {
      statuses[row] = status.isNullAt(row) ? REJECT : status.getInt(row);
      sizes[row] = size.getLong(row);
      times[row] = time.isNullAt(row) ? NO_TIME : time.getLong(row);
      if (times[row] != NO_TIME) {
        first = Math.min(first, times[row]);
        last = Math.max(last, times[row]);
      }
    }
    long bytes = hosts.bytes.length + paths.bytes.length + 28L * rows;
    totals = new Totals(rows - status.numNulls(), status.numNulls(), bytes, first, last);
  }

  Totals totals() {
    return totals;
  }

  /** Returns some columns of the requests with a wanted status. It is one row, filled again. */
  Iterator<InternalRow> rows(StructType columns, IntPredicate wanted) {
    int[] sources = Arrays.stream(columns.fieldNames()).mapToInt(SCHEMA::fieldIndex).toArray();
    InternalRow out = new SpecificInternalRow(columns);
    return new Iterator<>() {
      private int row;

      @Override
      public boolean hasNext() {
        while (row < statuses.length && (statuses[row] == REJECT || !wanted.test(statuses[row]))) {
          row++;
        }
        return row < statuses.length;
      }

      @Override
      public InternalRow next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        for (int i = 0; i < sources.length; i++) {
          copy(row, sources[i], out, i);
        }
        row++;
        return out;
      }
    };
  }

  private void copy(int row, int column, InternalRow out, int place) {
    switch (column) {
      case HOST -> out.update(place, hosts.get(row));
      case PATH -> out.update(place, paths.get(row));
      case STATUS -> out.setInt(place, statuses[row]);
      case SIZE -> out.setLong(place, sizes[row]);
      default -> {
        if (times[row] == NO_TIME) {
          out.setNullAt(place);
        } else {
          out.setLong(place, times[row]);
        }
      }
    }
  }

  /** A column of text, end to end. */
  private static final class Strings implements Serializable {
    private static final long serialVersionUID = 1;

    private final int[] starts;
    private final byte[] bytes;

    Strings(ColumnVector column, int rows) {
      starts = new int[rows + 1];
      for (int row = 0; row < rows; row++) {
        starts[row + 1] = starts[row] + column.getUTF8String(row).numBytes();
      }
      bytes = new byte[starts[rows]];
      for (int row = 0; row < rows; row++) {
        column.getUTF8String(row).writeToMemory(bytes, Platform.BYTE_ARRAY_OFFSET + starts[row]);
      }
    }

    UTF8String get(int row) {
      return UTF8String.fromBytes(bytes, starts[row], starts[row + 1] - starts[row]);
    }
  }
}
