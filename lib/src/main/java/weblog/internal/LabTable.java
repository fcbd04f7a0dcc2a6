package weblog.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;
import weblog.files.internal.EntryReader;

/**
 * The lab's views of the rows of the {@code accesslog} source.
 *
 * @param requests its five columns, in memory
 * @param summary says how many requests there are, from when, and what was left out
 */
public record LabTable(Dataset<Row> requests, String summary) {
  /** Reads the files once, for both. */
  public static LabTable load(Dataset<Row> lines) {
    LabRelation table = new LabRelation(lines, StorageLevel.MEMORY_AND_DISK());
    return new LabTable(
        lines.sparkSession().baseRelationToDataFrame(table), summary(table.totals()));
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

  private static String summary(LabChunk.Totals totals) {
    StringBuilder text =
        new StringBuilder(String.format(Locale.ROOT, "%,d requests", totals.requests()));
    boolean dated = totals.first() <= totals.last();
    LocalDate first = date(totals.first());
    LocalDate last = date(totals.last());
    if (dated) {
      text.append(first.equals(last) ? ", on " + first : ", from " + first + " to " + last);
    }
    text.append('.');
    if (totals.rejects() > 0) {
      text.append(
          String.format(
              Locale.ROOT,
              " Lines left out because they are no requests: %,d. Lab.rejectsDf() holds them.",
              totals.rejects()));
    }
    if (dated && !YearMonth.from(first).equals(YearMonth.from(last))) {
      text.append(" This log spans several months, so the same day of different months merges")
          .append(" wherever the lab groups by day.");
    }
    return text.toString();
  }

  private static LocalDate date(long micros) {
    return LocalDate.ofEpochDay(Math.floorDiv(micros, TimeUnit.DAYS.toMicros(1)));
  }
}
