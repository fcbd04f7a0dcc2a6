package weblog.display;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;
import weblog.rows.FetchedRows;

/** Copies a DataFrame into a Tablesaw table, as PySpark's {@code toPandas} does into pandas. */
public final class Tables {
  private static final int MAX_ROWS = 100_000;

  private Tables() {}

  /**
   * Copies all rows. A null becomes a missing value, and a type that Tablesaw lacks becomes text.
   *
   * @throws IllegalArgumentException above 100,000 rows
   */
  public static Table toTable(Dataset<?> df) {
    FetchedRows fetched = FetchedRows.whole(df, MAX_ROWS, "toTable");
    Table table = Table.create("DataFrame");
    for (int i = 0; i < fetched.columns().size(); i++) {
      table.addColumns(
          column(fetched.columns().get(i), df.schema().fields()[i].dataType(), fetched.column(i)));
    }
    return table;
  }

  private static Column<?> column(String name, DataType type, List<Object> values) {
    return switch (type.typeName()) {
      case "byte", "short", "integer" ->
          fill(IntColumn.create(name), values, v -> ((Number) v).intValue());
      case "long" -> fill(LongColumn.create(name), values, Long.class::cast);
      case "boolean" -> fill(BooleanColumn.create(name), values, Boolean.class::cast);
      case "date" -> fill(DateColumn.create(name), values, LocalDate.class::cast);
      case "timestamp", "timestamp_ntz" ->
          fill(DateTimeColumn.create(name), values, LocalDateTime.class::cast);
      default ->
          type instanceof NumericType
              ? fill(DoubleColumn.create(name), values, v -> ((Number) v).doubleValue())
              : fill(StringColumn.create(name), values, FetchedRows::text);
    };
  }

  private static <T> Column<T> fill(
      Column<T> column, List<Object> values, Function<Object, T> convert) {
    for (Object value : values) {
      if (value == null) {
        column.appendMissing();
      } else {
        column.append(convert.apply(value));
      }
    }
    return column;
  }
}
