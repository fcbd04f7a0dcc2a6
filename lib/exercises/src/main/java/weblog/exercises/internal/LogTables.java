package weblog.exercises.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.count_if;
import static org.apache.spark.sql.functions.length;
import static org.apache.spark.sql.functions.lit;
import static weblog.spark.LogFunctions.parseLogLine;

import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;
import weblog.check.spi.PlainValues;
import weblog.check.spi.RowFaults;
import weblog.table.spi.LabLog;

/**
 * What is expected of tables like {@code logsDf}, which are too long to bring into the notebook.
 */
final class LogTables {
  private static final List<String> COLUMNS =
      List.of("host", "path", "status", "content_size", "time");

  /** A line with nothing in it that a short pattern could get wrong. */
  private static final String ORDINARY_LINE =
      "^[\\w.-]+ - - \\[\\d\\d/[A-Z][a-z]{2}/(19|20)\\d\\d:[0-2]\\d:[0-5]\\d:[0-5]\\d [+-]\\d{4}\\] "
          + "\"[A-Z]+ /[\\w./?=&%,~-]* HTTP/[\\d.]+\" [1-5]\\d\\d (\\d{1,18}|-)( |$)";

  private static final int ORDINARY_LENGTH = 10_000;

  private LogTables() {}

  /** Expects the requests that have a status, with all their columns. More columns do no harm. */
  static Expected rowsWithStatus(int status, long rows) {
    Column hasStatus = col("status").cast("string").equalTo("" + status);
    return new Expected() {
      @Override
      public Optional<Fault> faultOf(Object result) {
        return missingColumns(result).or(() -> faultOfRows((Dataset<?>) result));
      }

      private Optional<Fault> faultOfRows(Dataset<?> df) {
        Row counts = df.agg(count(lit(1)), count_if(hasStatus)).first();
        if (counts.getLong(0) != counts.getLong(1)) {
          return Fault.of("Some rows have another status than " + status + ".");
        }
        return RowFaults.ofCount(counts.getLong(0), rows);
      }

      @Override
      public Object rightResult() {
        return LabLog.current().table().requests().filter(hasStatus);
      }
    };
  }

  /** Compares a table that was parsed by hand with what the library makes of ordinary lines. */
  static Optional<Fault> holdsEveryOrdinaryRequest(Object actual, Dataset<String> lines) {
    return missingColumns(actual).or(() -> missingRequests((Dataset<?>) actual, lines));
  }

  private static Optional<Fault> missingRequests(Dataset<?> table, Dataset<String> lines) {
    Dataset<Row> wanted =
        lines
            .filter(length(col("value")).lt(ORDINARY_LENGTH).and(col("value").rlike(ORDINARY_LINE)))
            .select(parseLogLine(col("value")).as("line"))
            .selectExpr(
                "line.host", "line.endpoint", "line.status", "line.size", "timestamp(line.time)")
            .na()
            .drop();
    Dataset<Row> given = table.selectExpr(COLUMNS.toArray(String[]::new));
    if (!given.schema().simpleString().equals(typesOf(wanted))) {
      return Fault.of(
          "The types are " + given.schema().simpleString() + ", not " + typesOf(wanted) + ".");
    }
    List<Row> missing = wanted.exceptAll(given).takeAsList(1);
    if (missing.isEmpty()) {
      return Optional.empty();
    }
    return Fault.of(
        "An ordinary request is missing, or was read differently.",
        "For example " + PlainValues.show(PlainValues.plain(missing.get(0))) + ".");
  }

  private static String typesOf(Dataset<Row> requests) {
    return requests.toDF(COLUMNS.toArray(String[]::new)).schema().simpleString();
  }

  private static Optional<Fault> missingColumns(Object actual) {
    if (!(actual instanceof Dataset<?> df)) {
      return Fault.of("That is no DataFrame.");
    }
    List<String> present = List.of(df.columns());
    List<String> missing = COLUMNS.stream().filter(name -> !present.contains(name)).toList();
    if (missing.isEmpty()) {
      return Optional.empty();
    }
    return Fault.of("These columns are missing: " + String.join(", ", missing) + ".");
  }
}
