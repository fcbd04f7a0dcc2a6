package weblog.display;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.api.Table;
import tech.tablesaw.plotly.components.Figure;
import weblog.display.internal.PlotlyFigure;
import weblog.display.internal.PngOutput;
import weblog.html.Html;
import weblog.kernel.Notebook;
import weblog.rows.FetchedRows;
import weblog.settings.spi.Settings;

/** Shows things below a cell. Text in them stays text, whatever markup it holds. */
public final class Display {
  private static final int ROWS = 20;
  private static final int MAX_ROWS = 1000;
  private static final int NOTE_CHARACTERS = 10_000;

  private Display() {}

  /** Shows the first 20 rows of a DataFrame as a table. */
  public static void display(Dataset<?> df) {
    display(df, ROWS);
  }

  /** Shows the first rows of a DataFrame as a table, and 1,000 at most. */
  public static void display(Dataset<?> df, int rows) {
    if (isPresent(df)) {
      FetchedRows.of(df, Math.min(rows, MAX_ROWS)).show(FetchedRows::text);
    }
  }

  /** Shows the first 20 rows of a Tablesaw table. */
  public static void display(Table table) {
    if (isPresent(table)) {
      List<List<Object>> rows =
          IntStream.range(0, Math.min(ROWS, table.rowCount()))
              .mapToObj(i -> table.columns().stream().<Object>map(column -> column.get(i)).toList())
              .toList();
      new FetchedRows(table.columnNames(), rows, table.rowCount() > ROWS).show(FetchedRows::text);
    }
  }

  /** Shows an XChart chart as a picture. */
  public static void display(Chart<?, ?> chart) {
    if (isPresent(chart)) {
      if (chart.getSeriesMap().isEmpty()) {
        noData(chart.getTitle());
      } else if (!Settings.drawsCharts()) {
        notDrawn(chart.getTitle());
      } else {
        Notebook.show(PngOutput.bundle(chart));
      }
    }
  }

  /** Shows a jsplot figure: interactive in JupyterLab, and as a picture in exported HTML. */
  public static void display(Figure figure) {
    if (isPresent(figure)) {
      PlotlyFigure parsed = new PlotlyFigure(figure);
      if (!parsed.hasData()) {
        noData(parsed.title());
      } else if (!Settings.drawsCharts()) {
        notDrawn(parsed.title());
      } else {
        Notebook.show(parsed.bundle());
      }
    }
  }

  /** Shows a line of text. */
  public static void note(String text) {
    String shown = Html.shorten(text, NOTE_CHARACTERS);
    Notebook.show(shown, Html.paragraph(Html.escape(shown)));
  }

  static void notDrawn(String title) {
    note("Chart, not drawn in this run: " + title);
  }

  static void noData(String title) {
    note((title == null || title.isEmpty() ? "" : title + ": ") + "no data to draw.");
  }

  /**
   * Tells whether there is a value, and shows a note if not. A variable is null when its cell has
   * thrown, as an unanswered exercise does.
   */
  static boolean isPresent(Object value) {
    if (value == null) {
      note("Nothing to show: the exercise above is not answered yet, or its cell failed.");
    }
    return value != null;
  }
}
