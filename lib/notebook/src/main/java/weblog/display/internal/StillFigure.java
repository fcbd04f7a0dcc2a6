package weblog.display.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.Histogram;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** The XChart picture that takes a Plotly figure's place wherever Plotly does not run. */
final class StillFigure {
  private static final int BINS = 20;

  private StillFigure() {}

  static Optional<Chart<?, ?>> of(JsonNode layout, List<ObjectNode> traces) {
    if (traces.size() > Series.MOST) {
      return Optional.empty();
    }
    Labels labels =
        new Labels(
            layout.path("title").asText(),
            layout.at("/xaxis/title").asText(),
            layout.at("/yaxis/title").asText());
    JsonNode first = traces.get(0);
    Chart<?, ?> chart =
        switch (first.path("type").asText()) {
          case "scatter", "scattergl" -> scatter(layout, traces, labels);
          case "bar" -> bars(layout, traces, labels);
          case "pie" ->
              PieFactory.pie(
                  new Series("data", values(first.path("labels")), numbers(first.path("values"))),
                  labels.title());
          case "heatmap" -> heatMap(first, labels);
          case "histogram" -> histogram(first, labels);
          default -> null;
        };
    return Optional.<Chart<?, ?>>ofNullable(chart).filter(drawn -> !drawn.getSeriesMap().isEmpty());
  }

  private static Chart<?, ?> scatter(JsonNode layout, List<ObjectNode> traces, Labels labels) {
    List<Series> all = series(traces, "x", "y");
    if (all.stream()
        .flatMap(series -> series.x().stream())
        .anyMatch(x -> x == null || x instanceof String)) {
      return bars(layout, traces, labels);
    }
    XYChart chart = LineFactory.lines(all, labels);
    for (int i = 0; i < chart.getSeriesMap().size(); i++) {
      if (traces.get(i).path("mode").asText().equals("markers")) {
        XYSeries points = chart.getSeriesMap().get(all.get(i).name());
        points
            .setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Scatter)
            .setMarker(SeriesMarkers.CIRCLE);
      }
    }
    chart.getStyler().setYAxisLogarithmic(isLogarithmic(layout, all));
    return chart;
  }

  private static boolean isLogarithmic(JsonNode layout, List<Series> all) {
    return layout.at("/yaxis/type").asText().equals("log")
        && all.stream()
            .flatMap(s -> s.y().stream())
            .allMatch(y -> y == null || y.doubleValue() > 0);
  }

  private static Chart<?, ?> bars(JsonNode layout, List<ObjectNode> traces, Labels labels) {
    boolean horizontal = traces.get(0).path("orientation").asText().equals("h");
    boolean stacked = layout.path("barmode").asText().matches("stack|relative");
    List<Series> all = horizontal ? series(traces, "y", "x") : series(traces, "x", "y");
    if (!all.stream().allMatch(series -> series.x().equals(all.get(0).x()))) {
      return null;
    } else if (horizontal) {
      return BarFactory.horizontalBars(all, labels, stacked);
    }
    CategoryChart chart = BarFactory.bars(all, labels);
    chart.getStyler().setStacked(stacked).setYAxisLogarithmic(isLogarithmic(layout, all));
    return chart;
  }

  private static Chart<?, ?> heatMap(JsonNode trace, Labels labels) {
    List<Number[]> cells = new ArrayList<>();
    for (int y = 0; y < trace.path("z").size(); y++) {
      List<Number> row = numbers(trace.path("z").path(y));
      for (int x = 0; x < row.size(); x++) {
        cells.add(new Number[] {x, y, row.get(x)});
      }
    }
    List<Object> x = values(trace.path("x"));
    List<Object> y = values(trace.path("y"));
    boolean fits =
        Stream.of(x, y).allMatch(side -> !side.isEmpty() && side.size() <= CategoryAxis.MAX_PIXELS);
    return fits ? HeatMapFactory.heatMap(x, y, cells, labels) : null;
  }

  private static Chart<?, ?> histogram(JsonNode trace, Labels labels) {
    List<Number> values =
        numbers(trace.path(trace.has("x") ? "x" : "y")).stream().filter(Objects::nonNull).toList();
    if (values.stream().distinct().count() < 2) {
      return null;
    }
    Histogram bins = new Histogram(values, BINS);
    List<String> middles = bins.getxAxisData().stream().map(ChartStyle::number).toList();
    return BarFactory.bars(List.of(new Series("data", middles, bins.getyAxisData())), labels);
  }

  private static List<Series> series(List<ObjectNode> traces, String x, String y) {
    List<Series> all = new ArrayList<>();
    for (JsonNode trace : traces) {
      String name = ChartText.shortened(ChartText.drawable(trace.path("name").asText()));
      boolean usable =
          !name.isEmpty() && all.stream().noneMatch(series -> series.name().equals(name));
      all.add(
          new Series(
              usable ? name : "trace " + all.size(),
              values(trace.path(x)),
              numbers(trace.path(y))));
    }
    return all;
  }

  /** jsplot writes the numbers and dates of a column as strings. */
  private static List<Object> values(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).map(StillFigure::value).toList();
  }

  private static Object value(String text) {
    if (text.matches("\\d{4}-\\d\\d-\\d\\d")) {
      return LocalDate.parse(text);
    } else if (!text.matches("-?\\d+(\\.\\d+)?(E-?\\d{1,2})?")) {
      return text;
    }
    double number = Double.parseDouble(text);
    if (number == Math.rint(number) && Math.abs(number) < 1e18) {
      return (long) number;
    }
    return number;
  }

  private static List<Number> numbers(JsonNode array) {
    return values(array).stream()
        .map(value -> value instanceof Number number ? number : null)
        .toList();
  }
}
