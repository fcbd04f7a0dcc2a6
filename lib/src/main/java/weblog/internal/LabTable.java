package weblog.internal;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.to_date;
import static org.apache.spark.sql.functions.when;

import java.util.Locale;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import weblog.files.internal.EntryReader;

/** The lab's five columns, from the rows of the {@code accesslog} source. */
public final class LabTable {
  private LabTable() {}

  /** Keeps the rejects, with a null status, so that one pass over the files also counts them. */
  public static Dataset<Row> columns(Dataset<Row> lines) {
    return lines.select(
        coalesce(col("host"), lit("-")).as("host"),
        col("_lab.classic_path").as("path"),
        when(col("_error").isNull(), coalesce(col("status"), lit(0))).as("status"),
        coalesce(col("content_size"), lit(0L)).as("content_size"),
        col("_lab.wall_time").as("time"));
  }

  public static Dataset<Row> requests(Dataset<Row> columns) {
    return columns.filter(col("status").isNotNull());
  }

  public static Dataset<Row> rejects(Dataset<Row> lines) {
    return lines
        .filter(col("_error").isNotNull())
        .select(
            col("_metadata.file_name").as("file"),
            col("_metadata.byte_offset").as("byte_offset"),
            col("_error").as("reason"),
            col("_corrupt_record").as("line"));
  }

  /**
   * Of a line that is too long only the start is kept, which is marked lest it pass for a request.
   */
  public static Dataset<String> text(Dataset<Row> lines) {
    Column line = col("_metadata.line");
    Column tooLong = col("_error").startsWith(EntryReader.TOO_LONG);
    return lines
        .select(when(tooLong, concat(lit("\"too long\" "), line)).otherwise(line).as("value"))
        .as(Encoders.STRING());
  }

  /** Says how many requests there are, from when, and what was left out. */
  public static String summary(Dataset<Row> columns) {
    Row row =
        columns
            .agg(
                count("status"),
                to_date(min("time")).cast("string"),
                to_date(max("time")).cast("string"),
                count(lit(1)))
            .collectAsList()
            .get(0);
    StringBuilder text =
        new StringBuilder(String.format(Locale.ROOT, "%,d requests", row.getLong(0)));
    String first = row.getString(1);
    String last = row.getString(2);
    if (first != null) {
      text.append(first.equals(last) ? ", on " + first : ", from " + first + " to " + last);
    }
    text.append('.');
    long rejects = row.getLong(3) - row.getLong(0);
    if (rejects > 0) {
      text.append(
          String.format(
              Locale.ROOT,
              " Lines left out because they are no requests: %,d. Lab.rejectsDf() holds them.",
              rejects));
    }
    if (first != null && !first.regionMatches(0, last, 0, "yyyy-mm".length())) {
      text.append(" This log spans several months, so the same day of different months merges")
          .append(" wherever the lab groups by day.");
    }
    return text.toString();
  }
}
