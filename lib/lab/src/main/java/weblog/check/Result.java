package weblog.check;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.Dataset;

/**
 * A student's DataFrame or list, as plain rows.
 *
 * @param columns the DataFrame's, or null for a list
 * @param rows all of them, or of a far too long DataFrame only the first
 */
record Result(List<String> columns, List<?> rows, long count) {
  private static final int SPARE_ROWS = 1000;

  /** Returns null for a value that has no rows. Columns of the wanted names may be in any order. */
  static Result of(Object actual, List<String> wantedColumns, int wantedRows) {
    if (!(actual instanceof Dataset<?> dataset)) {
      return Values.plain(actual) instanceof List<?> list
          ? new Result(null, list, list.size())
          : null;
    }
    List<String> columns = Arrays.asList(dataset.columns());
    Dataset<?> df = dataset.toDF();
    if (wantedColumns != null
        && !columns.equals(wantedColumns)
        && columns.size() == wantedColumns.size()
        && Set.copyOf(columns).equals(Set.copyOf(wantedColumns))) {
      df =
          df.selectExpr(
              wantedColumns.stream().map(name -> "`" + name + "`").toArray(String[]::new));
      columns = wantedColumns;
    }
    int limit = wantedRows + SPARE_ROWS;
    List<?> rows = (List<?>) Values.plain(df.takeAsList(limit));
    return new Result(columns, rows, rows.size() < limit ? rows.size() : df.count());
  }

  /** Returns the rows of a one-column result as bare values. */
  List<?> values() {
    return rows.stream()
        .map(row -> row instanceof List<?> list && list.size() == 1 ? list.get(0) : row)
        .toList();
  }
}
