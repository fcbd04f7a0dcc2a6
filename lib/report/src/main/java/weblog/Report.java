package weblog;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.RuntimeConfig;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import weblog.display.Display;
import weblog.html.Html;
import weblog.report.Groups;
import weblog.report.Query;
import weblog.report.Rows;
import weblog.report.internal.Anonymizer;
import weblog.report.internal.KnownClients;
import weblog.report.internal.ReportCharts;
import weblog.report.internal.ReportOutput;
import weblog.report.summary.internal.Agent;
import weblog.rows.FetchedRows;
import weblog.session.spi.Sessions;
import weblog.settings.spi.Settings;
import weblog.spark.LogFiles;
import weblog.spark.LogFunctions;

/**
 * What the report notebook needs beside its queries: the input, and tables that {@code make report}
 * also saves as CSV and JSON. They hide the passwords and tokens in queries. With {@code
 * ANONYMIZE=1} they mask a column called {@code host}, hide those called {@code line}, {@code user}
 * and {@code ident}, and mask clients, e-mail addresses and the values of queries in all others.
 */
public final class Report {
  private static final int MAX_ROWS = 10_000;

  /** From here on, compiling a whole stage saves more than it costs. */
  private static final long LARGE_LOG_BYTES = 150 << 20;

  /** Even if all its keys differ, the groups of this much log fit in a task's memory. */
  private static final long BYTES_PER_PARTITION = 100 << 20;

  private Report() {}

  /**
   * Returns the session, with the library's SQL functions and two views: {@code lines}, all columns
   * of the {@code accesslog} source plus {@code file_path} and {@code byte_offset}; and {@code
   * files}, as {@link LogFiles#list} gives it.
   */
  public static SparkSession start() {
    Thread loading = new Thread(Report::loadAhead, "report-preparation");
    loading.setDaemon(true);
    loading.start();
    SparkSession spark = Sessions.current();
    Map<String, String> options = Settings.readOptions();
    Dataset<Row> files = LogFiles.list(spark, options, Settings.log());
    files.createOrReplaceTempView("files");
    Dataset<Row> loaded = spark.read().format("accesslog").options(options).load(Settings.log());
    Dataset<Row> lines = loaded.select("*", "_metadata.file_path", "_metadata.byte_offset");
    lines.createOrReplaceTempView("lines");
    LogFunctions.register(spark);
    fitToSize(loaded);
    if ("1".equals(setting("ANONYMIZE"))) {
      ReportOutput.maskWith(new Anonymizer(KnownClients.of(lines)));
    }
    return spark;
  }

  /** The patterns for user agents and the fonts take a second each, on another core meanwhile. */
  private static void loadAhead() {
    LogFunctions.describeUserAgent("Mozilla/5.0");
    ReportCharts.prepare();
  }

  private static void fitToSize(Dataset<Row> lines) {
    long bytes = lines.queryExecution().optimizedPlan().stats().sizeInBytes().longValue();
    if (bytes > LARGE_LOG_BYTES) {
      RuntimeConfig conf = lines.sparkSession().conf();
      long partitions = Long.parseLong(conf.get("spark.sql.shuffle.partitions"));
      conf.set("spark.sql.codegen.wholeStage", true);
      conf.set("spark.sql.shuffle.partitions", Math.max(partitions, bytes / BYTES_PER_PARTITION));
    }
  }

  /** Returns a variable of the make command, such as {@code FROM}, or null if it was not given. */
  public static String setting(String name) {
    return Settings.get(name);
  }

  /**
   * Starts queries on a view of {@code lines} that has a column {@code moment}, the time.
   *
   * @deprecated Only the report notebook of release 0.2 uses this. Use {@code spark.table(view)}
   *     and {@code groupBy}.
   */
  @Deprecated(since = "0.4")
  @SuppressWarnings("InlineMeSuggester") // What it calls is deprecated too.
  public static Query query(String view) {
    return Query.of(Sessions.current().table(view), 0);
  }

  /** Adds {@code browser}, {@code system} and {@code crawler} to groups by {@code user_agent}. */
  public static Groups describeAgents(Groups agents) {
    return Agent.describe(
        agents, Agent.ofAll(agents.stream().map(g -> g.text("user_agent")).toList()));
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
    List<Row> rows = df.takeAsList(MAX_ROWS + 1);
    FetchedRows fetched = FetchedRows.of(df, rows, MAX_ROWS);
    FetchedRows shown = masked(fetched);
    show(name, title, whyEmpty, shown);
    return !shown.equals(fetched)
        ? withMaskedText(df, rows, shown)
        : df.sparkSession().createDataFrame(rows.subList(0, shown.rows().size()), df.schema());
  }

  /** As the other {@code table}, for rows that are on the driver already. */
  public static void table(String name, String title, String whyEmpty, Rows rows) {
    List<List<Object>> first = rows.rows().stream().limit(MAX_ROWS).toList();
    boolean cut = rows.rows().size() > MAX_ROWS;
    show(name, title, whyEmpty, masked(new FetchedRows(rows.columns(), first, cut)));
  }

  /** Shows the one row of a query, and makes each column a key of the JSON. */
  public static void figures(String sql) {
    FetchedRows row = FetchedRows.of(Sessions.current().sql(sql), 1);
    if (row.rows().isEmpty()) {
      throw new IllegalArgumentException("figures needs a row, but this query gives none: " + sql);
    }
    Map<String, Object> values = new LinkedHashMap<>();
    for (int i = 0; i < row.columns().size(); i++) {
      values.put(row.columns().get(i), row.rows().get(0).get(i));
    }
    figures(values);
  }

  /** Shows figures by their names, and makes each a key of the JSON. */
  public static void figures(Map<String, ?> figures) {
    Map<String, Object> values = new LinkedHashMap<>();
    List<List<Object>> shown = new ArrayList<>();
    figures.forEach(
        (name, raw) -> {
          Object value = ReportOutput.masked(name, raw);
          values.put(name, ReportOutput.plain(value));
          if (value != null) {
            shown.add(List.of(heading(name), value));
          }
        });
    ReportOutput.publish(Map.of("figures", values));
    if (ReportOutput.isForReading()) {
      new FetchedRows(List.of("figure", "value"), shown, false).show(Report::readable);
    }
  }

  /** Adds a key to the JSON, whose value maps a DataFrame's first column to its second. */
  public static void json(String key, Dataset<Row> pairs) {
    json(key, FetchedRows.whole(pairs, MAX_ROWS, "json"));
  }

  /** As the other {@code json}, for rows that are on the driver already. */
  public static void json(String key, Rows pairs) {
    json(key, new FetchedRows(pairs.columns(), pairs.rows(), false));
  }

  private static void json(String key, FetchedRows pairs) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (List<Object> row : masked(pairs).rows()) {
      values.put(FetchedRows.text(row.get(0)), ReportOutput.plain(row.get(1)));
    }
    ReportOutput.publish(Map.of("figures", Map.of(key, values)));
  }

  private static void show(String name, String title, String whyEmpty, FetchedRows table) {
    if (table.rows().isEmpty()) {
      ReportOutput.publish(Map.of("empty", title, "reason", whyEmpty));
      if (ReportOutput.isForReading()) {
        Display.note(title + ": nothing to show, as " + whyEmpty + ".");
      }
      return;
    }
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("table", name);
    data.put("title", title);
    data.put("columns", table.columns());
    data.put("rows", ReportOutput.plain(table.rows()));
    data.put("cut", table.cut());
    ReportOutput.publish(data, "<h3>" + Html.escape(title) + "</h3>");
    if (ReportOutput.isForReading()) {
      List<String> headings = table.columns().stream().map(Report::heading).toList();
      new FetchedRows(headings, table.rows(), table.cut()).show(Report::readable);
    }
  }

  private static FetchedRows masked(FetchedRows table) {
    return new FetchedRows(
        table.columns(), ReportOutput.masked(table.columns(), table.rows()), table.cut());
  }

  /** Returns the fetched rows, with the masked text of {@code shown} where they can hold text. */
  private static Dataset<Row> withMaskedText(Dataset<Row> df, List<Row> rows, FetchedRows shown) {
    StructField[] fields = df.schema().fields();
    StructType schema = new StructType();
    for (StructField field : fields) {
      schema = schema.add(field.name(), holdsText(field) ? DataTypes.StringType : field.dataType());
    }
    List<Row> masked = new ArrayList<>();
    for (List<Object> shownRow : shown.rows()) {
      Row fetched = rows.get(masked.size());
      Object[] cells = new Object[fields.length];
      Arrays.setAll(
          cells,
          i -> holdsText(fields[i]) ? Objects.toString(shownRow.get(i), null) : fetched.get(i));
      masked.add(RowFactory.create(cells));
    }
    return df.sparkSession().createDataFrame(masked, schema);
  }

  private static boolean holdsText(StructField field) {
    return field.dataType().typeName().matches("string|array|map|struct");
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
