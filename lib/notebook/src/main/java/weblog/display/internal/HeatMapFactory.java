package weblog.display.internal;

import java.util.List;
import org.knowm.xchart.HeatMapChart;
import weblog.display.internal.ChartStyle.Frame;
import weblog.settings.spi.Settings;

/** Builds XChart's heat maps. Without data, a chart has no series. */
public final class HeatMapFactory {
  private HeatMapFactory() {}

  /** Each cell is an index into {@code x}, one into {@code y}, and a number or null. */
  public static HeatMapChart heatMap(List<?> x, List<?> y, List<Number[]> cells, Labels labels) {
    List<Number[]> filled = cells.stream().filter(cell -> cell[2] != null).toList();
    if (filled.isEmpty()) {
      return ChartStyle.titled(
          new HeatMapChart(ChartStyle.WIDTH, ChartStyle.HEIGHT), labels.title());
    }
    // In grading, a chart's size must not end a cell that also holds an answer.
    if (Math.max(x.size(), y.size()) > CategoryAxis.MAX_PIXELS && !Settings.isGrading()) {
      throw new IllegalArgumentException(
          "A heat map has room for %s labels a side, and this one has %s by %s. Group them more"
                  .formatted(CategoryAxis.MAX_PIXELS, x.size(), y.size())
              + " coarsely, or keep only the most frequent.");
    }
    CategoryAxis rows =
        CategoryAxis.of(
            y, ChartStyle.HEIGHT - 60 - ChartStyle.BESIDE_THE_PLOT, CategoryAxis.LABEL_PIXELS);
    double[] values = filled.stream().mapToDouble(cell -> cell[2].doubleValue()).sorted().toArray();
    double min = Math.min(0, values[0]);
    double max = Math.max(1, values[values.length - 1]);
    int beside = HeatMapWithLegend.legendWidth(min, max) + 70 + ChartText.widest(rows.ticks());
    CategoryAxis columns =
        CategoryAxis.of(x, Math.max(500, ChartStyle.WIDTH - beside), CategoryAxis.LABEL_PIXELS + 5);
    int rotation = columns.rotation(/* maySlant= */ false);
    Frame frame =
        Frame.of(
            new Labels(labels.title(), columns.title(labels.x()), rows.title(labels.y())),
            List.of(),
            columns.pixels() + beside,
            rows.pixels() + ChartStyle.BESIDE_THE_PLOT + columns.heightAt(rotation));
    HeatMapChart chart = new HeatMapWithLegend(frame.width(), frame.height());
    frame.apply(chart);
    chart.addSeries("data", columns.ticks(), rows.ticks(), filled);
    CategoryAxis.turnXLabels(chart.getStyler(), rotation);
    chart.getStyler().setRangeColors(ChartStyle.HEAT);
    chart.getStyler().setMin(min).setMax(max);
    chart.getStyler().setPlotContentSize(1);
    chart.getStyler().setPlotGridLinesVisible(false);
    chart.getStyler().setAxisTicksMarksVisible(rows.every() == 1 && columns.every() == 1);
    return chart;
  }
}
