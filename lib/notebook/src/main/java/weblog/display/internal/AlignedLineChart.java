package weblog.display.internal;

import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import org.knowm.xchart.XYChart;

/** Starts its plot at one place for short y labels and long, so that two such charts line up. */
final class AlignedLineChart extends XYChart {
  /** Room for the axis's title and numbers in the millions. */
  private static final int PLOT_LEFT = 110;

  AlignedLineChart(int width, int height) {
    super(width, height);
    getStyler().setYAxisLeftWidthHint(PLOT_LEFT);
  }

  @Override
  public void paint(Graphics2D graphics, int width, int height) {
    ValueAxis.paint(
        getStyler(),
        getSeriesMap().values().stream().flatMapToDouble(s -> Arrays.stream(s.getYData())),
        () -> paintAligned(graphics, width, height));
  }

  /** XChart only estimates the labels' width, so a trial shows by how much it misses the place. */
  private void paintAligned(Graphics2D graphics, int width, int height) {
    int wanted = getStyler().getYAxisLeftWidthHint();
    super.paint(
        new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics(), width, height);
    int miss = (int) Math.round(plot.getBounds().getX()) - wanted;
    getStyler().setYAxisLeftWidthHint(wanted - miss);
    super.paint(graphics, width, height);
    getStyler().setYAxisLeftWidthHint(wanted);
  }
}
