package weblog.display;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.knowm.xchart.internal.chartpart.Chart;
import weblog.display.internal.ChartFactory;
import weblog.display.internal.ChartFactory.Labels;
import weblog.display.internal.ChartFactory.Series;
import weblog.rows.FetchedRows;

/**
 * Draws a chart in one call. From a DataFrame, the first column gives the labels or x values and
 * the second the numbers, in the order of its rows; at most 10,000 of them. No data draws a note.
 *
 * <p>Bars and lines take up to eight columns of numbers, such as {@code pivot} makes. Each is a
 * series, with its own colour and with the column's name in the legend.
 */
public final class Charts {
  private static final int MAX_ROWS = 10_000;

  private Charts() {}

  public static void barChart(Dataset<?> df, String title, String xLabel, String yLabel) {
    if (Display.isPresent(df)) {
      drawBars(fetchSeries(df, "barChart"), new Labels(title, xLabel, yLabel));
    }
  }

  public static void barChart(
      List<?> labels, List<? extends Number> values, String title, String xLabel, String yLabel) {
    if (arePaired(labels, values)) {
      drawBars(List.of(new Series("data", labels, values)), new Labels(title, xLabel, yLabel));
    }
  }

  public static void lineChart(Dataset<?> df, String title, String xLabel, String yLabel) {
    if (Display.isPresent(df)) {
      drawLines(fetchSeries(df, "lineChart"), new Labels(title, xLabel, yLabel));
    }
  }

  /**
   * Draws a line over numbers or dates. It breaks where a run of days or hours skips one. A point
   * whose x is null is left out, and a note says so.
   */
  public static void lineChart(
      List<?> x, List<? extends Number> y, String title, String xLabel, String yLabel) {
    if (arePaired(x, y)) {
      drawLines(List.of(new Series("data", x, y)), new Labels(title, xLabel, yLabel));
    }
  }

  public static void pieChart(Dataset<?> df, String title) {
    if (Display.isPresent(df)) {
      FetchedRows data = fetch(df, 2, "pieChart");
      pieChart(data.column(0), numbers(data, 1), title);
    }
  }

  public static void pieChart(List<?> labels, List<? extends Number> values, String title) {
    if (arePaired(labels, values)) {
      Series slices = new Series("data", labels, values);
      draw(List.of(slices), title, unused -> ChartFactory.pie(slices, title));
    }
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
      cells.add(new Number[] {x.indexOf(row.get(0)), y.indexOf(row.get(1)), values.get(i)});
    }
    drawCells(x, y, cells, new Labels(title, xLabel, yLabel));
  }

  /**
   * Draws a heat map of a table such as {@code pivot} makes. The first column labels the rows, from
   * the bottom up, and each other column is a column of the map. A null stays blank.
   */
  public static void heatGrid(Dataset<?> df, String title, String xLabel, String yLabel) {
    if (!Display.isPresent(df)) {
      return;
    }
    FetchedRows data = FetchedRows.whole(df, MAX_ROWS, "heatGrid");
    List<String> x = data.columns().subList(1, data.columns().size());
    List<Number[]> cells = new ArrayList<>();
    for (int column = 0; column < x.size(); column++) {
      List<Number> values = numbers(data, column + 1);
      for (int row = 0; row < values.size(); row++) {
        cells.add(new Number[] {column, row, values.get(row)});
      }
    }
    drawCells(x, data.column(0), cells, new Labels(title, xLabel, yLabel));
  }

  private static void drawBars(List<Series> all, Labels labels) {
    draw(all, labels.title(), series -> ChartFactory.bars(series, labels));
  }

  private static void drawLines(List<Series> all, Labels labels) {
    List<Series> placed = all.stream().map(Charts::withoutNullX).toList();
    draw(placed, labels.title(), series -> ChartFactory.lines(series, labels));
    long leftOut =
        all.stream().limit(1).flatMap(s -> s.x().stream()).filter(Objects::isNull).count();
    if (leftOut > 0) {
      Display.note("Points left out because their x is null: " + leftOut + ".");
    }
  }

  private static Series withoutNullX(Series series) {
    List<Integer> placed =
        IntStream.range(0, series.x().size())
            .filter(i -> series.x().get(i) != null)
            .boxed()
            .toList();
    return new Series(
        series.name(),
        placed.stream().map(series.x()::get).toList(),
        placed.stream().<Number>map(series.y()::get).toList());
  }

  private static void drawCells(List<?> x, List<?> y, List<Number[]> cells, Labels labels) {
    List<Number[]> filled = cells.stream().filter(cell -> cell[2] != null).toList();
    if (filled.isEmpty()) {
      Display.noData(labels.title());
    } else {
      Display.display(ChartFactory.heatMap(x, y, filled, labels));
    }
  }

  private static void draw(
      List<Series> all, String title, Function<List<Series>, Chart<?, ?>> drawing) {
    if (all.stream().flatMap(series -> series.y().stream()).allMatch(Objects::isNull)) {
      Display.noData(title);
    } else {
      Display.display(drawing.apply(all));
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

  /** The pivot of an empty table has one column and no row, and gives no series. */
  private static List<Series> fetchSeries(Dataset<?> df, String caller) {
    int count = df.columns().length - 1;
    if (count > ChartFactory.MAX_SERIES || (count < 1 && !df.isEmpty())) {
      throw new IllegalArgumentException(
          caller
              + " needs 2 columns, the numbers last, or up to "
              + ChartFactory.MAX_SERIES
              + " columns of numbers after the first, but got "
              + List.of(df.columns())
              + ". Use select first.");
    }
    FetchedRows data = FetchedRows.whole(df, MAX_ROWS, caller);
    List<String> names = ChartFactory.distinctLabels(data.columns());
    return IntStream.rangeClosed(1, count)
        .mapToObj(column -> new Series(names.get(column), data.column(0), numbers(data, column)))
        .toList();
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
          "A chart needs numbers after its labels, and the column "
              + data.columns().get(column)
              + " holds none");
    }
    return values.stream().map(Number.class::cast).toList();
  }
}
