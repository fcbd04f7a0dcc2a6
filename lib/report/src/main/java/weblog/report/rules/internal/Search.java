package weblog.report.rules.internal;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Records;

/** What a rule's query works with: the log, and the thresholds of its kind. */
public final class Search {
  private final LogSummary log;
  private final Map<String, Number> limits;
  private final Map<String, ? extends Number> chosen;

  Search(LogSummary log, Map<String, Number> limits, Map<String, ? extends Number> chosen) {
    this.log = log;
    this.limits = limits;
    this.chosen = chosen;
  }

  public LogSummary log() {
    return log;
  }

  public double limit(String name) {
    return limits.get(name).doubleValue();
  }

  /** Starts a query on the views of {@link LogSummary}. In it, {@code :hosts} is that threshold. */
  public Dataset<Row> sql(String query) {
    return log.requests().sparkSession().sql(query, Map.<String, Object>copyOf(limits));
  }

  /** Runs a query that has a {@code path} for some of the suspects. Most requests come first. */
  public <T extends Record> List<T> among(
      Predicate<LogSummary.Suspect> wanted, String query, Class<T> type) {
    List<LogSummary.Suspect> suspects = Lists.where(log.suspects(), wanted);
    Column listed = Queries.isIn("path", suspects, LogSummary.Suspect::path);
    return suspects.isEmpty() ? List.of() : Records.top(sql(query).where(listed), 20_000, type);
  }

  /** Runs another rule's query, for one that has to look past those events. */
  public <E extends Event> List<E> eventsOf(Kind<E> other) {
    return other.events(log, chosen);
  }
}
