package weblog.display.internal;

import java.awt.BasicStroke;
import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.CategorySeries;
import org.knowm.xchart.HeatMapChart;
import org.knowm.xchart.PieChart;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.PieStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;
import weblog.display.internal.ChartStyle.Frame;
import weblog.settings.spi.Settings;

/** Builds XChart's charts of categories. Without data, a chart has no series. */
public final class ChartFactory {
  /** More series or slices than there are colours could not be told apart. */
  public static final int MAX_SERIES = ChartStyle.COLORS.length;

  /** What a label needs across its line, and what an axis leaves of a chart's width. */
  private static final int LABEL_PIXELS = 17;

  private static final int BESIDE_THE_PLOT = 120;
  private static final int MAX_BAR_PIXELS = 20;
  static final int MAX_PLOT_PIXELS = 1000;

  /** A chart's title and those of its axes. */
  public record Labels(String title, String x, String y) {}

  /** Points, where a null number is a gap. */
  public record Series(String name, List<?> x, List<? extends Number> y) {
    static boolean areEmpty(List<Series> all) {
      return all.stream().flatMap(series -> series.y().stream()).allMatch(Objects::isNull);
    }
  }

  /**
   * The categories along one side of a plot.
   *
   * @param every 1 if there is room to name them all
   */
  private record Side(List<String> ticks, int pixels, int every) {
    static Side of(List<?> values, int leastPixels, int pixelsForEach) {
      int pixels = Math.max(leastPixels, Math.min(MAX_PLOT_PIXELS, pixelsForEach * values.size()));
      int every = Math.max(1, (int) Math.ceil(values.size() * (double) LABEL_PIXELS / pixels));
      return new Side(ChartText.ticks(ChartText.labels(values), every), pixels, every);
    }

    String title(String given) {
      return every == 1 ? given : (given + " (1 in " + every + " is named)").strip();
    }

    /** Labels lie flat if they fit, and slant if the first does not then run off the left edge. */
    int rotation(boolean maySlant) {
      if ((ChartText.widest(ticks) + 4) * ticks.size() <= pixels * every) {
        return 0;
      }
      boolean staysInside =
          IntStream.range(0, ticks.size())
              .allMatch(
                  i ->
                      ChartText.width(ticks.get(i)) / 2.0 < 30 + (i + 0.5) * pixels / ticks.size());
      return maySlant && staysInside && every == 1 ? 60 : 90;
    }

    int heightAt(int rotation) {
      return (int) (ChartText.widest(ticks) * Math.sin(Math.toRadians(rotation)));
    }
  }

  private ChartFactory() {}

  public static CategoryChart bars(List<Series> all, Labels labels) {
    if (Series.areEmpty(all)) {
      return ChartStyle.titled(
          new CategoryChart(ChartStyle.WIDTH, ChartStyle.HEIGHT), labels.title());
    }
    int pixelsForEach = Math.max(LABEL_PIXELS, 6 * all.size());
    Side x = Side.of(all.get(0).x(), ChartStyle.WIDTH - BESIDE_THE_PLOT, pixelsForEach);
    int rotation = x.rotation(/* maySlant= */ true);
    Frame frame =
        Frame.of(
                new Labels(labels.title(), x.title(labels.x()), labels.y()),
                all,
                x.pixels() + BESIDE_THE_PLOT,
                ChartStyle.HEIGHT)
            .taller(x.heightAt(rotation));
    CategoryChart chart =
        new CategoryChart(frame.width(), frame.height()) {
          @Override
          public void paint(Graphics2D graphics, int width, int height) {
            DoubleStream heights = heights(getSeriesMap().values(), getStyler().isStacked());
            ValueAxis.paint(getStyler(), heights, () -> super.paint(graphics, width, height));
          }
        };
    frame.apply(chart);
    all.forEach(series -> chart.addSeries(series.name(), x.ticks(), series.y()));
    turnXLabels(chart.getStyler(), rotation);
    chart.getStyler().setAxisTicksMarksVisible(x.every() == 1);
    chart.getStyler().setAvailableSpaceFill(Math.min(0.75, 0.2 * x.ticks().size()));
    return chart;
  }

  /** Returns how high the bars reach, and for stacked ones also each stack. */
  private static DoubleStream heights(Collection<CategorySeries> all, boolean areStacked) {
    List<double[]> values =
        all.stream()
            .map(series -> series.getYData().stream().mapToDouble(ChartFactory::orNaN).toArray())
            .toList();
    int stacks = areStacked ? values.stream().mapToInt(y -> y.length).min().orElse(0) : 0;
    return DoubleStream.concat(
        values.stream().flatMapToDouble(DoubleStream::of),
        IntStream.range(0, stacks)
            .mapToDouble(i -> values.stream().mapToDouble(y -> y[i]).filter(y -> y > 0).sum()));
  }

  /** XChart has no such chart, so each bar is a thick line. The first is at the bottom. */
  static XYChart horizontalBars(List<Series> all, Labels labels, boolean areStacked) {
    List<String> names = ChartText.labels(all.get(0).x());
    int lanes = areStacked ? 1 : all.size();
    Side y = Side.of(names, ChartStyle.HEIGHT - BESIDE_THE_PLOT, 10 + 14 * lanes);
    int width = Math.max(ChartStyle.WIDTH, 500 + ChartText.widest(names));
    Frame frame = Frame.of(labels, all, width, y.pixels() + BESIDE_THE_PLOT);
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

  /** Where the colours run out, the smallest slices become one. */
  public static PieChart pie(Series series, String title) {
    List<String> names = ChartText.labels(series.x());
    double[] values = series.y().stream().mapToDouble(ChartFactory::orNaN).toArray();
    for (int i = 0; i < values.length; i++) {
      if (values[i] < 0) {
        throw new IllegalArgumentException(
            "A pie has no place for " + series.y().get(i) + ", at " + names.get(i));
      }
    }
    List<Integer> bySize =
        IntStream.range(0, values.length)
            .filter(i -> values[i] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -values[i]))
            .toList();
    int named = bySize.size() > MAX_SERIES ? MAX_SERIES - 1 : bySize.size();
    double sum = bySize.stream().mapToDouble(i -> values[i]).sum();
    double rest = bySize.stream().skip(named).mapToDouble(i -> values[i]).sum();
    List<Series> slices = new ArrayList<>();
    bySize.stream()
        .limit(named)
        .sorted()
        .forEach(i -> slices.add(slice(names.get(i), values[i], sum)));
    if (rest > 0) {
      slices.add(slice(ChartStyle.number(bySize.size() - named) + " others", rest, sum));
    }
    int legend = ChartText.widest(slices.stream().map(Series::name).toList());
    PieChart chart =
        new PieChart(
            ChartStyle.widthFor(title, Math.max(ChartStyle.WIDTH, ChartStyle.HEIGHT + 60 + legend)),
            ChartStyle.heightFor(slices.size(), ChartStyle.HEIGHT));
    ChartStyle.titled(chart, title);
    slices.forEach(slice -> chart.addSeries(slice.name(), slice.y().get(0)));
    chart.getStyler().setLabelsVisible(false);
    chart.getStyler().setClockwiseDirectionType(PieStyler.ClockwiseDirectionType.CLOCKWISE);
    chart.getStyler().setPlotContentSize(0.9);
    return chart;
  }

  private static Series slice(String name, double value, double sum) {
    double percent = 100 * value / sum;
    String share = percent < 0.1 ? "under 0.1" : String.format(Locale.ROOT, "%.1f", percent);
    return new Series(name + "  (" + share + "%)", List.of(name), List.of(value));
  }

  /** Each cell is an index into {@code x}, one into {@code y}, and a number or null. */
  public static HeatMapChart heatMap(List<?> x, List<?> y, List<Number[]> cells, Labels labels) {
    List<Number[]> filled = cells.stream().filter(cell -> cell[2] != null).toList();
    if (filled.isEmpty()) {
      return ChartStyle.titled(
          new HeatMapChart(ChartStyle.WIDTH, ChartStyle.HEIGHT), labels.title());
    }
    // In grading, a chart's size must not end a cell that also holds an answer.
    if (Math.max(x.size(), y.size()) > MAX_PLOT_PIXELS && !Settings.isGrading()) {
      throw new IllegalArgumentException(
          "A heat map has room for %s labels a side, and this one has %s by %s. Group them more"
                  .formatted(MAX_PLOT_PIXELS, x.size(), y.size())
              + " coarsely, or keep only the most frequent.");
    }
    Side rows = Side.of(y, ChartStyle.HEIGHT - 60 - BESIDE_THE_PLOT, LABEL_PIXELS);
    int beside = HeatMapWithLegend.LEGEND_WIDTH + 70 + ChartText.widest(rows.ticks());
    Side columns = Side.of(x, Math.max(500, ChartStyle.WIDTH - beside), LABEL_PIXELS + 5);
    int rotation = columns.rotation(/* maySlant= */ false);
    Frame frame =
        Frame.of(
            new Labels(labels.title(), columns.title(labels.x()), rows.title(labels.y())),
            List.of(),
            columns.pixels() + beside,
            rows.pixels() + BESIDE_THE_PLOT + columns.heightAt(rotation));
    HeatMapChart chart = new HeatMapWithLegend(frame.width(), frame.height());
    frame.apply(chart);
    chart.addSeries("data", columns.ticks(), rows.ticks(), filled);
    turnXLabels(chart.getStyler(), rotation);
    double[] values = filled.stream().mapToDouble(cell -> cell[2].doubleValue()).sorted().toArray();
    chart.getStyler().setRangeColors(ChartStyle.HEAT);
    chart.getStyler().setMin(Math.min(0, values[0])).setMax(Math.max(1, values[values.length - 1]));
    chart.getStyler().setPlotContentSize(1);
    chart.getStyler().setPlotGridLinesVisible(false);
    chart.getStyler().setAxisTicksMarksVisible(rows.every() == 1 && columns.every() == 1);
    return chart;
  }

  private static void turnXLabels(AxesChartStyler styler, int rotation) {
    styler.setXAxisLabelRotation(rotation);
    if (rotation > 0) {
      styler.setXAxisLabelAlignmentVertical(AxesChartStyler.TextAlignment.Right);
    }
    if (rotation > 0 && rotation < 90) {
      styler.setXAxisLabelAlignment(AxesChartStyler.TextAlignment.Right);
    }
  }

  private static double orNaN(Number value) {
    return value == null ? Double.NaN : value.doubleValue();
  }
}
