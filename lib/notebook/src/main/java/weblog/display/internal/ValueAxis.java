package weblog.display.internal;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.knowm.xchart.style.AxesChartStyler;

/** Scales a y axis each time that its chart is painted, as the user may have changed the chart. */
final class ValueAxis {
  private static final int MAX_STEPS = 8;
  private static final int PLOT_HEIGHT = 270;

  private ValueAxis() {}

  /** Paints with a scale that suits the values, in all that the user has not chosen. */
  static void paint(AxesChartStyler styler, DoubleStream values, Runnable painting) {
    Double min = styler.getYAxisMin();
    Double max = styler.getYAxisMax();
    int spacing = styler.getYAxisTickMarkSpacingHint();
    String pattern = styler.getYAxisDecimalPattern();
    var format = styler.getyAxisTickLabelsFormattingFunction();
    double[] y = values.filter(Double::isFinite).sorted().toArray();
    if (y.length > 0 && styler.isYAxisLogarithmic()) {
      scaleByPowers(styler, y);
    } else if (y.length > 0) {
      scaleFromZero(styler, y);
    }
    try {
      painting.run();
    } finally {
      styler.setYAxisMin(min).setYAxisMax(max).setYAxisTickMarkSpacingHint(spacing);
      styler.setYAxisDecimalPattern(pattern).setyAxisTickLabelsFormattingFunction(format);
    }
  }

  /** A bar rises from the foot of the axis, so that lies at half of the least value or lower. */
  private static void scaleByPowers(AxesChartStyler styler, double[] y) {
    if (styler.getYAxisMin() == null && y[0] > 0) {
      double power = Math.pow(10, Math.floor(Math.log10(y[0])));
      styler.setYAxisMin(y[0] < 2 * power ? power / 2 : power);
    }
    if (styler.getYAxisMax() == null && y[0] > 0) {
      styler.setYAxisMax(Math.pow(10, Math.ceil(Math.log10(y[y.length - 1]))));
    }
    if (styler.getYAxisDecimalPattern() == null) {
      styler.setYAxisDecimalPattern("#,##0.###");
    }
  }

  /** Runs the axis from zero to the first label at or above the highest value. */
  private static void scaleFromZero(AxesChartStyler styler, double[] y) {
    boolean whole = Arrays.stream(y).allMatch(value -> value == Math.rint(value));
    if (styler.getyAxisTickLabelsFormattingFunction() == null
        && styler.getYAxisDecimalPattern() == null
        && styler.getDecimalPattern() == null) {
      styler.setyAxisTickLabelsFormattingFunction(
          value -> whole && value != Math.rint(value) ? " " : ChartStyle.number(value));
    }
    if (y[0] >= 0 && styler.getYAxisMin() == null && styler.getYAxisMax() == null) {
      double highest = y[y.length - 1] == 0 ? 1 : y[y.length - 1];
      double step = roundStep(highest / MAX_STEPS, whole);
      double steps = Math.ceil(highest / step);
      styler.setYAxisMin(0.0).setYAxisMax(steps * step);
      // XChart takes no step, only a distance in pixels, from which it arrives at the same one.
      styler.setYAxisTickMarkSpacingHint((int) (PLOT_HEIGHT / steps));
    }
  }

  /** Rounds up to 1, 2 or 5 times a power of ten. */
  static double roundStep(double least, boolean whole) {
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    double step =
        DoubleStream.of(power, 2 * power, 5 * power)
            .filter(candidate -> candidate >= least)
            .findFirst()
            .orElse(10 * power);
    return whole ? Math.max(1, step) : step;
  }
}
