package weblog.report.summary.internal;

import static org.apache.spark.sql.functions.expr;

import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;

/**
 * A log's requests, and the summaries that its tables and findings share. The log may be far larger
 * than memory, so only summaries are cached. SQL can use the views {@code requests}, {@code
 * by_path} and {@code host_days}, and the functions {@code is_proxy(host)} and {@code is_local}.
 */
public record LogSummary(
    Requests read,
    Span total,
    Clients clients,
    Proxies proxies,
    Referrers referrers,
    Examined examined) {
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

  /** Reads lines with all columns of the reader, {@code file_path} and {@code byte_offset}. */
  public static LogSummary of(Dataset<Row> lines, Dates dates) {
    SparkSession spark = lines.sparkSession();
    Requests read = Requests.of(lines, dates);
    read.rows().createOrReplaceTempView("requests");
    String paths = BY_PATH.formatted(read.overview().has("duration_ms") ? TIMED : UNTIMED);
    Dataset<Row> byPath = FileKinds.addTo(spark.sql(paths)).persist();
    byPath.withColumn("endpoint", expr(Place.ENDPOINT)).createOrReplaceTempView("by_path");
    Clients clients = Clients.of(spark);
    Proxies proxies = Proxies.of(read, clients);
    Map<String, UDF1<String, Boolean>> tests =
        Map.of("is_proxy", proxies::include, "is_local", Networks::isLocal);
    tests.forEach((name, test) -> spark.udf().register(name, test, DataTypes.BooleanType));
    Referrers referrers = new Referrers(read.overview(), read.sites().values(), byPath);
    Examined examined = Examined.of(read, clients, proxies, false);
    return new LogSummary(
        read, read.overview().history().total(), clients, proxies, referrers, examined);
  }

  /** Also examines the paths with very few errors, as a lowered threshold needs. */
  public LogSummary withRareErrors() {
    Examined more = Examined.of(read, clients, proxies, true);
    return new LogSummary(read, total, clients, proxies, referrers, more);
  }

  public Dataset<Row> sql(String query) {
    return requests().sparkSession().sql(query);
  }

  public Dataset<Row> requests() {
    return read.rows();
  }

  public Overview overview() {
    return read.overview();
  }

  public History history() {
    return overview().history();
  }

  /** Returns what a bar of a chart stands for: an hour in a log of up to two days. */
  public ChronoUnit unit() {
    boolean brief = total.first() == null || total.minutes() <= 49 * 60;
    return brief ? ChronoUnit.HOURS : ChronoUnit.DAYS;
  }

  public boolean hasSeveralSites() {
    return overview().virtualHosts().size() > 1 || !read.sites().isEmpty();
  }

  /** Tells whether a host stands for one client, so that counting hosts means something. */
  public boolean knowsClients() {
    return clients.count() > 0 && proxies.hosts().isEmpty();
  }
}
