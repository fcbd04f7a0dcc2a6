package weblog.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import weblog.rows.FetchedRows;

/** Builds a small table on the driver row by row, to show in the report. */
public final class Rows {
  private final FetchedRows table;

  public Rows(String... columns) {
    table = new FetchedRows(List.of(columns), new ArrayList<>(), false);
  }

  /** Adds a row, with a value or null for each column. */
  public void add(Object... values) {
    if (values.length != columns().size()) {
      throw new IllegalArgumentException(values.length + " values do not fit " + columns());
    }
    table.rows().add(Arrays.asList(values.clone()));
  }

  public List<String> columns() {
    return table.columns();
  }

  public List<List<Object>> rows() {
    return Collections.unmodifiableList(table.rows());
  }
}
