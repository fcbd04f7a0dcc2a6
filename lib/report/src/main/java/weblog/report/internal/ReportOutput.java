package weblog.report.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import weblog.display.Display;
import weblog.html.Html;
import weblog.kernel.Notebook;
import weblog.rows.FetchedRows;
import weblog.settings.spi.Settings;

/** Sends a report's values to the notebook, where {@code make report} picks them up. */
public final class ReportOutput {
  private static final String DATA = "application/vnd.weblog.report+json";

  /** Null unless clients are to be masked. */
  private static volatile Anonymizer anonymizer;

  private ReportOutput() {}

  public static void maskWith(Anonymizer chosen) {
    anonymizer = chosen;
  }

  /** Tells whether anyone will read the notebook itself. {@code make report} draws its own page. */
  public static boolean isForReading() {
    return !Settings.isForReportPage();
  }

  public static void publish(Map<String, Object> data) {
    publish(data, "");
  }

  public static void publish(Map<String, Object> data, String html) {
    Notebook.show(Map.of(DATA, data, "text/html", html));
  }

  /** Adds a chart to the page, and shows the same picture to whoever reads the notebook. */
  public static void publishPicture(Map<String, Object> chart) {
    publish(chart, "<h3>" + Html.escape((String) chart.get("title")) + "</h3>");
    if (!isForReading()) {
      return;
    }
    if (!"".equals(chart.get("picture"))) {
      Notebook.show(
          Map.of("image/png", chart.get("picture"), "text/plain", "Chart: " + chart.get("title")));
    }
    if (chart.get("note") instanceof String note) {
      Display.note(note);
    }
  }

  public static Object masked(String column, Object value) {
    return Secrets.hide(anonymizer == null ? value : anonymizer.mask(column, value));
  }

  public static List<List<Object>> masked(List<String> columns, List<List<Object>> rows) {
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, columns.size())
                    .mapToObj(i -> masked(columns.get(i), row.get(i)))
                    .toList())
        .toList();
  }

  public static List<List<Object>> plain(List<List<Object>> rows) {
    return rows.stream().map(row -> row.stream().map(ReportOutput::plain).toList()).toList();
  }

  /** Returns a value as JSON takes it: null, a number or text. */
  public static Object plain(Object value) {
    boolean number = value instanceof Number n && Double.isFinite(n.doubleValue());
    return value == null || number ? value : FetchedRows.text(value);
  }
}
