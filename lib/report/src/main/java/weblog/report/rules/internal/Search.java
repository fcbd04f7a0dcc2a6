package weblog.report.rules.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.summary.internal.Examined.Suspect;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Records;

/**
 * Runs a rule's SQL on the views of {@link LogSummary}. In it, {@code :requests} is the kind's
 * threshold of that name, {@code :all_requests} the size of the log, and {@code :knows_clients}
 * whether a host is one client. Rows that the rule has chosen before are the view {@code chosen}.
 */
final class Search {
  final LogSummary log;
  final Dataset<Row> examined;
  final Map<Kind<?>, List<Scope>> foundEarlier;
  private final Kind<?> kind;
  private final Map<String, Double> limits;

  Search(
      LogSummary log, Kind<?> kind, Map<String, Double> limits, Map<Kind<?>, List<Scope>> found) {
    this.log = log;
    this.examined = log.examined().rows();
    this.foundEarlier = found;
    this.kind = kind;
    this.limits = limits;
  }

  double limit(String name) {
    return limits.get(kind.name() + "." + name);
  }

  /** Returns up to 20,000 rows as records, those with the most {@code requests} first. */
  <T extends Record> List<T> query(String sql, Class<T> type) {
    Map<String, Object> values = new HashMap<>();
    kind.limits().keySet().forEach(name -> values.put(name, limit(name)));
    values.put("all_requests", log.total().requests());
    values.put("knows_clients", log.knowsClients());
    Dataset<Row> rows = log.requests().sparkSession().sql(sql, values);
    return Records.of(Queries.top(rows, 20_000), type);
  }

  <T extends Record> List<T> query(Dataset<Row> chosen, String sql, Class<T> type) {
    chosen.createOrReplaceTempView("chosen");
    return query(sql, type);
  }

  /** Returns the column {@code path} of a query. */
  List<String> paths(String sql) {
    record Named(String path) {}
    return query(sql, Named.class).stream().map(Named::path).toList();
  }

  /** Chooses all requests for some of the paths and endpoints that fail the most. */
  <T extends Record> List<T> among(Predicate<Suspect> wanted, String sql, Class<T> type) {
    List<Suspect> suspects = Lists.where(log.examined().suspects(), wanted);
    if (suspects.isEmpty()) {
      return List.of();
    }
    Column listed = Queries.isIn("path", suspects, Suspect::path);
    return query(Place.withEndpoints(examined).where(listed), sql, type);
  }
}
