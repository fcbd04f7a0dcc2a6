package weblog;

import java.time.DayOfWeek;
import java.time.format.TextStyle;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import weblog.report.Finding;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.Rows;
import weblog.report.internal.Amounts;
import weblog.report.internal.ReportOutput;
import weblog.report.rules.internal.FindingRules;
import weblog.report.summary.internal.Agent;
import weblog.report.summary.internal.Dates;
import weblog.report.summary.internal.FileTables;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Referrers;
import weblog.report.summary.internal.Span;
import weblog.report.summary.internal.UnusualDays;

/**
 * A site's log, summed up for the report: its findings, and the totals that its tables are made of.
 *
 * <p>It defines three views. {@code requests} has each request in the chosen dates, and reads the
 * log for each query. {@code by_path}, with a row for each virtual host and path, and {@code
 * errors}, with the requests that got a 4xx or 5xx, are cached.
 */
public final class SiteLog {
  private static final String DAYS =
      """
      SELECT date, sum(requests) AS requests, sum(bytes) AS bytes, count(host) AS `distinct`,
        sum(robots) AS robots, cast(date AS timestamp_ntz) AS first
      FROM host_days WHERE date IS NOT NULL GROUP BY date""";

  private final LogSummary log;
  private final Groups days;

  private SiteLog(LogSummary log) {
    this.log = log;
    days = Groups.of(Queries.fetch(log.sql(DAYS))).sorted(Comparator.comparing(Group::first));
    log.examined().rows().where("status >= 400").drop("password").createOrReplaceTempView("errors");
  }

  /**
   * Reads the view {@code lines} of {@link Report#start}, as {@code FROM}, {@code TO} and {@code
   * ZONE} say. It empties Spark's cache, which may hold the summaries of an earlier log.
   */
  public static SiteLog read(SparkSession spark) {
    spark.catalog().clearCache();
    Dates dates = new Dates(Report.setting("ZONE"), Report.setting("FROM"), Report.setting("TO"));
    return new SiteLog(LogSummary.of(spark.table("lines"), dates));
  }

  /**
   * Looks for every kind of finding, and tells the page what was looked for. The most urgent comes
   * first.
   *
   * @param thresholds by their names, such as {@code scanner.paths}. Others have their usual value.
   */
  public List<Finding> findings(Map<String, ? extends Number> thresholds) {
    List<Finding> found = FindingRules.run(log, thresholds);
    List<String> impossible = FindingRules.topics(log, false);
    ReportOutput.publish(
        Map.of("looked_for", FindingRules.topics(log, true), "not_looked_for", impossible));
    return new ArrayList<>(found);
  }

  /** Returns the figures at the top of the page, by their keys in the JSON. */
  public Map<String, Object> keyFigures() {
    Span total = log.total();
    Groups robots = agents().where(agent -> agent.get("crawler") != null);
    long silentDays =
        days().isEmpty()
            ? 0
            : 1 + total.first().toLocalDate().until(total.last(), ChronoUnit.DAYS) - days().size();
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("first_request", total.first());
    figures.put("last_request", total.last());
    figures.put("time_zone", Objects.requireNonNullElse(log.read().dates().zone(), "as logged"));
    figures.put("requests", total.requests());
    figures.put("hosts", log.clients().count());
    figures.put("bytes", log.overview().bytes());
    figures.put("with_size_percent", log.overview().percentWithSize());
    figures.put("error_rate_percent", percent(statuses().total().errors()));
    figures.put("robots_percent", agents().isEmpty() ? null : percent(robots.total().requests()));
    figures.put("days_without_traffic", silentDays == 0 ? null : silentDays);
    figures.put("rejected", FileTables.rejected(log));
    return figures;
  }

  /** Returns some requests' share of all, in percent to two places, or null if there are none. */
  public Double percent(long requests) {
    long all = log.total().requests();
    return all == 0 ? null : Amounts.round(100.0 * requests / all, 2);
  }

  /** Returns {@code HOURS} for a log of up to two days, and else {@code DAYS}. */
  public ChronoUnit unit() {
    return log.unit();
  }

  /** Returns the columns that name a path: "vhost, path" if there are several sites, or "path". */
  public String pathColumns() {
    return log.overview().virtualHosts().size() > 1 ? "vhost, path" : "path";
  }

  /** Tells whether any document, archive, sound or film was served. */
  public boolean hasDownloads() {
    return log.overview().origins().stream()
        .anyMatch(some -> some.is("download") || some.is("media"));
  }

  /** Tells whether the log has response times. */
  public boolean isTimed() {
    return log.overview().has("duration_ms");
  }

  /** Returns the requests by {@code date}, {@code hour} and {@code status}. */
  public Groups statuses() {
    return log.overview().groups("statuses");
  }

  /** Returns each {@code date}, with its {@code weekday} and {@code hosts}. */
  public Groups days() {
    return days.with("weekday", day -> weekdayOf(day.date("date").getDayOfWeek()))
        .with("hosts", Group::distinct);
  }

  /** Returns each {@code hour} of the day, with its {@code hosts}. */
  public Groups hoursOfDay() {
    return statuses()
        .by("hour")
        .with("hosts", hour -> log.clients().hours().get((int) hour.get("hour")));
  }

  /** Returns each {@code weekday}, with its {@code hosts}. */
  public Groups weekdays() {
    return days()
        .with("day", day -> day.date("date").getDayOfWeek())
        .by("day")
        .with("weekday", day -> weekdayOf((DayOfWeek) day.get("day")))
        .with(
            "hosts",
            day -> log.clients().weekdays().get(day.first().getDayOfWeek().getValue() - 1));
  }

  /** Returns each hour or day, as {@link #unit} says, with its {@code hosts} and {@code robots}. */
  public Groups periods() {
    if (unit() == ChronoUnit.DAYS) {
      return days();
    }
    Dataset<Row> dated = log.requests().where("moment IS NOT NULL");
    String[] counts = {"count(DISTINCT host) AS hosts", "count_if(" + Agent.ROBOT + ") AS robots"};
    return Groups.of(Queries.fetch(Queries.count(dated, List.of("date", "hour"), counts)));
  }

  /** Returns the 5,000 busiest by {@code host}, the busiest first. */
  public Groups hosts() {
    return Groups.of(log.clients().topRows());
  }

  /** Returns the 10,000 most frequent user agents, as {@link Report#describeAgents} does. */
  public Groups agents() {
    Map<String, Agent> described = log.overview().agents();
    Groups all = log.overview().groups("agents");
    return Agent.describe(all.where(g -> described.containsKey(g.text("user_agent"))), described);
  }

  /** Returns the requests by their referrer's {@code site}. */
  public Groups referringSites() {
    return log.overview()
        .groups("origins")
        .where(origin -> origin.get("origin") != null)
        .with("site", origin -> Referrers.siteOf(origin.text("origin")))
        .where(origin -> !origin.text("site").isEmpty())
        .by("site");
  }

  /** Returns the requests by {@code vhost} and {@code method}. */
  public Groups virtualHostsAndMethods() {
    Groups targets = log.overview().groups("targets");
    return log.overview().virtualHosts().isEmpty() ? targets.with("vhost", g -> null) : targets;
  }

  /** Returns the days with at least, or at most, so many times the usual number of requests. */
  public Groups unusualDays(double busyTimes, double quietTimes) {
    return UnusualDays.among(days(), busyTimes, quietTimes);
  }

  /** Returns the paths that differ most on each of some {@link #unusualDays}. */
  public Rows pathsThatDifferOn(Groups unusualDays) {
    return UnusualDays.paths(log, unusualDays);
  }

  public Rows filesRead() {
    return FileTables.read(log);
  }

  public Rows filesPassedOver() {
    return FileTables.passedOver(log);
  }

  /** Returns a few rejected lines of each file. */
  public Rows rejectedLines() {
    return FileTables.rejectedLines(log);
  }

  private static String weekdayOf(DayOfWeek day) {
    return day.getDisplayName(TextStyle.SHORT, Locale.ENGLISH);
  }
}
