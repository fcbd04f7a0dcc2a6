package weblog.display;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.knowm.xchart.internal.chartpart.Chart;
import weblog.display.internal.Drawings;
import weblog.display.internal.Drawings.Labels;
import weblog.display.internal.Drawings.Series;
import weblog.rows.FetchedRows;

/**
 * Draws a chart in one call. From a DataFrame, the first column gives the labels or x values and
 * the second the numbers, in the order of its rows; at most 10,000 of them. No data draws a note.
 */
public final class Charts {
  private static final int MAX_ROWS = 10_000;

  private Charts() {}

  public static void barChart(Dataset<?> df, String title, String xLabel, String yLabel) {
    if (Display.isPresent(df)) {
      FetchedRows data = fetch(df, 2, "barChart");
      barChart(data.column(0), numbers(data, 1), title, xLabel, yLabel);
    }
  }

  public static void barChart(
      List<?> labels, List<? extends Number> values, String title, String xLabel, String yLabel) {
    draw(labels, values, title, series -> Drawings.bars(series, new Labels(title, xLabel, yLabel)));
  }

  public static void lineChart(Dataset<?> df, String title, String xLabel, String yLabel) {
    if (Display.isPresent(df)) {
      FetchedRows data = fetch(df, 2, "lineChart");
      lineChart(data.column(0), numbers(data, 1), title, xLabel, yLabel);
    }
  }

  /**
   * Draws a line over numbers or dates. It breaks where a run of days or hours skips one. A point
   * whose x is null is left out, and a note says so.
   */
  public static void lineChart(
      List<?> x, List<? extends Number> y, String title, String xLabel, String yLabel) {
    if (!arePaired(x, y)) {
      return;
    }
    List<Integer> placed =
        IntStream.range(0, x.size()).filter(i -> x.get(i) != null).boxed().toList();
    draw(
        placed.stream().map(x::get).toList(),
        placed.stream().<Number>map(y::get).toList(),
        title,
        series -> Drawings.lines(series, new Labels(title, xLabel, yLabel)));
    if (placed.size() < x.size()) {
      Display.note("Points left out because their x is null: " + (x.size() - placed.size()) + ".");
    }
  }

  public static void pieChart(Dataset<?> df, String title) {
    if (Display.isPresent(df)) {
      FetchedRows data = fetch(df, 2, "pieChart");
      pieChart(data.column(0), numbers(data, 1), title);
    }
  }

  public static void pieChart(List<?> labels, List<? extends Number> values, String title) {
    draw(labels, values, title, series -> Drawings.pie(series.get(0), title));
  }

  /**
   * Draws a heat map from three columns: x, y and the number. Each axis is in order of first use.
   */
  public static void heatMap(Dataset<?> df, String title, String xLabel, String yLabel) {
    if (!Display.isPresent(df)) {
      return;
    }
    FetchedRows data = fetch(df, 3, "heatMap");
    List<Object> x = data.column(0).stream().distinct().toList();
    List<Object> y = data.column(1).stream().distinct().toList();
    List<Number> values = numbers(data, 2);
    List<Number[]> cells = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      List<Object> row = data.rows().get(i);
      if (values.get(i) != null) {
        cells.add(new Number[] {x.indexOf(row.get(0)), y.indexOf(row.get(1)), values.get(i)});
      }
    }
    if (cells.isEmpty()) {
      Display.noData(title);
    } else {
      Display.display(Drawings.heatMap(x, y, cells, new Labels(title, xLabel, yLabel)));
    }
  }

  private static void draw(
      List<?> x,
      List<? extends Number> y,
      String title,
      Function<List<Series>, Chart<?, ?>> drawing) {
    if (!arePaired(x, y)) {
      return;
    }
    if (y.stream().allMatch(Objects::isNull)) {
      Display.noData(title);
    } else {
      Display.display(drawing.apply(List.of(new Series("data", x, y))));
    }
  }

  /** Tells whether both lists are there, and refuses lists of two lengths. */
  private static boolean arePaired(List<?> x, List<?> y) {
    if (!Display.isPresent(x) || !Display.isPresent(y)) {
      return false;
    }
    if (x.size() != y.size()) {
      throw new IllegalArgumentException(
          "A chart needs lists of one length, but these have "
              + x.size()
              + " and "
              + y.size()
              + " items");
    }
    return true;
  }

  private static FetchedRows fetch(Dataset<?> df, int columns, String caller) {
    if (df.columns().length != columns) {
      throw new IllegalArgumentException(
          caller
              + " needs "
              + columns
              + " columns, the numbers last, but got "
              + List.of(df.columns())
              + ". Use select first.");
    }
    return FetchedRows.whole(df, MAX_ROWS, caller);
  }

  private static List<Number> numbers(FetchedRows data, int column) {
    List<Object> values = data.column(column);
    if (!values.stream().allMatch(value -> value == null || value instanceof Number)) {
      throw new IllegalArgumentException(
          "A chart needs numbers in its last column, and "
              + data.columns().get(column)
              + " holds none");
    }
    return values.stream().map(Number.class::cast).toList();
  }
}
