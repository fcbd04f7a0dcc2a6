package weblog.report.failures.internal;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.Rows;
import weblog.report.Timeline;
import weblog.report.rules.internal.Inquiry;
import weblog.report.rules.internal.Rule;
import weblog.report.rules.internal.Threshold;
import weblog.report.summary.internal.Agent;
import weblog.report.summary.internal.Counts;
import weblog.report.summary.internal.LogSummary;

/** A time in which the server failed many clients. Errors that one client provokes are not that. */
public final class ServerErrors implements Rule {
  private static final Threshold REQUESTS = new Threshold("server-errors.requests", 20);
  private static final Threshold TIMES_USUAL = new Threshold("server-errors.times_usual", 5);
  private static final Threshold PEAK_SHARE = new Threshold("server-errors.peak_share", 0.02);
  private static final double ONE_PLACE_SHARE = 0.8;
  private static final int HOSTS = 3;
  private static final int PAUSE_SECONDS = 300;
  private static final int LONGEST_PAUSE_SECONDS = 1800;
  private static final int MOST_BURSTS = 30;

  /** A run of errors: who got them, and on which paths. */
  private record Burst(Group total, Groups hosts, Groups paths, String place, String where) {}

  @Override
  public String topic() {
    return "bursts of server errors";
  }

  @Override
  public List<Threshold> thresholds() {
    return List.of(REQUESTS, TIMES_USUAL, PEAK_SHARE);
  }

  @Override
  public List<String> needs() {
    return List.of("time", "status");
  }

  @Override
  public List<Finding> find(Inquiry inquiry) {
    LogSummary log = inquiry.log();
    Groups all = log.overview().withStatus(500, 599);
    if (all.per(ChronoUnit.HOURS).isEmpty() || badSpells(inquiry, all, 0).isEmpty()) {
      return List.of();
    }
    Dataset<Row> errors =
        log.examined().where("status BETWEEN 500 AND 599").where(inquiry.untoldFailures());
    Groups hourly = Counts.all(Counts.by(errors, List.of("date", "hour")));
    List<Group> spells = badSpells(inquiry, hourly, inquiry.limit(TIMES_USUAL));
    if (spells.isEmpty()) {
      return List.of();
    }
    List<Burst> bursts =
        describe(errors, periodsWithin(inquiry, errors, spells)).stream()
            .filter(burst -> failedMany(inquiry, burst))
            .toList();
    return bursts.stream()
        .collect(Collectors.groupingBy(Burst::place, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(inOnePlace -> tell(inquiry, inOnePlace))
        .toList();
  }

  /** Returns the runs of hours with several times the median hour's share of errors. */
  private static List<Group> badSpells(Inquiry inquiry, Groups errors, double timesUsual) {
    Groups hours = inquiry.log().hours();
    Function<Object, Group> all = hours.lookUp("time");
    Groups failing =
        errors
            .per(ChronoUnit.HOURS)
            .with(
                "share", hour -> (double) hour.requests() / all.apply(hour.get("time")).requests());
    Function<Object, Group> failed = failing.lookUp("time");
    double usual =
        hours.size() < 3
            ? 0
            : hours
                .with("share", h -> (double) failed.apply(h.get("time")).requests() / h.requests())
                .median("share");
    return failing
        .where(hour -> hour.number("share") > timesUsual * usual)
        .runs(
            (before, after) ->
                after.get("time").equals(((LocalDateTime) before.get("time")).plusHours(1)))
        .stream()
        .filter(
            run -> run.stream().anyMatch(hour -> hour.number("share") >= inquiry.limit(PEAK_SHARE)))
        .map(Groups::total)
        .filter(spell -> spell.requests() >= inquiry.limit(REQUESTS))
        .sorted(Comparator.comparing(Group::requests).reversed())
        .limit(100)
        .toList();
  }

  /** Cuts each spell where the errors pause, so that a stray one does not stretch its time. */
  private static List<Group> periodsWithin(
      Inquiry inquiry, Dataset<Row> errors, List<Group> spells) {
    Groups minutes =
        Counts.all(
                Counts.by(
                    numbered(errors, spells), List.of("period", "date", "hour", "minute(moment)")))
            .sorted(Comparator.comparing(Group::first));
    List<Group> periods = new ArrayList<>();
    for (Groups spell : minutes.split("period").values()) {
      double pause =
          Math.min(LONGEST_PAUSE_SECONDS, Math.max(PAUSE_SECONDS, 10 * usualPause(spell)));
      spell
          .runs(
              (before, after) -> ChronoUnit.SECONDS.between(before.last(), after.first()) <= pause)
          .forEach(run -> periods.add(run.total()));
    }
    return periods.stream()
        .filter(period -> period.requests() >= inquiry.limit(REQUESTS))
        .sorted(Comparator.comparing(Group::requests).reversed())
        .limit(MOST_BURSTS)
        .toList();
  }

  /** Returns the median of the seconds from one minute with errors to the next. */
  private static double usualPause(Groups minutes) {
    List<Group> all = minutes.list();
    long[] pauses =
        IntStream.range(1, all.size())
            .mapToLong(i -> ChronoUnit.SECONDS.between(all.get(i - 1).last(), all.get(i).first()))
            .sorted()
            .toArray();
    return pauses.length < 5 ? 0 : pauses[pauses.length / 2];
  }

  /** Keeps the errors within one of some periods, and adds its index as the column "period". */
  private static Dataset<Row> numbered(Dataset<Row> errors, List<Group> periods) {
    Column index = when(lit(false), -1);
    for (int i = 0; i < periods.size(); i++) {
      index = index.when(Counts.during(periods.get(i)), i);
    }
    return errors.withColumn("period", index).where("period IS NOT NULL");
  }

  private static List<Burst> describe(Dataset<Row> errors, List<Group> periods) {
    if (periods.isEmpty()) {
      return List.of();
    }
    Dataset<Row> rows = numbered(errors, periods);
    Map<Object, Groups> hosts =
        Counts.top(
                Counts.by(
                    rows, List.of("period", "host"), "count_if(" + Agent.ROUTINE + ") AS routine"),
                50_000)
            .split("period");
    Map<Object, Groups> paths =
        Counts.top(Counts.by(rows, List.of("period", "site", "path", "status")), 50_000)
            .split("period");
    return IntStream.range(0, periods.size())
        .filter(i -> hosts.containsKey(i) && paths.containsKey(i))
        .mapToObj(i -> locate(periods.get(i), hosts.get(i), paths.get(i)))
        .toList();
  }

  /** The place is the one path, or else the one top folder, that has most of the errors. */
  private static Burst locate(Group total, Groups hosts, Groups paths) {
    double most = ONE_PLACE_SHARE * total.requests();
    Groups path = paths.by("path").top(1);
    if (path.total().requests() >= most) {
      return new Burst(total, hosts, paths, Counts.head(path).text("path"), "on {place}");
    }
    Groups folder = paths.with("folder", g -> topFolder(g.text("path"))).by("folder").top(1);
    if (folder.total().requests() >= most) {
      return new Burst(total, hosts, paths, Counts.head(folder).text("folder"), "under {place}");
    }
    return new Burst(total, hosts, paths, "/", "across the site");
  }

  private static String topFolder(String path) {
    int end = path == null ? -1 : path.indexOf('/', 1);
    return end < 2 ? null : path.substring(0, end + 1);
  }

  /** Where clients cannot be counted, or only a monitor was there, it must have lasted. */
  private static boolean failedMany(Inquiry inquiry, Burst burst) {
    Group busiest = Counts.head(burst.hosts);
    if (!inquiry.log().knowsClients() || 2 * busiest.number("routine") > busiest.requests()) {
      return Counts.minutes(burst.total) > 2;
    }
    long all = burst.hosts.stream().mapToLong(ServerErrors::weight).sum();
    return burst.hosts.size() >= HOSTS
        && all >= 0.75 * inquiry.limit(REQUESTS)
        && all - weight(busiest) >= 0.5 * inquiry.limit(REQUESTS);
  }

  /** What one host got within a minute or two counts as a few tries, however many there were. */
  private static long weight(Group host) {
    return Counts.minutes(host) <= 2 ? Math.min(host.requests(), 3) : host.requests();
  }

  private static Finding tell(Inquiry inquiry, List<Burst> bursts) {
    Burst worst = bursts.get(0);
    LogSummary log = inquiry.log();
    Groups site =
        worst
            .paths
            .by("site")
            .top(1)
            .where(s -> s.requests() >= ONE_PLACE_SHARE * worst.total.requests());
    Finding finding =
        new Finding("server-errors", "place", worst.place)
            .covering(worst.total)
            .with("vhost", site.isEmpty() ? null : Counts.head(site).get("site"))
            .with("status", Counts.head(worst.paths.by("status").top(1)).get("status"))
            .with("all_requests", bursts.stream().mapToLong(burst -> burst.total.requests()).sum())
            .says("The server failed " + worst.where)
            .says(site.isEmpty() || !log.hasSeveralSites() ? "" : " ({vhost})")
            .says(" from {start} to {end}: {requests|request}");
    inquiry.fromHosts(finding, worst.hosts.by("host").size());
    finding.says(" got a 5xx, most often {status}. Its error log for that time should say why.");
    if (bursts.size() > 1) {
      Rows all = new Rows("start", "end", "requests");
      bursts.forEach(b -> all.add(b.total.first(), b.total.last(), b.total.requests()));
      finding
          .says(" It failed like this {|more time}.", bursts.size() - 1)
          .evidence("Each time", all);
    }
    return finding
        .evidence(
            new Timeline("Requests", ChronoUnit.HOURS)
                .bars("all", around(log.hours(), worst.total), "requests")
                .bars("5xx", around(log.overview().withStatus(500, 599), worst.total), "requests"))
        .evidence("What failed", inquiry.pathTable(worst.paths.limit(10), "status", "requests"));
  }

  private static Groups around(Groups hours, Group period) {
    LocalDateTime from = period.first().minusHours(12);
    LocalDateTime until = period.last().plusHours(12);
    return hours.where(
        g -> g.first() != null && !g.last().isBefore(from) && !g.first().isAfter(until));
  }
}
