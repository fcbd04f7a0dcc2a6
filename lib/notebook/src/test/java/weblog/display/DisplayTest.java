package weblog.display;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static weblog.display.Display.display;
import static weblog.testing.Spark.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.XYChart;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.plotly.api.Histogram;
import tech.tablesaw.plotly.api.HorizontalBarPlot;
import tech.tablesaw.plotly.api.LinePlot;
import tech.tablesaw.plotly.api.PiePlot;
import tech.tablesaw.plotly.api.ScatterPlot;
import tech.tablesaw.plotly.api.VerticalBarPlot;
import tech.tablesaw.plotly.components.Figure;
import tech.tablesaw.plotly.components.Layout;
import tech.tablesaw.plotly.traces.BarTrace;
import tech.tablesaw.plotly.traces.HeatmapTrace;
import weblog.display.internal.HeatMapFactory;
import weblog.display.internal.Labels;
import weblog.kernel.Notebook;
import weblog.testing.Printed;

@Tag("spark")
class DisplayTest {
  private static final String HOSTILE = "</script><b>'x'</b>\\x16 $a$";

  private final List<Map<String, Object>> shown = new ArrayList<>();

  @BeforeEach
  void listen() {
    Notebook.connect((bundle, id, update) -> shown.add(bundle));
  }

  private String last(String type) {
    return (String) shown.get(shown.size() - 1).get(type);
  }

  private void assertAllArePictures(int count) throws IOException {
    assertThat(shown).hasSize(count);
    for (Map<String, Object> bundle : shown) {
      BufferedImage picture = picture(bundle);
      assertThat(picture.getWidth()).isEqualTo(860);
      if (!bundle.get("text/plain").equals("Chart: zeros")) {
        assertThat(bluePixels(picture)).as("data in %s", bundle.get("text/plain")).isPositive();
      }
    }
  }

  private static BufferedImage picture(Map<String, Object> bundle) throws IOException {
    byte[] png = Base64.getDecoder().decode((String) bundle.get("image/png"));
    return ImageIO.read(new ByteArrayInputStream(png));
  }

  /** Axes and text are grey, and only data is drawn in blue. */
  private static long bluePixels(BufferedImage picture) {
    int legend = 100;
    int width = picture.getWidth() - legend;
    return Arrays.stream(picture.getRGB(0, 0, width, picture.getHeight(), null, 0, width))
        .mapToObj(Color::new)
        .filter(color -> color.getBlue() > color.getRed() + 20)
        .count();
  }

  @Test
  void theAxisEndsWithALabelAtOrAboveTheTallestBar() {
    for (double tallest : new double[] {0.37, 1, 3, 7, 9, 11.4, 17, 41, 790, 88_123, 1_398_988}) {
      CategoryChart chart = XCharts.barChart(List.of("a", "b"), List.of(0, tallest), "t", "x", "y");
      List<Double> labelled = new ArrayList<>();
      List<Double> tops = new ArrayList<>();
      chart
          .getStyler()
          .setyAxisTickLabelsFormattingFunction(
              value -> {
                labelled.add(value);
                tops.add(chart.getStyler().getYAxisMax());
                return value.toString();
              });
      BitmapEncoder.getBufferedImage(chart);
      double top = tops.get(0);
      assertThat(top).isBetween(tallest, tallest * 1.35);
      assertThat(labelled).as("up to %s", top).anyMatch(value -> Math.abs(value / top - 1) < 1e-9);
    }
  }

  @Test
  void aTableHasAThousandRowsAtMost() {
    display(session().range(5000), Integer.MAX_VALUE);
    assertThat(last("text/plain")).endsWith("\n999\nThe first 1000 rows; there are more.");
  }

  @Test
  void aTableIsCutByTheSizeOfItsMarkup() {
    display(session().range(1000).selectExpr("repeat('<', 500)", "repeat('$', 500)"), 1000);
    assertThat(last("text/html").length()).isBetween(2_000_000, 2_010_000);
    long rows = last("text/plain").lines().filter(line -> line.startsWith("<")).count();
    assertThat(last("text/plain")).endsWith("The first " + rows + " rows; there are more.");
  }

  @Test
  void aWideTableSaysHowManyColumnsItLeavesOut() {
    display(session().range(400).groupBy().pivot("id").count());
    assertThat((String) shown.get(0).get("text/html")).contains(">49<").doesNotContain(">50<");
    assertThat(last("text/plain")).startsWith("The first 50 columns; there are 350 more.");
  }

  @Test
  void anyValueIsShownAndIsMarkupOnlyIfItsTypeSaysSo() throws IOException {
    display(List.of("<b>\033[31m"));
    assertThat(shown.get(0)).isEqualTo(Map.of("text/plain", "[<b>\\x1b[31m]"));
    display("<b>", "text/html");
    assertThat(last("text/html")).isEqualTo("<b>");
    display(new BufferedImage(7, 5, BufferedImage.TYPE_INT_RGB));
    assertThat(picture(shown.get(2)).getWidth()).isEqualTo(7);
  }

  @Test
  void aTableShowsTextAsTextAndSaysWhenItIsCut() {
    display(session().createDataset(List.of(HOSTILE + "\033", "", "third"), Encoders.STRING()), 2);
    assertThat(last("text/html"))
        .contains(
            "&lt;/script&gt;&lt;b&gt;'x'&lt;/b&gt;\\x16 &#36;a&#36;\\x1b",
            "(empty)",
            "first 2 rows")
        .doesNotContain("<b>", "third");
    display(
        session()
            .sql(
                "SELECT TIMESTAMP '1995-08-01 00:00:00' AS t, NULL AS n, 2.5e9D AS d, map(1, 2) AS m"));
    assertThat(last("text/plain"))
        .isEqualTo("t | n | d | m\n1995-08-01 00:00:00 | null | 2500000000 | {1=2}");
  }

  @Test
  void toTableKeepsTypesAndRefusesTooManyRows() {
    Table table =
        Tables.toTable(
            session()
                .sql(
                    "VALUES (1, 2L, 1.5, 'a', TIMESTAMP '1995-08-01 00:00:01'), (NULL, NULL, NULL, NULL, NULL)"));
    assertThat(table.columns())
        .extracting(column -> (Object) column.get(0))
        .containsExactly(1, 2L, 1.5, "a", LocalDateTime.of(1995, 8, 1, 0, 0, 1));
    assertThat(table.columns()).allMatch(column -> column.isMissing(1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tables.toTable(session().range(100_001)))
        .withMessageContaining("at most 100000 rows");
  }

  @Test
  void chartsDrawOddData() throws IOException {
    Dataset<Row> df =
        session()
            .sql(
                "VALUES (DATE '2024-03-05', 0), (DATE '2024-03-08', 3), (DATE '2024-03-09', NULL)");
    Charts.barChart(df, "t", "x", "y");
    Charts.lineChart(df, "t", "x", "y");
    Charts.pieChart(df, "t");
    Charts.lineChart(List.of(1), List.of(0), "one point", "x", "y");
    Charts.barChart(List.of("", HOSTILE, HOSTILE), List.of(0, 0, 0), "zeros", "x", "y");
    Charts.heatMap(session().sql("VALUES (1, 'a', 0)"), "one cell", "x", "y");
    assertAllArePictures(6);
  }

  @Test
  void eachColumnOfAPivotIsASeriesInItsOwnColour() throws IOException {
    Dataset<Row> wide =
        session()
            .sql("VALUES (1, 200, 5), (2, 200, 7), (2, 404, 3), (3, 404, 4) AS t(day, status, n)")
            .groupBy("day")
            .pivot("status", List.of(200, 404, 500))
            .sum("n")
            .orderBy("day");
    Charts.lineChart(wide, "t", "x", "y");
    Charts.barChart(wide, "t", "x", "y");
    Charts.heatGrid(wide, "t", "x", "y");
    assertAllArePictures(3);
    for (Map<String, Object> bundle : shown.subList(0, 2)) {
      BufferedImage picture = picture(bundle);
      int aboveTheLegend = 370;
      int[] plot = picture.getRGB(0, 0, 860, aboveTheLegend, null, 0, 860);
      assertThat(plot).contains(0xFF0072B2, 0xFFE69F00).doesNotContain(0xFF009E73);
    }
  }

  @Test
  void thePivotOfNoRowsDrawsANoteAndTooManySeriesAreRefused() {
    Dataset<Row> none = session().range(0).groupBy("id").pivot("id").count();
    Charts.lineChart(none, "T", "x", "y");
    Charts.heatGrid(none, "T", "x", "y");
    assertThat(shown)
        .extracting(bundle -> bundle.get("text/plain"))
        .containsExactly("T: no data to draw.", "T: no data to draw.");
    Dataset<Row> wide = session().range(21).groupBy("id").pivot("id").count();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Charts.barChart(wide, "t", "x", "y"))
        .withMessageContaining("up to 20 columns of numbers after the first, but got 22 columns.");
  }

  @Test
  void aHeatMapTurnsItsLabelsOnlyWhereTheyHaveNoRoom() {
    List<Integer> days = IntStream.rangeClosed(1, 31).boxed().toList();
    List<Number[]> cells = List.<Number[]>of(new Number[] {0, 0, 1});
    Labels labels = new Labels("t", "x", "y");
    assertThat(Stream.of(days, IntStream.range(100, 140).boxed().toList()))
        .map(x -> HeatMapFactory.heatMap(x, List.of(23), cells, labels))
        .map(chart -> chart.getStyler().getXAxisLabelRotation())
        .containsExactly(0, 90);
  }

  @Test
  void aLineIsSortedAndBreaksAtAMissingDay() {
    XYChart chart = XCharts.lineChart(List.of(4, 1, 3), List.of(7, 5, 6), "t", "x", "y");
    assertThat(chart.getSeriesMap().get("data").getYData()).containsExactly(5, Double.NaN, 6, 7);
  }

  @Test
  void aLineLeavesOutAPointWithNoXAndSaysSo() {
    Charts.lineChart(Arrays.asList(null, 1, 2), List.of(9, 5, 6), "t", "x", "y");
    assertThat(shown.get(0)).containsValue("Points left out because their x is null: 1.");
    assertThat(shown.get(1)).containsKey("image/png");
  }

  @Test
  void noDataDrawsANote() {
    Dataset<Row> none = session().sql("SELECT 1, 2 WHERE false");
    Charts.barChart(none, "T", "x", "y");
    Charts.lineChart(none, "T", "x", "y");
    Charts.pieChart(List.of("a"), List.of(0), "T");
    display(
        new Figure(
            Layout.builder("T").build(), BarTrace.builder(new Object[0], new double[0]).build()));
    assertThat(shown)
        .hasSize(4)
        .extracting(bundle -> bundle.get("text/plain"))
        .containsOnly("T: no data to draw.");
    Charts.lineChart(null, List.of(1), "T", "x", "y");
    assertThat(last("text/plain")).contains("not answered yet");
  }

  @Test
  void aWrongShapeIsExplained() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Charts.pieChart(session().sql("SELECT 1 AS a"), "t"))
        .withMessageContaining("needs 2 columns");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Charts.pieChart(List.of(1), List.of(), "t"))
        .withMessageContaining("1 and 0 items");
  }

  @Test
  void aFigureKeepsItsTitlesAndEscapesItsText() {
    display(
        new Figure(
            Layout.builder(HOSTILE, "it's x", "y").build(),
            BarTrace.builder(new Object[] {HOSTILE}, new double[] {1}).build()));
    JsonNode plotly =
        new ObjectMapper().valueToTree(shown.get(0).get("application/vnd.plotly.v1+json"));
    String escaped = "&lt;/script&gt;&lt;b&gt;'x'&lt;/b&gt;\\x16 &#36;a&#36;";
    assertThat(plotly.at("/layout/title/text").asText()).isEqualTo(escaped);
    assertThat(plotly.at("/layout/xaxis/title/text").asText()).isEqualTo("it's x");
    assertThat(plotly.at("/data/0/x/0").asText()).isEqualTo(escaped);
  }

  @Test
  void figuresComeWithAPicture() throws IOException {
    Table table =
        Table.create(
            StringColumn.create("s", HOSTILE, "b"),
            DoubleColumn.create("x", 1, 2),
            DoubleColumn.create("y", 3.5, 4));
    display(LinePlot.create("t", table, "x", "y"));
    display(ScatterPlot.create("t", table, "x", "y", "s"));
    display(VerticalBarPlot.create("t", table, "s", "y"));
    display(HorizontalBarPlot.create("t", table, "s", "y"));
    display(PiePlot.create("t", table, "s", "y"));
    display(Histogram.create("t", table, "y"));
    display(
        new Figure(
            HeatmapTrace.builder(
                    new Object[] {1, 2}, new Object[] {"a"}, new double[][] {{1, Double.NaN}})
                .build()));
    assertAllArePictures(7);
  }

  @Test
  void helpListsMethods() {
    assertThat(Printed.by(() -> Help.dir(Row.class)))
        .contains("getLong")
        .doesNotContain("$", "notifyAll");
    assertThat(Printed.by(() -> Help.help(Display.class, "note")))
        .isEqualTo("static void note(String text)");
    assertThat(Printed.by(() -> Help.help(session().range(1), "orderby")))
        .contains("no method orderby", "orderBy");
  }
}
