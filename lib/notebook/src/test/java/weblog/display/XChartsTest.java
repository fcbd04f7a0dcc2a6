package weblog.display;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static weblog.testing.Spark.session;

import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.HeatMapChart;
import org.knowm.xchart.PieChart;
import org.knowm.xchart.PieSeries;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.plotly.api.HorizontalBarPlot;
import tech.tablesaw.plotly.components.Figure;
import tech.tablesaw.plotly.traces.ScatterTrace;
import tech.tablesaw.plotly.traces.Trace;

@Tag("spark")
class XChartsTest {
  private static final int WHITE = 0xFFFFFFFF;
  private static final int BLUE = 0xFF0072B2;

  private static Dataset<Row> paths(int count) {
    return session()
        .range(count)
        .selectExpr("concat('/', repeat('Wide/', int(id % 9)), id) AS path", "id + 1 AS n");
  }

  private static List<String> labelsOf(CategoryChart chart) {
    return chart.getSeriesMap().get("data").getXData().stream().map(String::valueOf).toList();
  }

  /** What is cut off touches an edge. */
  private static void assertHasAMargin(Chart<?, ?> chart) {
    BufferedImage image = BitmapEncoder.getBufferedImage(chart);
    int width = image.getWidth();
    int height = image.getHeight();
    for (int[] edge :
        List.of(
            image.getRGB(0, 0, width, 2, null, 0, width),
            image.getRGB(0, height - 2, width, 2, null, 0, width),
            image.getRGB(0, 0, 2, height, null, 0, 2),
            image.getRGB(width - 2, 0, 2, height, null, 0, 2))) {
      assertThat(IntStream.of(edge).distinct()).as(chart.getTitle()).containsExactly(WHITE);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 18, 500})
  void nothingIsCutOff(int count) {
    Dataset<Row> df = paths(count);
    Dataset<Row> wide = df.limit(20).groupBy("n").pivot("path").sum("n");
    Stream.of(
            XCharts.barChart(df, "bars " + "under a long title ".repeat(7), "x", "y"),
            XCharts.pieChart(df, "pie"),
            XCharts.barChart(wide, "series of bars", "x", "y"),
            XCharts.lineChart(wide, "series of lines", "x", "y"),
            XCharts.heatMap(df.selectExpr("path", "path AS y", "n * 888888888"), "heat", "x", "y"),
            XCharts.of(HorizontalBarPlot.create("flat", Tables.toTable(df), "path", "n")))
        .forEach(XChartsTest::assertHasAMargin);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 7, 8, 7  (under 0.1%)",
    "4, 14, 8, 11 others  (under 0.1%)",
    "12, 6, 13, 6 others  (under 0.1%)",
    "20, 0, 20, 19  (5.0%)",
    "50, 0, 20, 31 others  (62.0%)"
  })
  void eachSliceHasItsOwnColourAndTheSmallestBecomeOne(int wide, int thin, int shown, String last) {
    List<Integer> names = IntStream.range(0, wide + thin).boxed().toList();
    PieChart pie =
        XCharts.pieChart(names, names.stream().map(i -> i < wide ? 10_000 : 1).toList(), "t");
    assertHasAMargin(pie);
    List<PieSeries> slices = List.copyOf(pie.getSeriesMap().values());
    assertThat(slices).hasSize(shown).extracting(PieSeries::getFillColor).doesNotHaveDuplicates();
    assertThat(slices.get(shown - 1).getName()).isEqualTo(last);
    assertThat(slices.stream().mapToInt(slice -> slice.getValue().intValue()).sum())
        .isEqualTo(10_000 * wide + thin);
  }

  @Test
  void aFigureWithMoreTracesThanColoursHasNoStillPicture() {
    Trace[] traces = new Trace[21];
    Arrays.fill(traces, ScatterTrace.builder(new double[] {1, 2}, new double[] {1, 2}).build());
    assertThat(XCharts.of(new Figure(Arrays.copyOf(traces, 20))).getSeriesMap()).hasSize(20);
    assertThatIllegalArgumentException().isThrownBy(() -> XCharts.of(new Figure(traces)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 101})
  void theLeastCountHasABarOnALogarithmicAxis(int least) {
    CategoryChart bars =
        XCharts.barChart(List.of(1, 2, 3), List.of(least, 0, 9_000_000), "t", "x", "y");
    bars.getStyler().setYAxisLogarithmic(true);
    BufferedImage image = BitmapEncoder.getBufferedImage(bars);
    int inTheFirstBar = image.getWidth() / 3;
    assertThat(
            IntStream.range(0, image.getHeight())
                .filter(y -> image.getRGB(inTheFirstBar, y) == BLUE))
        .hasSizeGreaterThan(8);
  }

  @Test
  void aHeatMapThatWouldBeBlankIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> XCharts.heatMap(paths(5000).selectExpr("path", "n", "1"), "t", "x", "y"))
        .withMessageContaining("5000 by 5000");
  }

  @Test
  void aLabelKeepsItsEndsItsDirectionAndWhatHasNoFont() {
    List<String> given = List.of("/" + "a/".repeat(50) + "feed/", "/שלום/x", "/\uDBFF\uDFFD");
    List<String> labels = labelsOf(XCharts.barChart(given, List.of(1, 2, 3), "t", "x", "y"));
    assertThat(labels.get(0)).startsWith("/a/").contains("…", "a/feed/");
    assertThat(new java.text.Bidi(labels.get(1), -2).baseIsLeftToRight()).isTrue();
    assertThat(labels.get(2)).startsWith("/<U+10FFFD>");
  }

  /** XChart leaves room only for the label with the most characters. */
  @Test
  void theWidestLabelIsTheLongest() {
    List<String> given = List.of("i".repeat(40), "W".repeat(30), "a", "b");
    List<String> labels = labelsOf(XCharts.barChart(given, List.of(1, 2, 3, 4), "t", "x", "y"));
    assertThat(labels.get(1)).hasSizeGreaterThan(40);
  }

  @Test
  void aChartFollowsItsChanges() {
    CategoryChart bars = XCharts.barChart(paths(5), "log", "x", "y");
    BitmapEncoder.getBufferedImage(bars);
    bars.getStyler().setYAxisLogarithmic(true);
    assertHasAMargin(bars);

    XYChart lines = XCharts.lineChart(List.of(1, 2), List.of(1, 2), "t", "x", "y");
    BitmapEncoder.getBufferedImage(lines);
    lines.addSeries("higher", List.of(1, 2), List.of(900, 800));
    BitmapEncoder.getBufferedImage(lines);
    assertThat(lines.getScreenYFromChart(900)).isPositive();

    HeatMapChart heat = XCharts.heatGrid(paths(3), "t", "x", "y");
    assertThat(BitmapEncoder.getBufferedImage(heat).getWidth()).isEqualTo(heat.getWidth());
  }

  @Test
  void horizontalBarsRunFromLeftToRight() {
    var figure = HorizontalBarPlot.create("t", Tables.toTable(paths(2)), "path", "n");
    XYChart chart = (XYChart) XCharts.of(figure);
    assertThat(chart.getSeriesMap().values().iterator().next().getXMax()).isEqualTo(2);
    assertThat(chart.getStyler().getyAxisTickLabelsFormattingFunction().apply(1.0))
        .isEqualTo("/Wide/1");
  }
}
