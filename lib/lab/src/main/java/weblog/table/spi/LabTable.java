package weblog.table.spi;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Locale;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RuntimeConfig;

/**
 * The lab's views of the rows of the {@code accesslog} source.
 *
 * @param requests its five columns, cached
 * @param summary says how many requests there are, from when, and what was left out
 */
public record LabTable(Dataset<Row> requests, String summary) {
  /** How the reader's reason for rejecting a line that is too long starts. */
  private static final String TOO_LONG = "longer than maxLineLength";

  private static final String UNDATED =
      " Some requests have no time, so their day and hour are null. An answer may keep or drop"
          + " that row.";

  private static final String WHOLE_STAGE = "spark.sql.codegen.wholeStage";

  /** Fills the cache, and counts the rejects. */
  public static LabTable load(Dataset<Row> lines) {
    // Generated code reads the source's batches as they are. Without it each row is copied twice.
    RuntimeConfig conf = lines.sparkSession().conf();
    String before = conf.get(WHOLE_STAGE);
    conf.set(WHOLE_STAGE, true);
    try {
      return cacheAndCount(lines);
    } finally {
      conf.set(WHOLE_STAGE, before);
    }
  }

  private static LabTable cacheAndCount(Dataset<Row> lines) {
    Dataset<Row> requests = lines.filter(col("_error").isNull()).select(LabRules.columns()).cache();
    Row totals =
        requests
            .selectExpr("count(*)", "date(min(time))", "date(max(time))", "count_if(time IS NULL)")
            .first();
    long rejects = lines.filter(col("_error").isNotNull()).count();
    String summary = summary(totals.getLong(0), rejects, date(totals.get(1)), date(totals.get(2)));
    return new LabTable(requests, totals.getLong(3) == 0 ? summary : summary + UNDATED);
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
    Column tooLong = col("_error").startsWith(TOO_LONG);
    return lines
        .select(when(tooLong, concat(lit("\"too long\" "), line)).otherwise(line).as("value"))
        .as(Encoders.STRING());
  }

  private static String summary(long requests, long rejects, LocalDate first, LocalDate last) {
    StringBuilder text = new StringBuilder(String.format(Locale.ROOT, "%,d requests", requests));
    boolean dated = first != null;
    if (dated) {
      text.append(first.equals(last) ? ", on " + first : ", from " + first + " to " + last);
    }
    text.append('.');
    if (rejects > 0) {
      text.append(
          String.format(
              Locale.ROOT,
              " Lines left out because they are no requests: %,d. Lab.rejectsDf() holds them.",
              rejects));
    }
    if (dated && !YearMonth.from(first).equals(YearMonth.from(last))) {
      text.append(" This log spans several months, so the same day of different months merges")
          .append(" wherever the lab groups by day.");
    }
    return text.toString();
  }

  private static LocalDate date(Object value) {
    return value == null ? null : LocalDate.parse(value.toString());
  }
}
