package weblog.display.internal;

import java.awt.Graphics2D;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;
import weblog.rows.FetchedRows;

/** Builds XChart's line charts, over numbers, dates or times. */
public final class LineFactory {
  private static final int MAX_MARKERS = 100;
  private static final int MAX_TICKS = 31;
  private static final double DAY_SECONDS = 86_400;
  private static final List<Marker> MARKERS =
      List.of(SeriesMarkers.CIRCLE, SeriesMarkers.SQUARE, SeriesMarkers.TRIANGLE_UP);

  private LineFactory() {}

  public static XYChart lines(List<Series> all, Labels labels) {
    ChartStyle.Frame frame = ChartStyle.Frame.of(labels, all, ChartStyle.WIDTH, ChartStyle.HEIGHT);
    XYChart chart =
        new XYChart(frame.width(), frame.height()) {
          @Override
          public void paint(Graphics2D graphics, int width, int height) {
            ValueAxis.paint(
                getStyler(),
                getSeriesMap().values().stream().flatMapToDouble(s -> Arrays.stream(s.getYData())),
                () -> super.paint(graphics, width, height));
          }
        };
    frame.apply(chart);
    if (Series.areEmpty(all)) {
      return chart;
    }
    all.forEach(series -> addLine(chart, series));
    List<?> x = all.get(0).x();
    Function<Double, String> format = tickFormat(x.get(0));
    double[] positions = x.stream().mapToDouble(LineFactory::position).sorted().toArray();
    boolean whole = Arrays.stream(positions).allMatch(p -> p == Math.rint(p));
    chart
        .getStyler()
        .setxAxisTickLabelsFormattingFunction(
            p -> whole && p != Math.rint(p) ? " " : " " + format.apply(p) + " ");
    if (positions[0] == positions[positions.length - 1]) {
      chart.getStyler().setXAxisMin(positions[0] - 1).setXAxisMax(positions[0] + 1);
    }
    chart.getStyler().setMarkerSize(7);
    return chart;
  }

  /** Where x goes up by one at a time, as days and hours do, a missing x becomes a gap. */
  private static void addLine(XYChart chart, Series series) {
    double[] x = series.x().stream().mapToDouble(LineFactory::position).toArray();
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
    // Past the colours that anyone can tell apart, the markers differ too.
    Marker marker =
        MARKERS.get((chart.getSeriesMap().size() - 1) / ChartStyle.SAFE_COLORS % MARKERS.size());
    drawn.setMarker(markers ? marker : SeriesMarkers.NONE).setLineStyle(SeriesLines.SOLID);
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
  public static double position(Object x) {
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
}
