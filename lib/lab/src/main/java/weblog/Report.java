package weblog;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import weblog.display.Display;
import weblog.html.Html;
import weblog.kernel.Notebook;
import weblog.report.internal.Anonymizer;
import weblog.rows.FetchedRows;
import weblog.session.internal.Sessions;
import weblog.session.internal.Settings;
import weblog.spark.LogFiles;
import weblog.spark.LogFunctions;

/**
 * What the report notebook needs beside its queries: the input, and tables that {@code make report}
 * also saves as CSV and JSON. With {@code ANONYMIZE=1} they mask a column called {@code host}, hide
 * one called {@code line}, and mask IP addresses in all others.
 */
public final class Report {
  private static final String DATA = "application/vnd.weblog.report+json";
  private static final int MAX_ROWS = 10_000;
  private static final long LARGE_LOG_BYTES = 600 << 20;
  private static final Anonymizer ANONYMIZER = new Anonymizer();

  private Report() {}

  /**
   * Returns the session, with the library's SQL functions and two views: {@code lines}, all columns
   * of the {@code accesslog} source plus {@code file_path} and {@code byte_offset}; and {@code
   * files}, as {@link LogFiles#list} gives it.
   */
  public static SparkSession start() {
    SparkSession spark = Sessions.current();
    Map<String, String> options = Settings.readOptions();
    Dataset<Row> files = LogFiles.list(spark, options, Settings.log());
    files.createOrReplaceTempView("files");
    spark
        .read()
        .format("accesslog")
        .options(options)
        .load(Settings.log())
        .select("*", "_metadata.file_path", "_metadata.byte_offset")
        .createOrReplaceTempView("lines");
    LogFunctions.register(spark);
    if (files.collectAsList().stream().mapToLong(file -> file.getLong(1)).sum() > LARGE_LOG_BYTES) {
      spark.conf().set("spark.sql.codegen.wholeStage", true);
    }
    return spark;
  }

  /** Returns a variable of the make command, such as {@code FROM}, or null if it was not given. */
  public static String setting(String name) {
    return Settings.get(name);
  }

  /**
   * Shows the result of a query under a title, or a line that says why there is none.
   *
   * @param name of its CSV file, and its key under {@code tables} in the JSON
   * @param whyEmpty the reason to give if there are no rows
   * @return the rows that are shown, at most 10,000, to draw charts from
   */
  public static Dataset<Row> table(String name, String title, String whyEmpty, String sql) {
    Dataset<Row> df = Sessions.current().sql(sql);
    List<Row> rows = fetch(df);
    FetchedRows grid = FetchedRows.of(df, rows, MAX_ROWS);
    if (rows.isEmpty()) {
      Display.note(title + ": nothing to show, as " + whyEmpty + ".");
    } else {
      publish(title, Map.of("table", name, "columns", grid.columns(), "rows", plain(grid)));
      List<String> headings = grid.columns().stream().map(Report::heading).toList();
      new FetchedRows(headings, grid.rows(), grid.cut()).show(Report::readable);
    }
    return df.sparkSession().createDataFrame(rows.subList(0, grid.rows().size()), df.schema());
  }

  /** Shows the one row of a query, a column a line, and makes each column a key of the JSON. */
  public static void figures(String sql) {
    Dataset<Row> df = Sessions.current().sql(sql);
    FetchedRows grid = FetchedRows.of(df, fetch(df), 1);
    Map<String, Object> values = new LinkedHashMap<>();
    List<List<Object>> shown = new ArrayList<>();
    for (int i = 0; i < grid.columns().size(); i++) {
      Object value = grid.rows().get(0).get(i);
      values.put(grid.columns().get(i), plain(value));
      if (value != null) {
        shown.add(List.of(heading(grid.columns().get(i)), value));
      }
    }
    publish("", Map.of("figures", values));
    new FetchedRows(List.of("figure", "value"), shown, false).show(Report::readable);
  }

  /** Adds a key to the JSON, whose value maps a DataFrame's first column to its second. */
  public static void json(String key, Dataset<Row> pairs) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (List<Object> row : FetchedRows.whole(pairs, MAX_ROWS, "json").rows()) {
      values.put(FetchedRows.text(row.get(0)), plain(row.get(1)));
    }
    publish("", Map.of("figures", Map.of(key, values)));
  }

  private static List<Row> fetch(Dataset<Row> df) {
    List<Row> rows = df.takeAsList(MAX_ROWS + 1);
    if (!"1".equals(setting("ANONYMIZE"))) {
      return rows;
    }
    String[] columns = df.columns();
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, columns.length)
                    .mapToObj(i -> ANONYMIZER.mask(columns[i], row.get(i))))
        .map(cells -> RowFactory.create(cells.toArray()))
        .toList();
  }

  private static void publish(String title, Map<String, Object> data) {
    String html = title.isEmpty() ? "" : "<h3>" + Html.escape(title) + "</h3>";
    Notebook.show(Map.of(DATA, data, "text/html", html));
  }

  private static List<List<Object>> plain(FetchedRows grid) {
    return grid.rows().stream().map(row -> row.stream().map(Report::plain).toList()).toList();
  }

  private static Object plain(Object value) {
    boolean number = value instanceof Number n && Double.isFinite(n.doubleValue());
    return value == null || number ? value : FetchedRows.text(value);
  }

  private static String heading(String column) {
    return column.replace('_', ' ');
  }

  private static String readable(Object value) {
    if (value instanceof Long || value instanceof Integer) {
      return String.format(Locale.ROOT, "%,d", ((Number) value).longValue());
    }
    return value == null ? "-" : FetchedRows.text(value);
  }
}
