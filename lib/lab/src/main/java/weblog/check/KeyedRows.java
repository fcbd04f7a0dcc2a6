package weblog.check;

import static weblog.check.Values.plain;
import static weblog.check.Values.same;
import static weblog.check.Values.show;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.check.Expectation.Difference;

/**
 * Expected rows that may come in any order, each known by its first columns. A result is read one
 * partition at a time, so it may have a row for every visit of a large log.
 */
final class KeyedRows {
  private final List<String> columns;
  private final int keyColumns;
  private final Map<List<?>, List<?>> rowsByKey = new LinkedHashMap<>();

  KeyedRows(int keyColumns, String... columns) {
    this.columns = List.of(columns);
    this.keyColumns = keyColumns;
  }

  void add(Object... values) {
    List<?> row = (List<?>) plain(values);
    rowsByKey.put(row.subList(0, keyColumns), row);
  }

  Expectation expectation() {
    return WantedColumns.of(columns, this::compare);
  }

  /** Compares a DataFrame that has exactly these columns. */
  Optional<Difference> compare(Dataset<Row> result) {
    Map<List<?>, List<?>> missing = new LinkedHashMap<>(rowsByKey);
    List<?> extra = null;
    Optional<Difference> wrongValue = Optional.empty();
    long count = 0;
    for (Iterator<Row> rows = result.toLocalIterator(); rows.hasNext(); count++) {
      List<?> row = (List<?>) plain(rows.next());
      List<?> wanted = missing.remove(row.subList(0, keyColumns));
      if (wanted == null && extra == null) {
        extra = row;
      } else if (wanted != null && wrongValue.isEmpty()) {
        wrongValue = firstWrongValue(row, wanted);
      }
    }
    if (extra == null && missing.isEmpty()) {
      return wrongValue;
    }
    List<String> examples = new ArrayList<>();
    missing.values().stream().limit(1).forEach(row -> examples.add("\n  Missing: " + show(row)));
    if (extra != null) {
      examples.add("\n  Extra: " + show(extra));
    }
    return wrongKeys(count, String.join("", examples));
  }

  private Optional<Difference> firstWrongValue(List<?> row, List<?> wanted) {
    return IntStream.range(keyColumns, columns.size())
        .filter(i -> !same(row.get(i), wanted.get(i)))
        .mapToObj(
            i ->
                new Difference(
                    "The column " + columns.get(i) + " is wrong in some rows.",
                    "Expected " + show(wanted) + ", got " + show(row) + "."))
        .findFirst();
  }

  private Optional<Difference> wrongKeys(long count, String examples) {
    int wanted = rowsByKey.size();
    if (count == wanted) {
      String key = String.join(" or ", columns.subList(0, keyColumns));
      return Difference.of("Some rows have the wrong " + key + ".", examples);
    }
    return Difference.of(
        count < wanted ? "There are too few rows." : "There are too many rows.",
        "Expected " + wanted + ", got " + count + "." + examples);
  }
}
