package weblog.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A small table on the driver, to show in the report. */
public final class Rows {
  private final List<String> columns;
  private final List<List<Object>> rows = new ArrayList<>();

  public Rows(String... columns) {
    this.columns = List.of(columns);
  }

  /** Adds a row, with a value or null for each column. */
  public void add(Object... values) {
    if (values.length != columns.size()) {
      throw new IllegalArgumentException(values.length + " values do not fit " + columns);
    }
    rows.add(Arrays.asList(values.clone()));
  }

  public List<String> columns() {
    return columns;
  }

  public List<List<Object>> rows() {
    return Collections.unmodifiableList(rows);
  }
}
