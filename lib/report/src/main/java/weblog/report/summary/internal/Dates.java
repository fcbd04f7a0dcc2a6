package weblog.report.summary.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.convert_timezone;
import static org.apache.spark.sql.functions.hour;
import static org.apache.spark.sql.functions.lit;

import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * The clock of a report, and the dates that it covers.
 *
 * @param zone a time zone, or null for the times as logged
 * @param from null, or the first date, such as 2024-03-05
 * @param to null, or the last date
 */
public record Dates(String zone, String from, String to) {
  Dates inUtc() {
    return new Dates("UTC", from, to);
  }

  /** Adds {@code moment}, {@code date}, {@code hour}, and {@code wanted} for a request in them. */
  Dataset<Row> addTo(Dataset<Row> lines) {
    Column moment =
        zone == null
            ? col("local_time")
            : convert_timezone(lit("UTC"), lit(zone), col("time").cast("timestamp_ntz"));
    Column date = moment.cast("date");
    Column fromStart = from == null ? lit(true) : date.geq(from);
    Column untilEnd = to == null ? lit(true) : date.leq(to);
    Column wanted = col("_error").isNull().and(fromStart).and(untilEnd);
    Dataset<Row> timed = lines.select(col("*"), moment.as("moment"), date.as("date"));
    return timed.select(col("*"), hour(col("moment")).as("hour"), wanted.as("wanted"));
  }
}
