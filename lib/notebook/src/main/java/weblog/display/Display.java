package weblog.display;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.api.Table;
import tech.tablesaw.plotly.components.Figure;
import weblog.display.internal.Figures;
import weblog.display.internal.Pictures;
import weblog.html.Html;
import weblog.kernel.Notebook;
import weblog.rows.FetchedRows;

/** Shows things below a cell. Text in them stays text, whatever markup it holds. */
public final class Display {
  private static final int ROWS = 20;

  private Display() {}

  /** Shows the first 20 rows of a DataFrame as a table. */
  public static void display(Dataset<?> df) {
    display(df, ROWS);
  }

  /** Shows the first rows of a DataFrame as a table. */
  public static void display(Dataset<?> df, int rows) {
    if (isThere(df)) {
      FetchedRows.of(df, rows).show(FetchedRows::text);
    }
  }

  /** Shows the first 20 rows of a Tablesaw table. */
  public static void display(Table table) {
    if (isThere(table)) {
      List<List<Object>> rows =
          IntStream.range(0, Math.min(ROWS, table.rowCount()))
              .mapToObj(i -> table.columns().stream().<Object>map(column -> column.get(i)).toList())
              .toList();
      new FetchedRows(table.columnNames(), rows, table.rowCount() > ROWS).show(FetchedRows::text);
    }
  }

  /** Shows an XChart chart as a picture. */
  public static void display(Chart<?, ?> chart) {
    if (isThere(chart)) {
      if (chart.getSeriesMap().isEmpty()) {
        noData(chart.getTitle());
      } else {
        Notebook.show(Pictures.bundle(chart));
      }
    }
  }

  /** Shows a jsplot figure: interactive in JupyterLab, and as a picture in exported HTML. */
  public static void display(Figure figure) {
    if (isThere(figure)) {
      Figures parsed = new Figures(figure);
      Map<String, Object> bundle = parsed.bundle();
      if (bundle.isEmpty()) {
        noData(parsed.title());
      } else {
        Notebook.show(bundle);
      }
    }
  }

  /** Shows a line of text. */
  public static void note(String text) {
    Notebook.show(text, Html.paragraph(Html.escape(text)));
  }

  static void noData(String title) {
    note((title == null || title.isEmpty() ? "" : title + ": ") + "no data to draw.");
  }

  /** A variable is null when its cell has thrown, as an unanswered exercise does. */
  static boolean isThere(Object value) {
    if (value == null) {
      note("Nothing to show: the exercise above is not answered yet, or its cell failed.");
    }
    return value != null;
  }
}
