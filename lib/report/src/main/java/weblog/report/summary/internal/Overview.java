package weblog.report.summary.internal;

import static com.google.common.base.Strings.isNullOrEmpty;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Groups;
import weblog.report.internal.Amounts;
import weblog.rows.FetchedRows;

/**
 * The small totals of a log, from one query with five grouping sets.
 *
 * @param agents a description of each user agent that is {@code named}
 */
public record Overview(
    FetchedRows rows,
    History history,
    List<Logged> logged,
    List<FileDay> files,
    List<Origin> origins,
    List<Target> targets,
    List<Named> named,
    Map<String, Agent> agents) {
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
          count(duration_ms) AS with_time, count_if(forwarded_for <> host) AS forwarded,
          count(content_size) AS with_size, count(referrer) AS with_referrer, count(vhost) AS with_vhost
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

  /** A file's lines of one date, and of one offset in minutes from UTC. */
  public record FileDay(
      String filePath,
      LocalDate date,
      Long offset,
      Boolean wanted,
      boolean rejected,
      Span span,
      long withReferrer,
      long withVhost) {
    static long lines(List<FileDay> days, Predicate<FileDay> condition) {
      return Span.of(Lists.where(days, condition), FileDay::span).requests();
    }

    public boolean isWanted() {
      return Boolean.TRUE.equals(wanted);
    }
  }

  /** The requests from one origin of referrers, for one kind of file or for none if it failed. */
  public record Origin(String origin, String servedKind, long requests, Long bytes) {
    public boolean is(String kind) {
      return kind.equals(servedKind);
    }
  }

  /** The requests with one of the most frequent user agents. */
  public record Named(String userAgent, long requests, long errors) {}

  /** The requests with one virtual host and method. */
  public record Target(String vhost, String method, long errors) {}

  /** How often some fields were logged, in the requests of one hour and status. */
  public record Logged(Span span, Long bytes, long withTime, long withSize, long forwarded) {}

  /** Also makes the lines the view {@code dated}. */
  static Overview of(Dataset<Row> dated) {
    dated.createOrReplaceTempView("dated");
    FetchedRows rows = Queries.fetch(dated.sparkSession().sql(QUERY));
    List<Named> all = Records.of(part(rows, "agents"), Named.class);
    List<Named> named = Lists.where(all, one -> !isNullOrEmpty(one.userAgent));
    return new Overview(
        rows,
        new History(Records.of(part(rows, "statuses"), History.Count.class)),
        Records.of(part(rows, "statuses"), Logged.class),
        Records.of(part(rows, "files"), FileDay.class),
        Records.of(part(rows, "origins"), Origin.class),
        Records.of(part(rows, "targets"), Target.class),
        named,
        Agent.ofAll(named.stream().map(Named::userAgent).toList()));
  }

  /** Returns the statuses, agents, origins or targets as the notebook takes them. */
  public Groups groups(String part) {
    return Groups.of(part(rows, part));
  }

  /** Returns the user agents of each crawler, by its name. */
  public Map<String, List<Named>> crawlers() {
    Predicate<Named> crawls = one -> agents.get(one.userAgent).kind().equals("crawler");
    return Lists.groupBy(Lists.where(named, crawls), one -> agents.get(one.userAgent).robot());
  }

  /** A scanner's absolute URL names a host too. Only a file with one on most lines logs them. */
  public List<String> virtualHosts() {
    boolean areLogged =
        Lists.groups(Lists.where(files, FileDay::isWanted), FileDay::filePath).stream()
            .anyMatch(
                its -> 2 * Lists.sum(its, FileDay::withVhost) > FileDay.lines(its, d -> true));
    return targets.stream()
        .map(Target::vhost)
        .filter(name -> areLogged && name != null)
        .distinct()
        .toList();
  }

  /** Counts the errors of connections on which nothing was asked for. */
  public long errorsWithoutRequest() {
    boolean logsMethods = targets.stream().anyMatch(target -> target.method != null);
    return Lists.sum(targets, target -> logsMethods && target.method == null ? target.errors : 0);
  }

  /** Returns the share of the requests that have a size, or null if that is all or none. */
  public Double percentWithSize() {
    long sized = Lists.sum(logged, Logged::withSize);
    double percent = sized == 0 ? 100 : Amounts.percent(sized, history.total().requests());
    return percent < 99.5 ? percent : null;
  }

  public long bytes() {
    return Lists.sum(logged, hour -> hour.bytes == null ? 0 : hour.bytes);
  }

  /** Counts the requests in which {@code forwarded_for} names another host. */
  public long forwarded() {
    return Lists.sum(logged, Logged::forwarded);
  }

  /** Tells whether any request has a time, status, content_size, referrer or duration_ms. */
  public boolean has(String column) {
    return switch (column) {
      case "time" -> history.total().first() != null;
      case "status" -> history.counts().stream().anyMatch(count -> count.status() != null);
      case "content_size" -> Lists.sum(logged, Logged::withSize) > 0;
      case "referrer" -> origins.stream().anyMatch(one -> !isNullOrEmpty(one.origin));
      case "duration_ms" -> Lists.sum(logged, Logged::withTime) > 0;
      default -> throw new IllegalArgumentException("The overview does not count " + column);
    };
  }

  /** Returns the user agents of the site's own calls, and of monitors. */
  public List<Named> routine() {
    return Lists.where(named, one -> Agent.ROUTINE.contains(agents.get(one.userAgent).kind()));
  }

  long visitorsRequests() {
    return history.total().requests() - Lists.sum(routine(), Named::requests);
  }

  /**
   * Tells whether a proxy passes the clients on in {@code forwarded_for}. Any client can send that
   * header too, so it must be on most requests, and in most hours.
   */
  public boolean hasForwardedClients() {
    List<Logged> passedOn = Lists.where(logged, l -> l.forwarded > 0 && l.span.first() != null);
    return 2 * forwarded() > visitorsRequests()
        && 2 * Lists.groupBy(passedOn, l -> l.span.hour()).size() >= history.hours().size();
  }

  /** Tells whether times as logged are on several clocks. A change to summer time is not that. */
  boolean hasMixedOffsets() {
    List<FileDay> dated = Lists.where(files, file -> file.offset != null);
    var offsets = dated.stream().mapToLong(FileDay::offset).summaryStatistics();
    return (!dated.isEmpty() && offsets.getMax() - offsets.getMin() > 60)
        || Lists.groups(dated, FileDay::date).stream().anyMatch(Overview::runTogether);
  }

  private static boolean runTogether(List<FileDay> day) {
    List<Span> inUtc = new ArrayList<>();
    for (List<FileDay> its : Lists.groups(day, FileDay::offset)) {
      Span span = Span.of(its, FileDay::span);
      long offset = its.get(0).offset;
      inUtc.add(new Span(span.first().minusMinutes(offset), span.last().minusMinutes(offset), 0));
    }
    return Span.overlap(inUtc, 10);
  }

  private static FetchedRows part(FetchedRows rows, String name) {
    int place = rows.columns().indexOf("place");
    List<List<Object>> its = Lists.where(rows.rows(), row -> name.equals(row.get(0)));
    return new FetchedRows(
        rows.columns(), Lists.descending(its, row -> -(int) row.get(place)), false);
  }
}
