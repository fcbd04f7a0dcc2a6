package weblog.report.summary.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.internal.Secrets;

/**
 * The requests that the rules look at one by one, cached: those that failed, are POSTs or carry a
 * password, and all for the suspects.
 */
public record Examined(List<Suspect> suspects, Dataset<Row> rows) {
  private static final String SUSPECTS =
      """
      WITH failing AS (
        SELECT path, served, errors, not_found, abandoned, requests, failed_writes FROM by_path WHERE errors > 0
        UNION ALL
        SELECT endpoint, 0, sum(server_errors + abandoned), 0, sum(abandoned), sum(requests), sum(failed_writes)
        FROM by_path WHERE server_errors + abandoned > 0 AND endpoint <> path
        -- To find all requests for an endpoint is slow, so its errors must be 1 in 10,000.
        GROUP BY endpoint HAVING count(*) > 1 AND sum(errors) >= %d
      )
      SELECT * FROM failing WHERE path IS NOT NULL AND %s ORDER BY errors DESC, path LIMIT 300""";

  /** No usual threshold is met by less, and a popular path with a stray error is much to cache. */
  private static final String OFTEN =
      "errors >= 5 AND (greatest(not_found, abandoned, failed_writes) >= 5 OR errors >= 0.02 * requests)";

  /** Only a checksum of a password is kept, to count how many there are. */
  private static final String PASSWORD =
      "crc32(nullif(regexp_extract(query, r'(?i)(?:%s)(?:]|%%5D)?=([^&]+)', 1), '')) AS password"
          .formatted(Secrets.PASSWORD);

  private static final String FROM_PATH =
      "regexp_replace(nullif(referrer, ''), r'%s', '/$2') AS from_path".formatted(Referrers.URL);

  private static final String COLUMNS =
      "site vhost host moment date hour method path endpoint file_kind status content_size referrer"
          + " from_path no_referrer agent_kind is_routine duration_ms password hostile";

  /** One of the paths or endpoints that fail the most. */
  public record Suspect(String path, long served, long errors, long notFound, long abandoned) {}

  /** Takes whether a path with a single error is a suspect too. */
  static Examined of(Requests log, Clients clients, Proxies proxies, boolean rareToo) {
    long size = log.overview().history().total().requests();
    String query = SUSPECTS.formatted(rareToo ? 0 : size / 10_000, rareToo ? "true" : OFTEN);
    List<Suspect> suspects = Records.of(log.rows().sparkSession().sql(query), Suspect.class);
    List<Suspect> endpoints = Lists.where(suspects, suspect -> suspect.path.contains("{id}"));
    Column kept =
        expr("status >= 400 OR method = 'POST' OR password IS NOT NULL")
            .or(Queries.isIn("path", suspects, Suspect::path))
            .or(Queries.isIn("endpoint", endpoints, Suspect::path));
    var hostile = Lists.where(clients.top(), h -> h.isHostile() && !proxies.include(h.host()));
    Column isHostile = Queries.isIn("host", hostile, Clients.Host::host).eqNullSafe(true);
    Dataset<Row> rows =
        log.rows().select(col("*"), expr(PASSWORD), expr(FROM_PATH), isHostile.as("hostile"));
    return new Examined(suspects, rows.where(kept).selectExpr(COLUMNS.split(" ")).persist());
  }
}
