package weblog.display.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.knowm.xchart.style.AxesChartStyler;

/**
 * The categories along one side of a plot.
 *
 * @param every 1 if there is room to name them all
 */
record CategoryAxis(List<String> names, List<String> ticks, int pixels, int every) {
  /** What a label needs across its line. */
  static final int LABEL_PIXELS = 17;

  static final int MAX_PIXELS = 1000;

  static CategoryAxis of(List<?> values, int leastPixels, int pixelsForEach) {
    int pixels = Math.max(leastPixels, Math.min(MAX_PIXELS, pixelsForEach * values.size()));
    int every = Math.max(1, (int) Math.ceil(values.size() * (double) LABEL_PIXELS / pixels));
    List<String> names = ChartText.labels(values);
    return new CategoryAxis(names, ChartText.ticks(names, every), pixels, every);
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
                i -> ChartText.width(ticks.get(i)) / 2.0 < 30 + (i + 0.5) * pixels / ticks.size());
    return maySlant && staysInside && every == 1 ? 60 : 90;
  }

  int heightAt(int rotation) {
    return (int) (ChartText.widest(ticks) * Math.sin(Math.toRadians(rotation)));
  }

  static void turnXLabels(AxesChartStyler styler, int rotation) {
    styler.setXAxisLabelRotation(rotation);
    if (rotation > 0) {
      styler.setXAxisLabelAlignmentVertical(AxesChartStyler.TextAlignment.Right);
    }
    if (rotation > 0 && rotation < 90) {
      styler.setXAxisLabelAlignment(AxesChartStyler.TextAlignment.Right);
    }
  }
}
