package weblog.display;

import java.awt.image.RenderedImage;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.RelationalGroupedDataset;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.aggregate.Summarizer;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;
import tech.tablesaw.plotly.components.Figure;
import weblog.display.internal.ChartText;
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
  private static final int MAX_COLUMNS = 50;
  private static final int NOTE_CHARACTERS = 10_000;

  private Display() {}

  /** Shows the first 20 rows of a DataFrame as a table. */
  public static void display(Dataset<?> df) {
    display(df, ROWS);
  }

  /** Shows the first rows of a DataFrame as a table, and 1,000 at most. */
  public static void display(Dataset<?> df, int rows) {
    if (isPresent(df)) {
      show(FetchedRows.of(df, Math.min(rows, MAX_ROWS)));
    }
  }

  /** Shows the first 20 rows of a Tablesaw table. */
  public static void display(Table table) {
    display(table, ROWS);
  }

  /** Shows the first rows of a Tablesaw table, and 1,000 at most. */
  public static void display(Table table, int rows) {
    if (isPresent(table)) {
      int count = Math.min(Math.min(rows, MAX_ROWS), table.rowCount());
      List<List<Object>> first =
          IntStream.range(0, count)
              .mapToObj(i -> table.columns().stream().<Object>map(column -> column.get(i)).toList())
              .toList();
      show(new FetchedRows(table.columnNames(), first, table.rowCount() > count));
    }
  }

  /** Shows as many columns as a browser takes in its stride. */
  private static void show(FetchedRows table) {
    int columns = Math.min(table.columns().size(), MAX_COLUMNS);
    List<List<Object>> rows = table.rows().stream().map(row -> row.subList(0, columns)).toList();
    new FetchedRows(table.columns().subList(0, columns), rows, table.cut()).show(FetchedRows::text);
    if (columns < table.columns().size()) {
      note(
          String.format(
              Locale.ROOT,
              "The first %d columns; there are %,d more. Choose some with select.",
              columns,
              table.columns().size() - columns));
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
        noteMissingFont(chart);
      }
    }
  }

  /** The lab's own charts spell such characters out. */
  private static void noteMissingFont(Chart<?, ?> chart) {
    String text =
        chart.getTitle()
            + chart.getXAxisTitle()
            + chart.getYAxisTitle()
            + chart.getSeriesMap().keySet();
    if (chart instanceof CategoryChart bars) {
      text += bars.getSeriesMap().values().iterator().next().getXData();
    }
    if (!ChartText.hasFont(text)) {
      note(
          "Java has no font for some of this text. On Debian, install fonts-noto, and restart the kernel.");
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

  /**
   * Shows any other value: an image as a picture, and the rest as plain text. Give a MIME type to
   * have text read as that, as in {@code display("<b>bold</b>", "text/html")}.
   */
  // With String..., a call would be ambiguous wherever the kernel's own display is imported too.
  public static void display(Object value, CharSequence... types) {
    if (!isPresent(value)) {
      return;
    }
    if (value instanceof Dataset<?> df) {
      display(df);
    } else if (value instanceof Table table) {
      display(table);
    } else if (value instanceof Column<?> column) {
      display(Table.create(column));
    } else if (value instanceof Summarizer summary) {
      display(summary.apply());
    } else if (value instanceof Chart<?, ?> chart) {
      display(chart);
    } else if (value instanceof Figure figure) {
      display(figure);
    } else if (value instanceof RenderedImage image) {
      Notebook.show(PngOutput.bundle(image, "An image"));
    } else if (value instanceof RelationalGroupedDataset) {
      throw new IllegalArgumentException("groupBy only forms groups. Add count() or agg(...).");
    } else {
      String text = value.getClass().isArray() ? ArrayUtils.toString(value) : value.toString();
      Map<String, Object> bundle = new HashMap<>();
      bundle.put(
          "text/plain",
          text.lines()
              .map(line -> Html.visible(line.replace("\t", "    ")))
              .collect(Collectors.joining("\n")));
      Stream.of(types).forEach(type -> bundle.putIfAbsent(type.toString(), text));
      Notebook.show(bundle);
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
