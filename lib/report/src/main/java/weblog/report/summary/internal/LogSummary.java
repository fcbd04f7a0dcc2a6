package weblog.report.summary.internal;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import com.google.common.base.Suppliers;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import weblog.report.Group;
import weblog.report.Groups;

/**
 * A log's requests, and the summaries that its tables and findings share. The log may be far larger
 * than memory, so only summaries are cached. Each but the overview is made when it is first used.
 */
public final class LogSummary {
  private static final int SUSPECTS = 300;
  private static final int HOURS_CHARTED = 48;

  /** Below this, Spark interprets its expressions in less time than it takes to compile them. */
  private static final long SMALL_LOG_BYTES = 5 << 20;

  /** The first of a list. A proxy writes "unknown" or nothing where it has no address. */
  private static final String FORWARDED_CLIENT =
      """
      coalesce(nullif(nullif(regexp_replace(trim(substring_index(forwarded_for, ',', 1)),
        '^(?:([0-9.]+):[0-9]+|\\\\[(.*)\\\\].*)$', '$1$2'), 'unknown'), ''), host)""";

  private final Dates dates;
  private final Dataset<Row> dated;
  private final Overview overview;
  private final boolean mixedOffsets;
  private final boolean forwarded;
  private final boolean severalVirtualHosts;
  private final Map<String, String> sitesOfFiles;
  private final Dataset<Row> requests;
  private final Group total;
  private final Groups hours;

  private final Supplier<Dataset<Row>> byPath = Suppliers.memoize(this::groupByPath);
  private final Supplier<Groups> suspects = Suppliers.memoize(this::findSuspects);
  private final Supplier<Dataset<Row>> examined = Suppliers.memoize(this::keepForExamining);
  private final Supplier<Clients> clients = Suppliers.memoize(() -> new Clients(requests()));
  private final Supplier<Proxies> proxies = Suppliers.memoize(() -> Proxies.of(this));
  private final Supplier<Referrers> referrers = Suppliers.memoize(this::sortReferrers);

  /** Reads lines with all columns of the reader, and {@code file_path}. */
  public static LogSummary of(Dataset<Row> lines, Dates dates) {
    long bytes = lines.queryExecution().optimizedPlan().stats().sizeInBytes().longValue();
    String mode = bytes < SMALL_LOG_BYTES ? "NO_CODEGEN" : "FALLBACK";
    lines.sparkSession().conf().set("spark.sql.codegen.factoryMode", mode);
    LogSummary summary = new LogSummary(lines, dates, false);
    boolean mixed = dates.zone() == null && summary.overview.hasMixedOffsets();
    return mixed ? new LogSummary(lines, dates.inUtc(), true) : summary;
  }

  private LogSummary(Dataset<Row> lines, Dates dates, boolean mixedOffsets) {
    this.dates = dates;
    this.mixedOffsets = mixedOffsets;
    dated = FileKinds.addTo(dates.addTo(lines));
    overview = Overview.of(dated);
    total = overview.statuses().total();
    hours = overview.statuses().per(ChronoUnit.HOURS);
    forwarded = overview.hasForwardedClients();
    severalVirtualHosts = overview.targets().by("vhost").size() > 1;
    sitesOfFiles = SiteFiles.sites(overview.files());
    requests = withClientsAndSites(dated.where("wanted"));
  }

  public Dates dates() {
    return dates;
  }

  /** Returns all lines, rejected ones too. */
  public Dataset<Row> lines() {
    return dated;
  }

  /**
   * Returns the requests in the chosen dates. {@code host} is the forwarded client where a proxy
   * passes it on, and {@code site} the virtual host, or the file's site, or null.
   */
  public Dataset<Row> requests() {
    return requests;
  }

  public Overview overview() {
    return overview;
  }

  public Group total() {
    return total;
  }

  /** Returns each hour that has requests, in order. Its start is {@code time}. */
  public Groups hours() {
    return hours;
  }

  /** Returns what a bar of a chart stands for. */
  public ChronoUnit unit() {
    boolean brief =
        hours.isEmpty() || ChronoUnit.HOURS.between(total.first(), total.last()) <= HOURS_CHARTED;
    return brief ? ChronoUnit.HOURS : ChronoUnit.DAYS;
  }

  /** Groups some requests into the bars of a chart, and by any more keys. */
  public Groups overTime(Dataset<Row> rows, String... moreKeys) {
    List<String> keys = new ArrayList<>(List.of(moreKeys));
    keys.addAll(unit() == ChronoUnit.HOURS ? List.of("date", "hour") : List.of("date"));
    return Counts.all(Counts.by(rows.where("moment IS NOT NULL"), keys));
  }

  public boolean hasMixedOffsets() {
    return mixedOffsets;
  }

  public boolean countsForwardedClients() {
    return forwarded;
  }

  /** Tells whether any request has a time, status, content_size, referrer or duration_ms. */
  public boolean has(String column) {
    return switch (column) {
      case "time" -> total.first() != null;
      case "status" -> !overview.statuses().by("status").isEmpty();
      case "content_size" -> total.get("bytes") != null;
      case "referrer" -> !overview.origins().isEmpty();
      case "duration_ms" -> Counts.sum(overview.statuses(), "with_time") > 0;
      default -> throw new IllegalArgumentException("The overview does not count " + column);
    };
  }

  public boolean hasSeveralVirtualHosts() {
    return severalVirtualHosts;
  }

  public boolean hasSeveralSites() {
    return hasSeveralVirtualHosts() || !sitesOfFiles.isEmpty();
  }

  /** Tells whether a host stands for one client, so that counting hosts means something. */
  public boolean knowsClients() {
    return clients().count() > 0 && proxies().hosts().isEmpty();
  }

  /** Returns a cached row for each vhost and path. */
  public Dataset<Row> byPath() {
    return byPath.get();
  }

  /** Returns the rows of {@link #byPath} that fail the most, as the findings' suspects. */
  public Groups suspects() {
    return suspects.get();
  }

  /** Returns the cached requests that failed, are POSTs, or are for a suspect path. */
  public Dataset<Row> examined() {
    return examined.get();
  }

  public Clients clients() {
    return clients.get();
  }

  public Proxies proxies() {
    return proxies.get();
  }

  public Referrers referrers() {
    return referrers.get();
  }

  private Dataset<Row> withClientsAndSites(Dataset<Row> wanted) {
    Map<String, String> kinds = new HashMap<>();
    overview
        .agents()
        .forEach(agent -> kinds.put(agent.text("user_agent"), agent.text("agent_kind")));
    Map<String, Column> added = new LinkedHashMap<>();
    added.put("host", expr(forwarded ? FORWARDED_CLIENT : "host"));
    added.put("agent_kind", lookUp("user_agent", kinds, "none"));
    added.put("site", coalesce(col("vhost"), lookUp("file_path", sitesOfFiles, null)));
    return wanted.withColumns(added);
  }

  /** A function with a small map is far cheaper to plan than a join, or a list of literals. */
  private static Column lookUp(String column, Map<String, String> values, String otherwise) {
    if (values.isEmpty()) {
      return lit(otherwise).cast("string");
    }
    UDF1<String, String> find = key -> values.getOrDefault(key, otherwise);
    return udf(find, DataTypes.StringType).apply(col(column));
  }

  private Dataset<Row> groupByPath() {
    Dataset<Row> grouped =
        requests
            .groupBy("vhost", "path")
            .agg(
                expr("count(*) AS requests"),
                expr(Counts.BYTES),
                expr("count_if(status < 400) AS served"),
                expr("sum(IF(status < 400, content_size, NULL)) AS served_bytes"),
                expr("count_if(status = 206) AS ranges"),
                expr("count_if(status >= 400) AS errors"),
                expr("count_if(status = 404) AS not_found"),
                expr("count_if(status = 499) AS abandoned"),
                timing("count(duration_ms)", "bigint").as("timed"),
                timing("avg(duration_ms)", "double").as("mean_ms"),
                timing("max(duration_ms)", "double").as("slowest_ms"));
    return FileKinds.addTo(grouped).persist();
  }

  private Column timing(String aggregate, String type) {
    return has("duration_ms") ? expr(aggregate) : lit(null).cast(type);
  }

  private Groups findSuspects() {
    Dataset<Row> failing =
        byPath()
            .where("path IS NOT NULL AND errors >= 5")
            .where("not_found >= 5 OR abandoned >= 5 OR errors >= 0.02 * requests");
    return Counts.all(failing.orderBy(col("errors").desc(), col("path")).limit(SUSPECTS));
  }

  private Dataset<Row> keepForExamining() {
    Column suspect = Counts.isIn("path", suspects().values("path"));
    return requests
        .where(expr("status >= 400 OR method = 'POST'").or(suspect))
        .selectExpr(
            "site",
            "vhost",
            "host",
            "moment",
            "date",
            "hour",
            "method",
            "path",
            "file_kind",
            "status",
            "referrer",
            "agent_kind",
            "duration_ms")
        .persist();
  }

  private Referrers sortReferrers() {
    return new Referrers(overview, sitesOfFiles.values(), byPath());
  }
}
