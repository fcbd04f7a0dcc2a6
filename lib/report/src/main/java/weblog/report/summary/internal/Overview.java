package weblog.report.summary.internal;

import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Group;
import weblog.report.Groups;

/**
 * The small totals of a log, from one query with five grouping sets.
 *
 * @param files all lines by file_path, date, offset (minutes from UTC), wanted and rejected
 * @param statuses the requests by date, hour and status
 * @param agents by the most frequent user agents, each {@linkplain Agent#describe described}
 * @param origins by the most frequent origins of referrers, and the served_kind of file
 * @param targets by vhost and method
 * @param kinds by the served_kind of file
 */
public record Overview(
    Groups files, Groups statuses, Groups agents, Groups origins, Groups targets, Groups kinds) {
  private static final String QUERY =
      """
      WITH keyed AS (
        SELECT *, _error IS NOT NULL AS rejected, substring_index(referrer, '/', 3) AS origin,
          (unix_seconds(timestamp(local_time)) - unix_seconds(time)) DIV 60 AS offset,
          IF(status < 400, file_kind, NULL) AS served_kind
        FROM dated
      ), grouped AS (
        SELECT
          CASE WHEN grouping(file_path) = 0 THEN 'files' WHEN grouping(status) = 0 THEN 'statuses'
            WHEN grouping(user_agent) = 0 THEN 'agents' WHEN grouping(origin) = 0 THEN 'origins'
            ELSE 'targets' END AS part,
          wanted, file_path, rejected, offset, date, hour, status, user_agent, origin, served_kind,
          vhost, method, count(*) AS requests, sum(content_size) AS bytes,
          count_if(status >= 400) AS errors, min(moment) AS first, max(moment) AS last,
          count(duration_ms) AS with_time, count_if(forwarded_for <> host) AS forwarded
        FROM keyed
        GROUP BY wanted, GROUPING SETS (
          (file_path, rejected, offset, date), (date, hour, status), (user_agent),
          (origin, served_kind), (vhost, method))
      ), ranked AS (
        SELECT *, row_number() OVER (
          PARTITION BY part ORDER BY requests DESC, user_agent, origin, vhost, method) AS place
        FROM grouped WHERE wanted OR part = 'files'
      )
      SELECT * FROM ranked WHERE part IN ('files', 'statuses') OR place <= 10000""";

  /** Also makes the lines the view {@code dated}. */
  static Overview of(Dataset<Row> dated) {
    dated.createOrReplaceTempView("dated");
    Groups all = Counts.all(dated.sparkSession().sql(QUERY));
    return new Overview(
        part(all, "files"),
        part(all, "statuses"),
        Agent.describe(part(all, "agents").where(group -> hasText(group, "user_agent"))),
        part(all, "origins").where(group -> hasText(group, "origin")),
        part(all, "targets"),
        part(all, "origins").by("served_kind"));
  }

  /** Returns the requests with a status from one code to another, by date, hour and status. */
  public Groups withStatus(int lowest, int highest) {
    return statuses.where(g -> g.number("status") >= lowest && g.number("status") <= highest);
  }

  /** Counts the requests that are neither the site's own calls nor a monitor's. */
  public long visitorsRequests() {
    return statuses.total().requests() - agents.where(Agent::isRoutine).total().requests();
  }

  /**
   * Tells whether a proxy passes the clients on in {@code forwarded_for}. Any client can send that
   * header too, so it must be on most requests, and in most hours.
   */
  boolean hasForwardedClients() {
    long forwarded = Counts.sum(statuses, "forwarded");
    Groups hours = statuses.where(group -> group.number("forwarded") > 0).per(ChronoUnit.HOURS);
    return 2 * forwarded > visitorsRequests()
        && 2 * hours.size() >= statuses.per(ChronoUnit.HOURS).size();
  }

  /** Tells whether times as logged are on several clocks. A change to summer time is not that. */
  boolean hasMixedOffsets() {
    Groups dated = files.where(file -> file.get("offset") != null);
    List<Group> offsets = dated.by("offset").list();
    if (offsets.size() < 2) {
      return false;
    }
    double apart =
        offsets.get(offsets.size() - 1).number("offset") - offsets.get(0).number("offset");
    return apart > 60
        || dated.split("date").values().stream().anyMatch(day -> runTogether(day.by("offset")));
  }

  private static boolean runTogether(Groups offsets) {
    List<Group> all = offsets.sorted(Comparator.comparing(g -> utc(g, g.first()))).list();
    return all.size() > 1
        && utc(all.get(1), all.get(1).first())
            .plusMinutes(10)
            .isBefore(utc(all.get(0), all.get(0).last()));
  }

  private static LocalDateTime utc(Group offset, LocalDateTime logged) {
    return logged.minusMinutes(Counts.of(offset, "offset"));
  }

  private static Groups part(Groups all, String name) {
    return all.where(group -> group.text("part").equals(name))
        .sorted(Comparator.comparingDouble(group -> group.number("place")));
  }

  private static boolean hasText(Group group, String column) {
    return group.get(column) != null && !group.text(column).isEmpty();
  }
}
