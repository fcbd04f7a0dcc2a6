package weblog.display.internal;

import java.awt.BasicStroke;
import java.awt.Graphics2D;
import java.util.Collection;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.CategorySeries;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;
import weblog.display.internal.ChartStyle.Frame;

/** Builds XChart's bar charts. Without data, a chart has no series. */
public final class BarFactory {
  private static final int MAX_BAR_PIXELS = 20;

  private BarFactory() {}

  public static CategoryChart bars(List<Series> all, Labels labels) {
    if (Series.areEmpty(all)) {
      return ChartStyle.titled(
          new CategoryChart(ChartStyle.WIDTH, ChartStyle.HEIGHT), labels.title());
    }
    int pixelsForEach = Math.max(CategoryAxis.LABEL_PIXELS, 6 * all.size());
    CategoryAxis x =
        CategoryAxis.of(
            all.get(0).x(), ChartStyle.WIDTH - ChartStyle.BESIDE_THE_PLOT, pixelsForEach);
    int rotation = x.rotation(/* maySlant= */ true);
    Frame frame =
        Frame.of(
                new Labels(labels.title(), x.title(labels.x()), labels.y()),
                all,
                x.pixels() + ChartStyle.BESIDE_THE_PLOT,
                ChartStyle.HEIGHT)
            .taller(x.heightAt(rotation));
    CategoryChart chart =
        new CategoryChart(frame.width(), frame.height()) {
          @Override
          public void paint(Graphics2D graphics, int width, int height) {
            DoubleStream heights = heights(getSeriesMap().values(), getStyler().isStacked());
            if (getStyler().isYAxisLogarithmic()) {
              // A count of 0 has no bar on any axis, so it need not fit on this one.
              heights = heights.filter(value -> value != 0);
            }
            ValueAxis.paint(getStyler(), heights, () -> super.paint(graphics, width, height));
          }
        };
    frame.apply(chart);
    all.forEach(series -> chart.addSeries(series.name(), x.ticks(), series.y()));
    CategoryAxis.turnXLabels(chart.getStyler(), rotation);
    chart.getStyler().setAxisTicksMarksVisible(x.every() == 1);
    chart.getStyler().setAvailableSpaceFill(Math.min(0.75, 0.2 * x.ticks().size()));
    return chart;
  }

  /** Returns how high the bars reach, and for stacked ones also each stack. */
  private static DoubleStream heights(Collection<CategorySeries> all, boolean areStacked) {
    List<double[]> values =
        all.stream()
            .map(series -> series.getYData().stream().mapToDouble(Series::orNaN).toArray())
            .toList();
    int stacks = areStacked ? values.stream().mapToInt(y -> y.length).min().orElse(0) : 0;
    return DoubleStream.concat(
        values.stream().flatMapToDouble(DoubleStream::of),
        IntStream.range(0, stacks)
            .mapToDouble(i -> values.stream().mapToDouble(y -> y[i]).filter(y -> y > 0).sum()));
  }

  /** XChart has no such chart, so each bar is a thick line. The first is at the bottom. */
  static XYChart horizontalBars(List<Series> all, Labels labels, boolean areStacked) {
    int lanes = areStacked ? 1 : all.size();
    CategoryAxis y =
        CategoryAxis.of(
            all.get(0).x(), ChartStyle.HEIGHT - ChartStyle.BESIDE_THE_PLOT, 10 + 14 * lanes);
    List<String> names = y.names();
    int width = Math.max(ChartStyle.WIDTH, 500 + ChartText.widest(names));
    Frame frame = Frame.of(labels, all, width, y.pixels() + ChartStyle.BESIDE_THE_PLOT);
    XYChart chart = new XYChart(frame.width(), frame.height());
    frame.apply(chart);
    double row = (double) y.pixels() / names.size();
    float thickness = (float) Math.min(0.7 * row / lanes, MAX_BAR_PIXELS);
    double[] reached = new double[names.size()];
    for (Series series : all) {
      double lane = areStacked ? 0 : (all.indexOf(series) - (lanes - 1) / 2.0) * thickness / row;
      DoubleStream.Builder xs = DoubleStream.builder();
      DoubleStream.Builder ys = DoubleStream.builder();
      for (int i = 0; i < names.size(); i++) {
        double start = areStacked ? reached[i] : 0;
        reached[i] = start + (series.y().get(i) == null ? 0 : series.y().get(i).doubleValue());
        xs.add(start).add(reached[i]).add(start);
        ys.add(i + lane).add(i + lane).add(Double.NaN);
      }
      chart
          .addSeries(series.name(), xs.build().toArray(), ys.build().toArray())
          .setMarker(SeriesMarkers.NONE)
          .setLineStyle(new BasicStroke(thickness, BasicStroke.CAP_BUTT, BasicStroke.JOIN_BEVEL));
    }
    AxesChartStyler styler = chart.getStyler();
    styler.setYAxisMin(-0.5).setYAxisMax(names.size() - 0.5);
    styler.setYAxisTickMarkSpacingHint(
        (int) Math.min(100, 0.9 * row * ValueAxis.roundStep(y.every(), /* whole= */ true)));
    // XChart wants all labels to differ, the blank ones too.
    styler.setyAxisTickLabelsFormattingFunction(
        at ->
            at == Math.rint(at) && at >= 0 && at < names.size()
                ? names.get(at.intValue())
                : " ".repeat(1 + Math.floorMod(Math.round(2 * at), 97)));
    styler.setxAxisTickLabelsFormattingFunction(at -> " " + ChartStyle.number(at) + " ");
    styler.setPlotGridVerticalLinesVisible(true).setPlotGridHorizontalLinesVisible(false);
    return chart;
  }
}
