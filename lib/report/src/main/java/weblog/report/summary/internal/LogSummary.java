package weblog.report.summary.internal;

import static org.apache.spark.sql.functions.expr;

import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;

/**
 * A log's requests, and the summaries that its tables and findings share. The log may be far larger
 * than memory, so only summaries are cached. SQL can use the views {@code requests}, {@code
 * by_path} and {@code host_days}, and the functions {@code is_proxy} and {@code is_local} of a
 * host.
 */
public final class LogSummary {
  private static final int HOURS_CHARTED = 48;

  private static final String BY_PATH =
      """
      SELECT vhost, path, count(*) AS requests, sum(content_size) AS bytes,
        count_if(status < 400) AS served, sum(IF(status < 400, content_size, NULL)) AS served_bytes,
        count_if(status = 206) AS ranges, count_if(status >= 400) AS errors,
        count_if(status = 404) AS not_found, count_if(status = 499) AS abandoned,
        count_if(status >= 500) AS server_errors,
        count_if(status >= 500 AND method <> 'GET') AS failed_writes, %s
      FROM requests GROUP BY vhost, path""";
  private static final String TIMED =
      "count(duration_ms) AS timed, avg(duration_ms) AS mean_ms, max(duration_ms) AS slowest_ms";
  private static final String UNTIMED =
      "bigint(NULL) AS timed, double(NULL) AS mean_ms, double(NULL) AS slowest_ms";

  private final Requests requests;
  private final Span total;
  private final boolean severalVirtualHosts;
  private final Map<Boolean, Examined> examined = new HashMap<>();
  private final Clients clients;
  private final Proxies proxies;
  private final Referrers referrers;
  private boolean rareErrorsToo;

  /** Reads lines with all columns of the reader, {@code file_path} and {@code byte_offset}. */
  public LogSummary(Dataset<Row> lines, Dates dates) {
    SparkSession spark = lines.sparkSession();
    requests = Requests.of(lines, dates);
    total = history().total();
    severalVirtualHosts = overview().virtualHosts().size() > 1;
    requests().createOrReplaceTempView("requests");
    Dataset<Row> paths = sql(BY_PATH.formatted(overview().has("duration_ms") ? TIMED : UNTIMED));
    Dataset<Row> byPath = FileKinds.addTo(paths).persist();
    byPath.withColumn("endpoint", expr(Place.ENDPOINT)).createOrReplaceTempView("by_path");
    clients = new Clients(spark);
    proxies = Proxies.of(requests, clients);
    referrers = new Referrers(overview(), requests.sites().values(), byPath);
    spark
        .udf()
        .register("is_proxy", (UDF1<String, Boolean>) proxies::include, DataTypes.BooleanType);
    spark
        .udf()
        .register("is_local", (UDF1<String, Boolean>) Networks::isLocal, DataTypes.BooleanType);
  }

  public Dataset<Row> sql(String query) {
    return requests().sparkSession().sql(query);
  }

  public Dates dates() {
    return requests.dates();
  }

  /** Returns the files that share lines, the most first. */
  public List<Copies.Copy> copies() {
    return requests.copies();
  }

  List<Overview.FileDay> filesWithCopies() {
    return requests.before();
  }

  /**
   * Returns the requests in the chosen dates. {@code host} is the forwarded client where a proxy
   * passes it on, and {@code site} the virtual host, or the file's site, or null.
   */
  public Dataset<Row> requests() {
    return requests.rows();
  }

  public Overview overview() {
    return requests.overview();
  }

  public History history() {
    return overview().history();
  }

  public Span total() {
    return total;
  }

  /** Returns what a bar of a chart stands for. */
  public ChronoUnit unit() {
    boolean brief =
        total.first() == null
            || ChronoUnit.HOURS.between(total.first(), total.last()) <= HOURS_CHARTED;
    return brief ? ChronoUnit.HOURS : ChronoUnit.DAYS;
  }

  public boolean hasMixedOffsets() {
    return requests.mixedOffsets();
  }

  public boolean hasSeveralVirtualHosts() {
    return severalVirtualHosts;
  }

  public boolean hasSeveralSites() {
    return severalVirtualHosts || !requests.sites().isEmpty();
  }

  /** Tells whether a host stands for one client, so that counting hosts means something. */
  public boolean knowsClients() {
    return clients.count() > 0 && proxies.hosts().isEmpty();
  }

  /** Says whether rare errors are to be examined too, as a lowered threshold needs. */
  public void examine(boolean rareToo) {
    rareErrorsToo = rareToo;
  }

  public Examined examined() {
    return examined.computeIfAbsent(rareErrorsToo, rareToo -> Examined.of(requests(), rareToo));
  }

  public Clients clients() {
    return clients;
  }

  public Proxies proxies() {
    return proxies;
  }

  public Referrers referrers() {
    return referrers;
  }
}
