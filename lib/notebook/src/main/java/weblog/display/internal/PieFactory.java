package weblog.display.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.knowm.xchart.PieChart;
import org.knowm.xchart.style.PieStyler;

/** Builds XChart's pies. */
public final class PieFactory {
  private static final double WIDE_SHARE = 0.01;

  private record Slice(String name, double value) {}

  private PieFactory() {}

  /** Of many slices, the smallest become one. */
  public static PieChart pie(Series series, String title) {
    List<String> names = ChartText.labels(series.x());
    double[] values = series.y().stream().mapToDouble(Series::orNaN).toArray();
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
    double sum = bySize.stream().mapToDouble(i -> values[i]).sum();
    int named = slicesToName(bySize.stream().map(i -> values[i] / sum).toList());
    double rest = bySize.stream().skip(named).mapToDouble(i -> values[i]).sum();
    List<Slice> slices = new ArrayList<>();
    bySize.stream()
        .limit(named)
        .sorted()
        .forEach(i -> slices.add(slice(names.get(i), values[i], sum)));
    if (rest > 0) {
      slices.add(slice(ChartStyle.number(bySize.size() - named) + " others", rest, sum));
    }
    int legend = ChartText.widest(slices.stream().map(Slice::name).toList());
    PieChart chart =
        new PieChart(
            ChartStyle.widthFor(title, Math.max(ChartStyle.WIDTH, ChartStyle.HEIGHT + 60 + legend)),
            ChartStyle.heightFor(slices.size(), ChartStyle.HEIGHT));
    ChartStyle.titled(chart, title);
    slices.forEach(slice -> chart.addSeries(slice.name(), slice.value()));
    chart.getStyler().setLabelsVisible(false);
    chart.getStyler().setClockwiseDirectionType(PieStyler.ClockwiseDirectionType.CLOCKWISE);
    chart.getStyler().setPlotContentSize(0.9);
    return chart;
  }

  /** Colours that are harder to tell apart go only to slices that are wide enough to show them. */
  private static int slicesToName(List<Double> shares) {
    int wide = (int) shares.stream().filter(share -> share >= WIDE_SHARE).count();
    int colors = Math.min(Series.MOST, Math.max(ChartStyle.SAFE_COLORS, wide + 1));
    return shares.size() <= colors ? shares.size() : colors - 1;
  }

  private static Slice slice(String name, double value, double sum) {
    double percent = 100 * value / sum;
    String share = percent < 0.1 ? "under 0.1" : String.format(Locale.ROOT, "%.1f", percent);
    return new Slice(name + "  (" + share + "%)", value);
  }
}
