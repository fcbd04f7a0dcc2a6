package weblog.check;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.count_if;
import static org.apache.spark.sql.functions.length;
import static org.apache.spark.sql.functions.lit;
import static weblog.spark.LogFunctions.parseLogLine;

import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.check.Expectation.Difference;

/** Expectations of tables like {@code logsDf}, which are too long to bring into the notebook. */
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
  static Expectation rowsWithStatus(int status, long rows) {
    return actual ->
        missingColumns(actual)
            .or(
                () -> {
                  Row counts =
                      ((Dataset<?>) actual)
                          .agg(
                              count(lit(1)),
                              count_if(col("status").cast("string").equalTo("" + status)))
                          .first();
                  if (counts.getLong(0) != counts.getLong(1)) {
                    return Difference.of("Some rows have another status than " + status + ".", "");
                  }
                  return Expectations.rowCount(counts.getLong(0), rows);
                });
  }

  /** Compares a table that was parsed by hand with what the library makes of ordinary lines. */
  static Optional<Difference> holdsEveryOrdinaryRequest(Object actual, Dataset<String> lines) {
    return missingColumns(actual).or(() -> missingRequests((Dataset<?>) actual, lines));
  }

  private static Optional<Difference> missingRequests(Dataset<?> table, Dataset<String> lines) {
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
      return Difference.of(
          "The types are " + given.schema().simpleString() + ", not " + typesOf(wanted) + ".", "");
    }
    List<Row> missing = wanted.exceptAll(given).takeAsList(1);
    if (missing.isEmpty()) {
      return Optional.empty();
    }
    return Difference.of(
        "An ordinary request is missing, or was read differently.",
        "For example " + Values.show(Values.plain(missing.get(0))) + ".");
  }

  private static String typesOf(Dataset<Row> requests) {
    return requests.toDF(COLUMNS.toArray(String[]::new)).schema().simpleString();
  }

  private static Optional<Difference> missingColumns(Object actual) {
    if (!(actual instanceof Dataset<?> df)) {
      return Difference.of("That is no DataFrame.", "");
    }
    List<String> present = List.of(df.columns());
    List<String> missing = COLUMNS.stream().filter(name -> !present.contains(name)).toList();
    if (missing.isEmpty()) {
      return Optional.empty();
    }
    return Difference.of("These columns are missing: " + String.join(", ", missing) + ".", "");
  }
}
