package weblog.display.internal;

import java.awt.Color;
import java.awt.Font;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.stream.Stream;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler;
import weblog.html.Html;
import weblog.rows.FetchedRows;

/** The one look of all charts. */
final class ChartStyle {
  static final int WIDTH = 860;
  static final int HEIGHT = 400;

  /** The Okabe-Ito colours, which stay apart for colour-blind readers. */
  static final Color[] COLORS =
      Stream.of(0x0072B2, 0xE69F00, 0x009E73, 0xD55E00, 0x56B4E9, 0xCC79A7, 0xF0E442, 0x777777)
          .map(Color::new)
          .toArray(Color[]::new);

  static final Color[] HEAT = {new Color(0xDEEBF7), new Color(0x6BAED6), new Color(0x08306B)};

  private static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);

  private ChartStyle() {}

  static void apply(Chart<?, ?> chart, String title) {
    chart.setTitle(Html.visible(title));
    Styler styler = chart.getStyler();
    styler.setChartBackgroundColor(Color.WHITE);
    styler.setPlotBorderVisible(false);
    styler.setChartTitleFont(TEXT.deriveFont(Font.BOLD, 16));
    styler.setChartFontColor(new Color(0x222222));
    styler.setChartPadding(14);
    styler.setSeriesColors(COLORS);
    styler.setLegendFont(TEXT);
    styler.setLegendBorderColor(Color.WHITE);
  }

  static void apply(
      Chart<? extends AxesChartStyler, ?> chart, ChartFactory.Labels labels, int series) {
    apply(chart, labels.title());
    chart.setXAxisTitle(Html.visible(labels.x()));
    chart.setYAxisTitle(Html.visible(labels.y()));
    AxesChartStyler styler = chart.getStyler();
    styler.setLegendVisible(series > 1);
    styler.setLegendPosition(Styler.LegendPosition.OutsideS);
    styler.setLegendLayout(Styler.LegendLayout.Horizontal);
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
    return value == Math.rint(value) || Math.abs(value) >= 1000
        ? String.format(Locale.ROOT, "%,.0f", value + 0.0)
        : new BigDecimal(value, new MathContext(4)).stripTrailingZeros().toPlainString();
  }

  static String label(Object value, int length) {
    return "".equals(value)
        ? "(empty)"
        : Html.shorten(Html.visible(FetchedRows.text(value)), length);
  }
}
