package weblog.report.internal;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TimeZone;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.knowm.xchart.HeatMapChart;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Draws the report's charts with XChart, small enough for a phone and sharp on a fine screen. */
public final class ReportCharts {
  private static final int WIDTH = 440;
  private static final int HEIGHT = 200;
  private static final int PIXELS_PER_POINT = 2;
  private static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
  private static final List<String> WEEKDAYS_UPWARDS =
      List.of("Sun", "Sat", "Fri", "Thu", "Wed", "Tue", "Mon");

  private static final Color BLUE = new Color(0x3b76b8);
  private static final Color RED = new Color(0xb92f26);
  private static final Color DARK = new Color(0x3d4856);
  private static final Color SHADE = new Color(0xfdeccb);
  private static final Color CLEAR = new Color(0, true);

  /** The height of each bar, by the start of its hour or day. */
  public record Bars(String name, NavigableMap<LocalDateTime, Double> heights) {}

  private ReportCharts() {}

  /**
   * Draws each series in front of the one before. None of them may be empty.
   *
   * @param shaded nothing, or the start and end of a period to mark
   */
  public static Map<String, Object> timeline(
      String title, ChronoUnit unit, List<Bars> series, List<LocalDateTime> shaded) {
    return picture(title, () -> timelineChart(unit, series, shaded));
  }

  /** Takes the requests in each hour of the week, from Monday 0:00. */
  public static Map<String, Object> week(String title, long[] requests) {
    return picture(title, () -> weekChart(requests));
  }

  /** Loads the fonts and the drawing code, which another core can do while the log is read. */
  public static void prepare() {
    LocalDateTime time = LocalDateTime.of(2000, 1, 1, 0, 0);
    Bars bar = new Bars("all", new TreeMap<>(Map.of(time, 1.0)));
    timeline("", ChronoUnit.DAYS, List.of(bar), List.of());
  }

  private static XYChart timelineChart(
      ChronoUnit unit, List<Bars> series, List<LocalDateTime> shaded) {
    NavigableMap<LocalDateTime, Double> tallest = new TreeMap<>();
    series.forEach(
        bars -> bars.heights().forEach((at, tall) -> tallest.merge(at, tall, Math::max)));
    double top = Math.max(1, tallest.values().stream().mapToDouble(v -> v).max().orElse(0));
    LocalDateTime start = tallest.firstKey();
    LocalDateTime end = tallest.lastKey().plus(1, unit);

    XYChart chart = new XYChart(WIDTH, HEIGHT);
    style(chart.getStyler());
    chart.getStyler().setLegendVisible(series.size() > 1);
    chart.getStyler().setTimezone(TimeZone.getTimeZone("UTC")).setDatePattern(labels(start, end));
    chart.getStyler().setYAxisMin(0.0).setYAxisMax(top).setXAxisMaxLabelCount(5);
    boolean bytes = series.get(0).name().equals("bytes");
    chart.getStyler().setyAxisTickLabelsFormattingFunction(bytes ? Amounts::size : Amounts::number);
    if (isSmallPart(shaded, start, end)) {
      LocalDateTime until = shaded.get(1).plusSeconds(1);
      addBars(chart, "period", Map.of(shaded.get(0), top), time -> until, SHADE)
          .setShowInLegend(false);
    }
    for (Bars bars : series) {
      Color colour =
          switch (bars.name()) {
            case "all" -> new Color(0x8db3dd);
            case "404", "5xx", "499", "failed" -> RED;
            case "robots", "its own" -> DARK;
            default -> BLUE;
          };
      addBars(chart, bars.name(), bars.heights(), time -> time.plus(1, unit), colour);
    }
    return chart;
  }

  /** What is about the whole log would shade all of its chart. */
  private static boolean isSmallPart(
      List<LocalDateTime> period, LocalDateTime start, LocalDateTime end) {
    return !period.isEmpty()
        && period.get(0).until(period.get(1), ChronoUnit.SECONDS)
            < 0.8 * start.until(end, ChronoUnit.SECONDS);
  }

  private static String labels(LocalDateTime start, LocalDateTime end) {
    if (start.getYear() != end.minusSeconds(1).getYear()) {
      return "d MMM yyyy";
    }
    return start.until(end, ChronoUnit.DAYS) < 6 ? "d MMM HH:mm" : "d MMM";
  }

  /** Of XChart's areas, only a polygon gets a swatch in the legend. */
  private static XYSeries addBars(
      XYChart chart,
      String name,
      Map<LocalDateTime, Double> bars,
      UnaryOperator<LocalDateTime> end,
      Color colour) {
    List<Date> times =
        bars.keySet().stream()
            .flatMap(time -> Stream.of(time, time, end.apply(time), end.apply(time)))
            .map(time -> Date.from(time.toInstant(ZoneOffset.UTC)))
            .toList();
    List<Double> heights = bars.values().stream().flatMap(y -> Stream.of(0.0, y, y, 0.0)).toList();
    XYSeries area = chart.addSeries(name, times, heights);
    area.setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.PolygonArea);
    area.setMarker(SeriesMarkers.NONE).setLineColor(colour).setLineWidth(0.4f).setFillColor(colour);
    return area;
  }

  private static HeatMapChart weekChart(long[] requests) {
    List<Number[]> cells = new ArrayList<>();
    for (int slot = 0; slot < requests.length; slot++) {
      cells.add(new Number[] {slot % 24, 6 - slot / 24, requests[slot]});
    }
    HeatMapChart chart = new HeatMapChart(WIDTH, HEIGHT, Styler.ChartTheme.XChart);
    style(chart.getStyler());
    chart.getStyler().setLegendVisible(false);
    chart.getStyler().setPlotGridLinesVisible(false).setAxisTickLabelsFont(TEXT.deriveFont(9f));
    chart.getStyler().setRangeColors(new Color[] {new Color(0xf3f7fb), new Color(0x1f4f86)});
    chart.getStyler().setMin(0).setMax((double) Arrays.stream(requests).max().orElse(1));
    chart.getStyler().setPlotContentSize(1);
    List<String> hours = IntStream.range(0, 24).mapToObj(String::valueOf).toList();
    chart.addSeries("requests", hours, WEEKDAYS_UPWARDS, cells);
    return chart;
  }

  private static void style(AxesChartStyler styler) {
    styler.setChartBackgroundColor(Color.WHITE).setChartPadding(4).setChartTitleVisible(false);
    styler.setPlotBorderVisible(false).setPlotContentSize(0.96);
    styler.setLegendPosition(Styler.LegendPosition.OutsideS).setLegendFont(TEXT);
    styler.setLegendLayout(Styler.LegendLayout.Horizontal);
    styler.setLegendBorderColor(CLEAR).setLegendBackgroundColor(CLEAR).setLegendPadding(8);
    styler.setLocale(Locale.ENGLISH).setAxisTickLabelsFont(TEXT).setAxisTickLabelsColor(DARK);
    styler.setPlotGridLinesColor(new Color(0xdde2e8)).setPlotGridVerticalLinesVisible(false);
    styler.setPlotTicksMarksVisible(false);
    styler.setYAxisLabelAlignment(AxesChartStyler.TextAlignment.Right);
  }

  /** A server without fonts still gets its findings and tables, with a note for each chart. */
  private static Map<String, Object> picture(String title, Supplier<Chart<?, ?>> chart) {
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("title", title);
    try {
      data.put("picture", png(chart.get()));
    } catch (InternalError | LinkageError e) {
      data.put("picture", "");
      data.put(
          "note", "Not drawn: Java finds no font. Install fontconfig and a font such as DejaVu.");
    }
    return data;
  }

  private static String png(Chart<?, ?> chart) {
    BufferedImage image =
        new BufferedImage(
            WIDTH * PIXELS_PER_POINT, HEIGHT * PIXELS_PER_POINT, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(PIXELS_PER_POINT, PIXELS_PER_POINT);
    chart.paint(graphics, WIDTH, HEIGHT);
    graphics.dispose();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      ImageIO.write(image, "png", bytes);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot draw a chart of the report", e);
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }
}
