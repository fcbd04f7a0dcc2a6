package weblog.report.scan.internal;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.time.LocalDateTime;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;

/** What is added up for every group. Each getter gives null where SQL's aggregate would. */
public final class Totals {
  /** The first columns of every scanned row, in the order in which {@link #add} reads them. */
  static final List<String> COLUMNS =
      List.of(
          "cast(moment AS timestamp_ntz)",
          "int(status)",
          "bigint(content_size)",
          "double(duration_ms)");

  static final int MOMENT = 0;
  private static final int STATUS = 1;
  private static final int SIZE = 2;
  private static final int DURATION = 3;
  private static final long NO_SIZE = -1;

  private long requests;
  private long errors;
  private long bytes = NO_SIZE;
  private long firstMicros = Long.MAX_VALUE;
  private long lastMicros = Long.MIN_VALUE;
  private long timed;
  private double totalMs;
  private double slowestMs;

  public long requests() {
    return requests;
  }

  /** Returns how many had a status of 400 or above. */
  public long errors() {
    return errors;
  }

  public Long bytes() {
    return bytes == NO_SIZE ? null : bytes;
  }

  public LocalDateTime first() {
    return hasTime() ? DateTimeUtils.microsToLocalDateTime(firstMicros) : null;
  }

  public LocalDateTime last() {
    return hasTime() ? DateTimeUtils.microsToLocalDateTime(lastMicros) : null;
  }

  public Double meanMs() {
    return timed == 0 ? null : totalMs / timed;
  }

  public Double slowestMs() {
    return timed == 0 ? null : slowestMs;
  }

  public void add(Totals other) {
    requests += other.requests;
    errors += other.errors;
    addBytes(other.bytes);
    firstMicros = Math.min(firstMicros, other.firstMicros);
    lastMicros = Math.max(lastMicros, other.lastMicros);
    timed += other.timed;
    totalMs += other.totalMs;
    slowestMs = Math.max(slowestMs, other.slowestMs);
  }

  void add(InternalRow row) {
    requests++;
    if (!row.isNullAt(STATUS) && row.getInt(STATUS) >= 400) {
      errors++;
    }
    if (!row.isNullAt(SIZE)) {
      addBytes(row.getLong(SIZE));
    }
    if (!row.isNullAt(MOMENT)) {
      firstMicros = Math.min(firstMicros, row.getLong(MOMENT));
      lastMicros = Math.max(lastMicros, row.getLong(MOMENT));
    }
    if (!row.isNullAt(DURATION)) {
      timed++;
      totalMs += row.getDouble(DURATION);
      slowestMs = Math.max(slowestMs, row.getDouble(DURATION));
    }
  }

  void write(Output out) {
    out.writeVarLong(requests, true);
    out.writeVarLong(errors, true);
    out.writeVarLong(bytes, false);
    out.writeLong(firstMicros);
    out.writeVarLong(lastMicros - firstMicros, false);
    out.writeVarLong(timed, true);
    if (timed > 0) {
      out.writeDouble(totalMs);
      out.writeDouble(slowestMs);
    }
  }

  static Totals read(Input in) {
    Totals totals = new Totals();
    totals.requests = in.readVarLong(true);
    totals.errors = in.readVarLong(true);
    totals.bytes = in.readVarLong(false);
    totals.firstMicros = in.readLong();
    totals.lastMicros = totals.firstMicros + in.readVarLong(false);
    totals.timed = in.readVarLong(true);
    if (totals.timed > 0) {
      totals.totalMs = in.readDouble();
      totals.slowestMs = in.readDouble();
    }
    return totals;
  }

  private boolean hasTime() {
    return firstMicros <= lastMicros;
  }

  private void addBytes(long more) {
    if (more != NO_SIZE) {
      bytes = Math.addExact(Math.max(bytes, 0), more);
    }
  }
}
