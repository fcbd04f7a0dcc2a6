package weblog.display;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.HeatMapChart;
import org.knowm.xchart.PieChart;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.plotly.components.Figure;
import weblog.display.internal.BarFactory;
import weblog.display.internal.ChartText;
import weblog.display.internal.HeatMapFactory;
import weblog.display.internal.Labels;
import weblog.display.internal.LineFactory;
import weblog.display.internal.PieFactory;
import weblog.display.internal.PlotlyFigure;
import weblog.display.internal.Series;
import weblog.rows.FetchedRows;

/**
 * Returns what the methods of {@link Charts} draw, as XChart's own objects to change, show or save:
 *
 * <pre>{@code
 * XYChart chart = XCharts.lineChart(perDayDf, "Requests", "day", "requests");
 * chart.getStyler().setYAxisLogarithmic(true);
 * BitmapEncoder.saveBitmap(chart, "requests.png", BitmapEncoder.BitmapFormat.PNG);
 * }</pre>
 *
 * <p>Without data, a chart has no series.
 */
public final class XCharts {
  private static final int MAX_ROWS = 10_000;
  private static final int MAX_NAMES = 8;

  private XCharts() {}

  public static CategoryChart barChart(Dataset<?> df, String title, String xLabel, String yLabel) {
    return BarFactory.bars(fetchSeries(df, "barChart"), new Labels(title, xLabel, yLabel));
  }

  public static CategoryChart barChart(
      List<?> labels, List<? extends Number> values, String title, String xLabel, String yLabel) {
    return BarFactory.bars(List.of(paired(labels, values)), new Labels(title, xLabel, yLabel));
  }

  /** On its x axis, a date or a time is a number of days, as {@code toEpochDay()} gives. */
  public static XYChart lineChart(Dataset<?> df, String title, String xLabel, String yLabel) {
    return lines(fetchSeries(df, "lineChart"), new Labels(title, xLabel, yLabel));
  }

  public static XYChart lineChart(
      List<?> x, List<? extends Number> y, String title, String xLabel, String yLabel) {
    return lines(List.of(paired(x, y)), new Labels(title, xLabel, yLabel));
  }

  public static PieChart pieChart(Dataset<?> df, String title) {
    FetchedRows data = fetch(df, 2, "pieChart");
    return pieChart(data.column(0), numbers(data, 1), title);
  }

  public static PieChart pieChart(List<?> labels, List<? extends Number> values, String title) {
    return PieFactory.pie(paired(labels, values), title);
  }

  public static HeatMapChart heatMap(Dataset<?> df, String title, String xLabel, String yLabel) {
    FetchedRows data = fetch(df, 3, "heatMap");
    List<Object> x = data.column(0).stream().distinct().toList();
    List<Object> y = data.column(1).stream().distinct().toList();
    List<Number> values = numbers(data, 2);
    List<Number[]> cells = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      List<Object> row = data.rows().get(i);
      cells.add(new Number[] {x.indexOf(row.get(0)), y.indexOf(row.get(1)), values.get(i)});
    }
    return HeatMapFactory.heatMap(x, y, cells, new Labels(title, xLabel, yLabel));
  }

  public static HeatMapChart heatGrid(Dataset<?> df, String title, String xLabel, String yLabel) {
    FetchedRows data = FetchedRows.whole(df, MAX_ROWS, "heatGrid");
    List<String> x = data.columns().subList(1, data.columns().size());
    List<Number[]> cells = new ArrayList<>();
    for (int column = 0; column < x.size(); column++) {
      List<Number> values = numbers(data, column + 1);
      for (int row = 0; row < values.size(); row++) {
        cells.add(new Number[] {column, row, values.get(row)});
      }
    }
    return HeatMapFactory.heatMap(x, data.column(0), cells, new Labels(title, xLabel, yLabel));
  }

  /**
   * Returns the still picture of a Tablesaw figure.
   *
   * @throws IllegalArgumentException unless it has lines, points, bars, a pie or a heat map, in at
   *     most 20 traces
   */
  public static Chart<?, ?> of(Figure figure) {
    return new PlotlyFigure(figure)
        .still()
        .orElseThrow(
            () ->
                new IllegalArgumentException("This figure has no data, or only Plotly draws it."));
  }

  /** All series have the same x values. */
  private static XYChart lines(List<Series> all, Labels labels) {
    List<Object> x =
        all.stream().limit(1).flatMap(s -> s.x().stream()).map(FetchedRows::local).toList();
    List<Integer> byX =
        IntStream.range(0, x.size())
            .filter(i -> x.get(i) != null)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> LineFactory.position(x.get(i))))
            .toList();
    if (byX.size() < x.size()) {
      Display.note("Points left out because their x is null: " + (x.size() - byX.size()) + ".");
    }
    List<Object> sortedX = byX.stream().map(x::get).toList();
    return LineFactory.lines(
        all.stream()
            .map(s -> new Series(s.name(), sortedX, byX.stream().<Number>map(s.y()::get).toList()))
            .toList(),
        labels);
  }

  private static Series paired(List<?> x, List<? extends Number> y) {
    if (x.size() != y.size()) {
      throw new IllegalArgumentException(
          "A chart needs lists of one length, but these have %s and %s items"
              .formatted(x.size(), y.size()));
    }
    return new Series("data", x, y);
  }

  /** The pivot of an empty table has one column and no row, and gives no series. */
  private static List<Series> fetchSeries(Dataset<?> df, String caller) {
    int count = df.columns().length - 1;
    if (count > Series.MOST || (count < 1 && !df.isEmpty())) {
      throw new IllegalArgumentException(
          caller
              + " needs 2 columns, the numbers last, or up to "
              + Series.MOST
              + " columns of numbers after the first, but got "
              + columnsOf(df)
              + ". Use select first.");
    }
    FetchedRows data = FetchedRows.whole(df, MAX_ROWS, caller);
    List<String> names = ChartText.labels(data.columns());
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
              + columnsOf(df)
              + ". Use select first.");
    }
    return FetchedRows.whole(df, MAX_ROWS, caller);
  }

  /** A pivot's hundreds of names would hide the advice that follows them. */
  private static String columnsOf(Dataset<?> df) {
    int count = df.columns().length;
    return count > MAX_NAMES ? count + " columns" : List.of(df.columns()).toString();
  }

  private static List<Number> numbers(FetchedRows data, int column) {
    List<Object> values = data.column(column);
    if (!values.stream().allMatch(value -> value == null || value instanceof Number)) {
      throw new IllegalArgumentException(
          "A chart needs numbers after its labels, and the column "
              + data.columns().get(column)
              + " holds none. A chart draws every column, so use select first.");
    }
    return values.stream().map(Number.class::cast).toList();
  }
}
