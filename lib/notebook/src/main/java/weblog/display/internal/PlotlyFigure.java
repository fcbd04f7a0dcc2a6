package weblog.display.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.awt.Color;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.text.StringEscapeUtils;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.plotly.components.Figure;
import tech.tablesaw.plotly.traces.Trace;
import weblog.html.Html;
import weblog.kernel.Notebook;

/** Turns a jsplot figure, which is JavaScript, into the JSON that JupyterLab's Plotly draws. */
public final class PlotlyFigure {
  private static final String PLOTLY = "application/vnd.plotly.v1+json";
  private static final JsonMapper LENIENT =
      JsonMapper.builder()
          .enable(
              JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES,
              JsonReadFeature.ALLOW_SINGLE_QUOTES,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .build();

  /** jsplot writes titles and names on a line each, escaped for HTML but not for JavaScript. */
  private static final Pattern CAPTION = Pattern.compile("(?m)^(\\s*(?:title|name): )'([^']*)'");

  private static final Set<String> SHOWN_AS_TEXT =
      Set.of("x", "y", "text", "labels", "name", "ticktext");

  private final ObjectNode layout;
  private final List<ObjectNode> traces = new ArrayList<>();

  public PlotlyFigure(Figure figure) {
    layout =
        figure.getLayout() == null
            ? LENIENT.createObjectNode()
            : parse(figure.getLayout().asJavascript());
    for (Trace trace : figure.getTraces()) {
      traces.add(parse(trace.asJavascript(0)));
    }
  }

  public String title() {
    return layout.path("title").asText();
  }

  public boolean hasData() {
    return !tracesWithData().isEmpty();
  }

  private List<ObjectNode> tracesWithData() {
    return traces.stream()
        .filter(t -> t.path("x").size() + t.path("y").size() + t.path("values").size() > 0)
        .toList();
  }

  /** Returns the figure as XChart draws it, if it can. */
  public Optional<Chart<?, ?>> still() {
    return hasData() ? StillFigure.of(layout, tracesWithData()) : Optional.empty();
  }

  /** Returns a figure that has data, with a picture of it. */
  public Map<String, Object> bundle() {
    String type = tracesWithData().get(0).path("type").asText();
    String noPicture =
        title() + ": open the notebook in JupyterLab to see this " + type + " figure.";
    Map<String, Object> bundle =
        new HashMap<>(still().map(PngOutput::bundle).orElse(Map.of("text/plain", noPicture)));
    Map<String, Object> plotly =
        Map.of(
            "data", traces.stream().map(trace -> forPlotly(styled(trace), "")).toList(),
            "layout", forPlotly(styledLayout(), ""),
            "config", Map.of("displaylogo", false, "showSendToCloud", false, "responsive", true));
    bundle.put(PLOTLY, plotly);
    if (Notebook.isInteractive() && bundle.containsKey("image/png")) {
      // Given a PNG, JupyterLab shows that instead of the figure until the pointer touches it.
      bundle.put(
          "text/html",
          "<img alt=\""
              + Html.escape(title())
              + "\" src=\"data:image/png;base64,"
              + bundle.remove("image/png")
              + "\">");
    }
    return bundle;
  }

  private static ObjectNode parse(String javascript) {
    String literal = javascript.substring(javascript.indexOf('{'), javascript.lastIndexOf('}') + 1);
    String json =
        CAPTION
            .matcher(literal)
            .replaceAll(
                caption -> {
                  String text = StringEscapeUtils.unescapeHtml4(caption.group(2));
                  return Matcher.quoteReplacement(
                      caption.group(1) + LENIENT.getNodeFactory().textNode(text));
                });
    try {
      return (ObjectNode) LENIENT.readTree(json);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(
          "Cannot read this jsplot figure: " + e.getOriginalMessage(), e);
    }
  }

  private static ObjectNode styled(ObjectNode trace) {
    ObjectNode copy = trace.deepCopy();
    if (copy.path("type").asText().equals("heatmap")) {
      ArrayNode scale = copy.putArray("colorscale");
      for (int i = 0; i < ChartStyle.HEAT.length; i++) {
        scale.addArray().add(i / (ChartStyle.HEAT.length - 1.0)).add(hex(ChartStyle.HEAT[i]));
      }
    }
    return copy;
  }

  private ObjectNode styledLayout() {
    ObjectNode copy = layout.deepCopy();
    ArrayNode colors = copy.putArray("colorway");
    for (Color color : ChartStyle.COLORS) {
      colors.add(hex(color));
    }
    copy.withObjectProperty("xaxis").put("automargin", true);
    copy.withObjectProperty("yaxis").put("automargin", true);
    return copy;
  }

  /** Plotly drops a title that is a bare string, and reads some tags in any text as markup. */
  private static Object forPlotly(JsonNode node, String key) {
    if (node.isObject()) {
      Map<String, Object> map = new HashMap<>();
      node.properties()
          .forEach(field -> map.put(field.getKey(), forPlotly(field.getValue(), field.getKey())));
      return map;
    } else if (node.isArray()) {
      return node.valueStream().map(item -> forPlotly(item, key)).toList();
    } else if (node.isTextual()) {
      if (key.equals("title")) {
        return Map.of("text", Html.escape(node.asText()));
      }
      return SHOWN_AS_TEXT.contains(key) ? Html.escape(node.asText()) : node.asText();
    } else if (node.isNumber()) {
      return Double.isFinite(node.doubleValue()) ? node.numberValue() : null;
    }
    return node.isBoolean() ? node.booleanValue() : null;
  }

  private static String hex(Color color) {
    return String.format("#%06x", color.getRGB() & 0xffffff);
  }
}
