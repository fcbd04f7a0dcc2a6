package weblog.table.spi;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import weblog.session.spi.Sessions;
import weblog.settings.spi.Settings;
import weblog.spark.LogSnapshot;

/**
 * The kernel's dataset. It is listed once, so the table and the expected answers see the same lines
 * of a log that is growing.
 */
public final class LabLog {
  private static LabLog current;

  private final Dataset<Row> lines;
  private LabTable table;

  private LabLog(Dataset<Row> lines) {
    this.lines = lines;
  }

  /** Returns the dataset of the running session. A new session lists it again. */
  public static synchronized LabLog current() {
    SparkSession spark = Sessions.current();
    if (current == null || !current.lines.sparkSession().equals(spark)) {
      current =
          new LabLog(
              spark
                  .read()
                  .format("accesslog")
                  .options(Settings.readOptions())
                  .load(Settings.log()));
    }
    return current;
  }

  /** Returns all rows and columns of the {@code accesslog} source. */
  public Dataset<Row> lines() {
    return lines;
  }

  public LogSnapshot snapshot() {
    return LogSnapshot.of(lines);
  }

  public synchronized LabTable table() {
    if (table == null) {
      table = LabTable.load(lines);
    }
    return table;
  }
}
