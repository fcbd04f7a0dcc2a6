package weblog.display.internal;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.HeatMapChart;
import org.knowm.xchart.PieChart;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;
import weblog.rows.FetchedRows;

/** Builds XChart charts from series that are not empty. */
public final class ChartFactory {
  /** More series than there are colours could not be told apart. */
  public static final int MAX_SERIES = ChartStyle.COLORS.length;

  private static final int MAX_MARKERS = 100;
  private static final int MAX_TICKS = 31;
  private static final int LABEL_CHARACTERS = 32;
  private static final int CHARACTERS_ACROSS = 85;
  private static final int HEAT_MAP_CHARACTERS_ACROSS = 96;
  private static final int MAX_BAR_LABELS = 40;
  private static final int MAX_Y_STEPS = 8;
  private static final int LEGEND_HEIGHT = 45;
  private static final int PLOT_HEIGHT = 270;
  private static final double DAY_SECONDS = 86_400;

  /** A chart's title and those of its axes. */
  public record Labels(String title, String x, String y) {}

  /** Points, where a null number is a gap. */
  public record Series(String name, List<?> x, List<? extends Number> y) {}

  private ChartFactory() {}

  public static CategoryChart bars(List<Series> all, Labels labels) {
    List<String> names = distinctLabels(all.get(0).x());
    int slantHeight = slantHeight(names, CHARACTERS_ACROSS);
    CategoryChart chart = new CategoryChart(ChartStyle.WIDTH, heightFor(all) + slantHeight);
    ChartStyle.apply(chart, labels, all.size());
    for (Series series : all) {
      chart.addSeries(series.name(), distinctLabels(series.x()), series.y());
    }
    if (slantHeight > 0) {
      slantXLabels(chart.getStyler());
    }
    if (names.size() > MAX_BAR_LABELS) {
      chart.getStyler().setXAxisMaxLabelCount(MAX_BAR_LABELS / 2);
    }
    chart.getStyler().setAvailableSpaceFill(Math.min(0.75, 0.2 * names.size()));
    scaleYAxis(chart.getStyler(), all);
    return chart;
  }

  public static XYChart lines(List<Series> all, Labels labels) {
    XYChart chart = new XYChart(ChartStyle.WIDTH, heightFor(all));
    ChartStyle.apply(chart, labels, all.size());
    all.forEach(series -> addLine(chart, series));
    List<?> x = all.get(0).x();
    Function<Double, String> format = tickFormat(x.get(0));
    double[] positions = x.stream().mapToDouble(ChartFactory::position).sorted().toArray();
    boolean whole = Arrays.stream(positions).allMatch(p -> p == Math.rint(p));
    chart
        .getStyler()
        .setxAxisTickLabelsFormattingFunction(
            p -> whole && p != Math.rint(p) ? " " : " " + format.apply(p) + " ");
    if (positions[0] == positions[positions.length - 1]) {
      chart.getStyler().setXAxisMin(positions[0] - 1).setXAxisMax(positions[0] + 1);
    }
    chart.getStyler().setMarkerSize(7);
    scaleYAxis(chart.getStyler(), all);
    return chart;
  }

  /** Where x goes up by one at a time, as days and hours do, a missing x becomes a gap. */
  private static void addLine(XYChart chart, Series series) {
    double[] x = series.x().stream().mapToDouble(ChartFactory::position).toArray();
    int unitSteps = 0;
    for (int i = 1; i < x.length; i++) {
      unitSteps += x[i] - x[i - 1] == 1 ? 1 : 0;
    }
    boolean consecutive =
        series.x().get(0) instanceof LocalDate || (unitSteps > 0 && unitSteps * 2 >= x.length - 1);
    List<Double> xs = new ArrayList<>();
    List<Number> ys = new ArrayList<>();
    for (int i = 0; i < x.length; i++) {
      if (consecutive && i > 0 && x[i] - x[i - 1] > 1) {
        xs.add(x[i - 1] + 1);
        ys.add(null);
      }
      xs.add(x[i]);
      ys.add(series.y().get(i));
    }
    if (x.length > MAX_TICKS) {
      // XChart puts its ticks on evenly spaced points; one odd gap makes it choose round numbers.
      xs.add(x[x.length - 1] + 0.001);
      ys.add(null);
    }
    XYSeries drawn = chart.addSeries(series.name(), xs, ys);
    // A point between two gaps shows only by its marker.
    boolean markers = x.length <= MAX_MARKERS || ys.subList(0, ys.size() - 1).contains(null);
    drawn.setMarker(markers ? SeriesMarkers.CIRCLE : SeriesMarkers.NONE);
  }

  public static PieChart pie(Series series, String title) {
    PieChart chart = new PieChart(ChartStyle.WIDTH, ChartStyle.HEIGHT);
    ChartStyle.apply(chart, title);
    List<String> names = distinctLabels(series.x());
    double sum =
        series.y().stream().filter(Objects::nonNull).mapToDouble(Number::doubleValue).sum();
    for (int i = 0; i < names.size(); i++) {
      Number value = series.y().get(i);
      if (value != null && value.doubleValue() < 0) {
        throw new IllegalArgumentException(
            "A pie has no place for " + value + ", at " + names.get(i));
      }
      if (value != null && value.doubleValue() > 0) {
        double percent = 100 * value.doubleValue() / sum;
        String share = percent < 0.1 ? "under 0.1" : String.format(Locale.ROOT, "%.1f", percent);
        chart.addSeries(names.get(i) + "  (" + share + "%)", value);
      }
    }
    chart.getStyler().setLabelsVisible(false);
    chart.getStyler().setPlotContentSize(0.9);
    return chart;
  }

  /** Each cell is an index into {@code x}, one into {@code y}, and a number. */
  public static HeatMapChart heatMap(List<?> x, List<?> y, List<Number[]> cells, Labels labels) {
    List<String> columnNames = distinctLabels(x);
    List<String> rowNames = distinctLabels(y);
    int slantHeight = slantHeight(columnNames, HEAT_MAP_CHARACTERS_ACROSS - longest(rowNames));
    int height = Math.max(ChartStyle.HEIGHT - 60, Math.min(900, 120 + 17 * y.size()));
    HeatMapChart chart = new HeatMapWithLegend(ChartStyle.WIDTH, height + slantHeight);
    ChartStyle.apply(chart, labels, 1);
    chart.addSeries("data", columnNames, rowNames, cells);
    if (slantHeight > 0) {
      // Narrow columns leave no room even for a slant.
      chart.getStyler().setXAxisLabelRotation(90);
      chart.getStyler().setXAxisLabelAlignmentVertical(AxesChartStyler.TextAlignment.Right);
    }
    double[] values = cells.stream().mapToDouble(cell -> cell[2].doubleValue()).sorted().toArray();
    chart.getStyler().setRangeColors(ChartStyle.HEAT);
    chart.getStyler().setMin(Math.min(0, values[0])).setMax(Math.max(1, values[values.length - 1]));
    chart.getStyler().setPlotContentSize(1);
    chart.getStyler().setPlotGridLinesVisible(false);
    return chart;
  }

  /** Returns the pixels that slanted labels need, or 0 if they fit side by side. */
  private static int slantHeight(List<String> names, int charactersAcross) {
    boolean fit = (longest(names) + 1) * names.size() <= charactersAcross;
    return fit ? 0 : longest(names) * 5;
  }

  private static void slantXLabels(AxesChartStyler styler) {
    styler.setXAxisLabelRotation(60);
    styler.setXAxisLabelAlignmentVertical(AxesChartStyler.TextAlignment.Right);
    styler.setXAxisLabelAlignment(AxesChartStyler.TextAlignment.Right);
  }

  /**
   * Several series have a legend, which goes below the plot so that the x labels keep their room.
   */
  private static int heightFor(List<Series> all) {
    return ChartStyle.HEIGHT + (all.size() > 1 ? LEGEND_HEIGHT : 0);
  }

  private static int longest(List<String> names) {
    return names.stream().mapToInt(String::length).max().orElse(0);
  }

  /** Runs the axis from zero to the first label at or above the highest value. */
  private static void scaleYAxis(AxesChartStyler styler, List<Series> all) {
    double[] y =
        all.stream()
            .flatMap(s -> s.y().stream())
            .filter(Objects::nonNull)
            .mapToDouble(Number::doubleValue)
            .sorted()
            .toArray();
    boolean whole = Arrays.stream(y).allMatch(value -> value == Math.rint(value));
    styler.setyAxisTickLabelsFormattingFunction(
        value -> whole && value != Math.rint(value) ? " " : ChartStyle.number(value));
    if (y.length > 0 && y[0] >= 0) {
      double highest = y[y.length - 1] == 0 ? 1 : y[y.length - 1];
      double step = roundStep(highest / MAX_Y_STEPS, whole);
      double steps = Math.ceil(highest / step);
      styler.setYAxisMin(0.0).setYAxisMax(steps * step);
      // XChart takes no step, only a distance in pixels, from which it arrives at the same one.
      styler.setYAxisTickMarkSpacingHint((int) (PLOT_HEIGHT / steps));
    }
  }

  /** Rounds up to 1, 2 or 5 times a power of ten. */
  private static double roundStep(double least, boolean whole) {
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    double step =
        DoubleStream.of(power, 2 * power, 5 * power)
            .filter(candidate -> candidate >= least)
            .findFirst()
            .orElse(10 * power);
    return whole ? Math.max(1, step) : step;
  }

  /** Returns what turns a position on the x axis back into a value like this one. */
  private static Function<Double, String> tickFormat(Object x) {
    if (x instanceof LocalDate) {
      return day -> LocalDate.ofEpochDay(day.longValue()).toString();
    } else if (x instanceof LocalDateTime) {
      return day ->
          FetchedRows.text(
              LocalDateTime.ofEpochSecond(Math.round(day * DAY_SECONDS), 0, ZoneOffset.UTC));
    }
    return ChartStyle::number;
  }

  /** Returns a value's place on the x axis, where dates and times count in days. */
  private static double position(Object x) {
    if (x instanceof Number number) {
      return number.doubleValue();
    } else if (x instanceof LocalDate date) {
      return (double) date.toEpochDay();
    } else if (x instanceof LocalDateTime time) {
      return time.toEpochSecond(ZoneOffset.UTC) / DAY_SECONDS;
    }
    throw new IllegalArgumentException(
        "A line needs numbers or dates for x, not " + x + ". Use a bar chart.");
  }

  /** XChart merges equal labels, and shortening can make them equal. */
  public static List<String> distinctLabels(List<?> values) {
    Set<String> used = new HashSet<>();
    List<String> labels = new ArrayList<>();
    for (Object value : values) {
      String base = ChartStyle.label(value, LABEL_CHARACTERS);
      String label = base;
      for (int n = 2; !used.add(label); n++) {
        label = base + " (" + n + ")";
      }
      labels.add(label);
    }
    return labels;
  }
}
