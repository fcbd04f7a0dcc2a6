package weblog.report.summary.internal;

import static org.apache.spark.sql.functions.expr;

import java.time.temporal.ChronoUnit;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * A log's requests, and the summaries that its tables and findings share. The log may be far larger
 * than memory, so only summaries are cached. The rules' SQL has them as views: {@code requests},
 * {@code by_path}, {@code examined} and {@code host_days}.
 */
public final class LogSummary {
  private static final int SUSPECTS = 300;
  private static final int HOURS_CHARTED = 48;

  private static final String BY_PATH =
      """
      SELECT vhost, path, count(*) AS requests, sum(content_size) AS bytes,
        count_if(status < 400) AS served, sum(IF(status < 400, content_size, NULL)) AS served_bytes,
        count_if(status = 206) AS ranges, count_if(status >= 400) AS errors,
        count_if(status = 404) AS not_found, count_if(status = 499) AS abandoned, %s
      FROM requests GROUP BY vhost, path""";
  private static final String TIMED =
      "count(duration_ms) AS timed, avg(duration_ms) AS mean_ms, max(duration_ms) AS slowest_ms";
  private static final String UNTIMED =
      "bigint(NULL) AS timed, double(NULL) AS mean_ms, double(NULL) AS slowest_ms";

  private static final String FAILING =
      """
      SELECT path, served, errors, not_found, abandoned FROM by_path
      WHERE path IS NOT NULL AND errors >= 5
        AND (not_found >= 5 OR abandoned >= 5 OR errors >= 0.02 * requests)
      ORDER BY errors DESC, path LIMIT\s""";

  /** One of the paths that fail the most. All of its requests are examined. */
  public record Suspect(String path, long served, long errors, long notFound, long abandoned) {}

  private final Requests requests;
  private final Span total;
  private final boolean severalVirtualHosts;
  private final List<Suspect> suspects;
  private final Dataset<Row> examined;
  private final Clients clients;
  private final Proxies proxies;
  private final Referrers referrers;

  /** Reads lines with all columns of the reader, and {@code file_path}. */
  public LogSummary(Dataset<Row> lines, Dates dates) {
    requests = Requests.of(lines, dates);
    total = history().total();
    severalVirtualHosts =
        Lists.sumBy(overview().targets(), Overview.Target::vhost, Overview.Target::requests).size()
            > 1;
    requests.rows.createOrReplaceTempView("requests");
    Dataset<Row> paths = sql(BY_PATH.formatted(overview().has("duration_ms") ? TIMED : UNTIMED));
    Dataset<Row> byPath = FileKinds.addTo(paths).persist();
    byPath.createOrReplaceTempView("by_path");
    suspects = Records.of(sql(FAILING + SUSPECTS), Suspect.class);
    examined =
        requests()
            .where(
                expr("status >= 400 OR method = 'POST'")
                    .or(Queries.isIn("path", suspects, Suspect::path)))
            .selectExpr(
                "site vhost host moment date hour method path file_kind status referrer agent_kind duration_ms"
                    .split(" "))
            .persist();
    examined.createOrReplaceTempView("examined");
    clients = new Clients(lines.sparkSession());
    proxies = Proxies.of(requests, clients);
    referrers = new Referrers(overview(), requests.sitesOfFiles.values(), byPath);
  }

  public Dataset<Row> sql(String query) {
    return requests().sparkSession().sql(query);
  }

  public Dates dates() {
    return requests.dates;
  }

  /** Returns all lines, rejected ones too. */
  public Dataset<Row> lines() {
    return requests.lines;
  }

  /**
   * Returns the requests in the chosen dates. {@code host} is the forwarded client where a proxy
   * passes it on, and {@code site} the virtual host, or the file's site, or null.
   */
  public Dataset<Row> requests() {
    return requests.rows;
  }

  public Overview overview() {
    return requests.overview;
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
    return requests.mixedOffsets;
  }

  public boolean hasSeveralVirtualHosts() {
    return severalVirtualHosts;
  }

  public boolean hasSeveralSites() {
    return severalVirtualHosts || !requests.sitesOfFiles.isEmpty();
  }

  /** Tells whether a host stands for one client, so that counting hosts means something. */
  public boolean knowsClients() {
    return clients.count() > 0 && proxies.hosts().isEmpty();
  }

  /** Tells whether there are this many clients. Where hosts are no clients, any number may be. */
  public boolean hasClients(long hosts, double least) {
    return hosts >= least || !knowsClients();
  }

  public List<Suspect> suspects() {
    return suspects;
  }

  /** Returns the cached requests that failed, are POSTs, or are for a suspect path. */
  public Dataset<Row> examined() {
    return examined;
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
