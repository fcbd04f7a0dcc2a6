package weblog.display;

import static weblog.display.Display.display;
import static weblog.display.Display.isPresent;

import java.util.List;
import org.apache.spark.sql.Dataset;

/**
 * Draws a chart in one call. From a DataFrame, the first column gives the labels or x values and
 * the second the numbers, for at most 10,000 rows. No data draws a note. To change or save a chart,
 * get it from the method of the same name in {@link XCharts}.
 *
 * <p>Bars and lines take up to 20 columns of numbers, such as {@code pivot} makes. Each is a
 * series, with its own colour and with the column's name in the legend.
 */
public final class Charts {
  private Charts() {}

  /** Draws bars, in the order of the rows. */
  public static void barChart(Dataset<?> df, String title, String xLabel, String yLabel) {
    if (isPresent(df)) {
      display(XCharts.barChart(df, title, xLabel, yLabel));
    }
  }

  public static void barChart(
      List<?> labels, List<? extends Number> values, String title, String xLabel, String yLabel) {
    if (isPresent(labels) && isPresent(values)) {
      display(XCharts.barChart(labels, values, title, xLabel, yLabel));
    }
  }

  /**
   * Draws a line over numbers or dates, from the least x to the greatest. It breaks where a run of
   * days or hours skips one. A point whose x is null is left out, and a note says so.
   */
  public static void lineChart(Dataset<?> df, String title, String xLabel, String yLabel) {
    if (isPresent(df)) {
      display(XCharts.lineChart(df, title, xLabel, yLabel));
    }
  }

  public static void lineChart(
      List<?> x, List<? extends Number> y, String title, String xLabel, String yLabel) {
    if (isPresent(x) && isPresent(y)) {
      display(XCharts.lineChart(x, y, title, xLabel, yLabel));
    }
  }

  /**
   * Draws a pie. The 7 largest slices keep their names, and so do up to 19 of 1% or more. The rest
   * become one.
   */
  public static void pieChart(Dataset<?> df, String title) {
    if (isPresent(df)) {
      display(XCharts.pieChart(df, title));
    }
  }

  public static void pieChart(List<?> labels, List<? extends Number> values, String title) {
    if (isPresent(labels) && isPresent(values)) {
      display(XCharts.pieChart(labels, values, title));
    }
  }

  /**
   * Draws a heat map from three columns: x, y and the number. Each axis is in order of first use.
   */
  public static void heatMap(Dataset<?> df, String title, String xLabel, String yLabel) {
    if (isPresent(df)) {
      display(XCharts.heatMap(df, title, xLabel, yLabel));
    }
  }

  /**
   * Draws a heat map of a table such as {@code pivot} makes. The first column labels the rows, from
   * the bottom up, and each other column is a column of the map. A null stays blank.
   */
  public static void heatGrid(Dataset<?> df, String title, String xLabel, String yLabel) {
    if (isPresent(df)) {
      display(XCharts.heatGrid(df, title, xLabel, yLabel));
    }
  }
}
