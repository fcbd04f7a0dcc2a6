package weblog.display.internal;

import java.awt.Color;
import java.awt.Font;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler;

/** The one look of all charts. */
final class ChartStyle {
  static final int WIDTH = 860;
  static final int HEIGHT = 400;

  /** What an axis takes of a chart's width or height. */
  static final int BESIDE_THE_PLOT = 120;

  private static final int LEGEND_ROW = 30;

  /** So many of the colours are Okabe and Ito's, which stay apart for colour-blind readers. */
  static final int SAFE_COLORS = 8;

  static final Color[] COLORS =
      IntStream.of(
              0x0072B2, 0xE69F00, 0x009E73, 0xD55E00, 0x56B4E9, 0xCC79A7, 0xF0E442, 0x777777,
              0x6A3D9A, 0xA6E07A, 0x111111, 0xFF2FD0, 0x7A4410, 0x5FF2E4, 0xD00020, 0x1A237E,
              0xFFCBA4, 0x6B7A00, 0xB9A6FF, 0xD0D0D0)
          .mapToObj(Color::new)
          .toArray(Color[]::new);

  static final Color[] HEAT = {new Color(0xDEEBF7), new Color(0x6BAED6), new Color(0x08306B)};

  static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);

  private static final Font TITLE = new Font(Font.SANS_SERIF, Font.BOLD, 16);
  private static final int LEGEND_BELOW = 45;
  private static final int BESIDE_A_NAME = 50;

  /** The size of a chart with axes, once its title and its legend have room. */
  record Frame(Labels labels, int width, int height, int series, boolean hasLegendBelow) {
    /** A legend goes below the plot if it fits on a line, so that the x labels keep their room. */
    static Frame of(Labels labels, List<Series> all, int width, int height) {
      List<String> names = all.stream().map(Series::name).toList();
      int entry = ChartText.widest(names) + BESIDE_A_NAME;
      boolean isBelow = entry * names.size() < width - 100;
      if (names.size() > 1) {
        width += isBelow ? 0 : entry;
        height = isBelow ? height + LEGEND_BELOW : heightFor(names.size(), height);
      }
      return new Frame(labels, widthFor(labels.title(), width), height, names.size(), isBelow);
    }

    /** Adds room below the plot, which is of no use to a legend beside it. */
    Frame taller(int pixels) {
      return new Frame(labels, width, height + pixels, series, hasLegendBelow);
    }

    void apply(Chart<? extends AxesChartStyler, ?> chart) {
      titled(chart, labels.title());
      chart.setXAxisTitle(ChartText.drawable(labels.x()));
      chart.setYAxisTitle(ChartText.drawable(labels.y()));
      AxesChartStyler styler = chart.getStyler();
      styler.setLegendVisible(series > 1);
      if (hasLegendBelow) {
        styler.setLegendPosition(Styler.LegendPosition.OutsideS);
        styler.setLegendLayout(Styler.LegendLayout.Horizontal);
      }
      styleAxes(styler);
    }
  }

  private ChartStyle() {}

  static int widthFor(String title, int least) {
    int needed = ChartText.width(ChartText.drawable(title), TITLE) + 2 * BESIDE_A_NAME;
    return Math.max(least, Math.min(needed, 2 * WIDTH));
  }

  static int heightFor(int legendRows, int least) {
    return Math.max(least, (legendRows + 4) * LEGEND_ROW);
  }

  static <C extends Chart<?, ?>> C titled(C chart, String title) {
    chart.setTitle(ChartText.drawable(title));
    Styler styler = chart.getStyler();
    styler.setChartBackgroundColor(Color.WHITE);
    styler.setPlotBorderVisible(false);
    styler.setChartTitleFont(TITLE);
    styler.setChartFontColor(new Color(0x222222));
    styler.setChartPadding(14);
    styler.setSeriesColors(COLORS);
    styler.setLegendFont(TEXT);
    styler.setLegendBorderColor(Color.WHITE);
    return chart;
  }

  private static void styleAxes(AxesChartStyler styler) {
    styler.setLocale(Locale.ENGLISH);
    styler.setAxisTitleFont(TEXT.deriveFont(14f));
    styler.setAxisTickLabelsFont(TEXT);
    styler.setPlotGridLinesColor(new Color(0xDDDDDD));
    styler.setPlotGridVerticalLinesVisible(false);
    styler.setPlotTicksMarksVisible(false);
    styler.setYAxisLabelAlignment(AxesChartStyler.TextAlignment.Right);
  }

  /** Writes a number for an axis or legend. */
  static String number(double value) {
    return value == Math.rint(value) || Math.abs(value) >= 1000 || Double.isNaN(value)
        ? String.format(Locale.ROOT, "%,.0f", value + 0.0)
        : new BigDecimal(value, new MathContext(4)).stripTrailingZeros().toPlainString();
  }
}
