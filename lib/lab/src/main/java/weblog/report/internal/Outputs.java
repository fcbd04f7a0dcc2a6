package weblog.report.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import weblog.kernel.Notebook;
import weblog.rows.FetchedRows;
import weblog.session.internal.Settings;

/** Sends a report's values to the notebook, where {@code make report} picks them up. */
public final class Outputs {
  private static final String DATA = "application/vnd.weblog.report+json";

  /** Null unless clients are to be masked. */
  private static volatile Anonymizer anonymizer;

  private Outputs() {}

  public static void maskWith(Anonymizer chosen) {
    anonymizer = chosen;
  }

  /** Tells whether anyone will read the notebook itself. {@code make report} draws its own page. */
  public static boolean isForReading() {
    return Settings.get("WEBLOG_REPORT") == null;
  }

  public static void publish(Map<String, Object> data) {
    publish(data, "");
  }

  public static void publish(Map<String, Object> data, String html) {
    Notebook.show(Map.of(DATA, data, "text/html", html));
  }

  public static Object masked(String column, Object value) {
    return anonymizer == null ? value : anonymizer.mask(column, value);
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
    return rows.stream().map(row -> row.stream().map(Outputs::plain).toList()).toList();
  }

  /** Returns a value as JSON takes it: null, a number or text. */
  public static Object plain(Object value) {
    boolean number = value instanceof Number n && Double.isFinite(n.doubleValue());
    return value == null || number ? value : FetchedRows.text(value);
  }
}
