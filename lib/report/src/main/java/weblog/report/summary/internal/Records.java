package weblog.report.summary.internal;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.CaseFormat;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.rows.FetchedRows;

/**
 * Gives the rows of a query as records, for which Spark has no encoder. A component {@code
 * lastServed} takes the column {@code last_served}. One that is a record itself, such as a {@link
 * Span}, takes its own components from the same row.
 */
public final class Records {
  private Records() {}

  public static <T extends Record> List<T> of(Dataset<Row> query, Class<T> type) {
    return of(Queries.fetch(query), type);
  }

  static <T extends Record> List<T> of(FetchedRows table, Class<T> type) {
    return table.rows().stream().map(reader(table.columns(), type)).toList();
  }

  private static <T> Function<List<Object>, T> reader(List<String> columns, Class<T> type) {
    List<Function<List<Object>, ?>> components = new ArrayList<>();
    for (RecordComponent component : type.getRecordComponents()) {
      String name = CaseFormat.LOWER_CAMEL.to(CaseFormat.LOWER_UNDERSCORE, component.getName());
      int index = columns.indexOf(name);
      if (component.getType().isRecord()) {
        components.add(reader(columns, component.getType()));
      } else {
        checkArgument(index >= 0, "%s needs a column %s among %s", type, name, columns);
        components.add(row -> row.get(index));
      }
    }
    Constructor<?> constructor = type.getDeclaredConstructors()[0];
    constructor.setAccessible(true);
    return row -> {
      Object[] values = components.stream().map(component -> component.apply(row)).toArray();
      try {
        return type.cast(constructor.newInstance(values));
      } catch (ReflectiveOperationException | IllegalArgumentException e) {
        throw new IllegalArgumentException("The columns " + columns + " do not fit " + type, e);
      }
    };
  }
}
