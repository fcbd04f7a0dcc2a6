package weblog.display.internal;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.LinearGradientPaint;
import java.util.List;
import org.knowm.xchart.HeatMapChart;
import org.knowm.xchart.style.Styler;

/** A heat map with a legend of our own, since XChart's writes every number as in {@code 5.0}. */
final class HeatMapWithLegend extends HeatMapChart {
  private static final int BAR_WIDTH = 22;
  private static final int BAR_HEIGHT = 180;

  HeatMapWithLegend(int width, int height) {
    super(width, height, Styler.ChartTheme.XChart);
  }

  static int legendWidth(double min, double max) {
    int text = ChartText.widest(List.of(ChartStyle.number(min), ChartStyle.number(max)));
    return Math.max(100, BAR_WIDTH + text + 20);
  }

  @Override
  public void paint(Graphics2D graphics, int width, int height) {
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, width, height);
    int left = width - legendWidth(getStyler().getMin(), getStyler().getMax());
    super.paint(graphics, left, height);
    // XChart takes that for the width, and the chart would shrink each time that it is painted.
    setWidth(width);

    int top = (height - BAR_HEIGHT) / 2;
    int bottom = top + BAR_HEIGHT;
    Color[] colors = getStyler().getRangeColors();
    float[] stops = new float[colors.length];
    for (int i = 0; i < stops.length; i++) {
      stops[i] = i / (stops.length - 1f);
    }
    graphics.setPaint(new LinearGradientPaint(left, bottom, left, top, stops, colors));
    graphics.fillRect(left, top, BAR_WIDTH, BAR_HEIGHT);

    graphics.setColor(getStyler().getChartFontColor());
    graphics.setFont(getStyler().getLegendFont());
    int textLeft = left + BAR_WIDTH + 6;
    int textHeight = graphics.getFontMetrics().getAscent();
    graphics.drawString(ChartStyle.number(getStyler().getMax()), textLeft, top + textHeight);
    graphics.drawString(ChartStyle.number(getStyler().getMin()), textLeft, bottom);
  }
}
