package weblog.report.failures.internal;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.Timeline;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Scope;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.Agent;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Records;
import weblog.report.summary.internal.Span;

/** A time in which the server failed many clients. Errors that one client provokes are not that. */
public final class ServerErrors {
  public static final Kind<?> KIND =
      new Kind<>(
          "server-errors",
          5,
          "bursts of server errors",
          List.of("time", "status"),
          Map.of("requests", 20, "times_usual", 5, "peak_share", 0.02),
          ServerErrors::find,
          ServerErrors::tell);

  private static final double ONE_PLACE_SHARE = 0.8;
  private static final int HOSTS = 3;
  private static final int PAUSE_SECONDS = 300;
  private static final int LONGEST_PAUSE_SECONDS = 1800;
  private static final int MOST_BURSTS = 30;

  /** The errors in one of some periods: of a minute, of a host, or of a path with one status. */
  private record Minute(int period, Span span) {}

  private record Victim(int period, String host, Span span, long routine) {
    /** What one host got within a minute or two counts as a few tries, however many there were. */
    long weight() {
      return span.minutes() <= 2 ? Math.min(span.requests(), 3) : span.requests();
    }
  }

  private record Failed(int period, Place place, int status, Span span) implements Event.OnPath {}

  private record Burst(Span span, List<Victim> hosts, List<Failed> paths) implements Event {
    /** Returns the site, path or folder that has most of the errors, or null. */
    String most(Function<Place, String> part) {
      var sums = Lists.sumBy(paths, failed -> part.apply(failed.place), Failed::requests);
      boolean most = !sums.isEmpty() && sums.get(0).getValue() >= ONE_PLACE_SHARE * span.requests();
      return most ? sums.get(0).getKey() : null;
    }

    @Override
    public String story() {
      return Stream.of(most(Place::path), most(Place::topFolder), "/")
          .filter(Objects::nonNull)
          .findFirst()
          .orElseThrow();
    }

    @Override
    public List<Scope> scopes() {
      return List.of(Scope.ofHost(null, 500, span));
    }
  }

  private ServerErrors() {}

  private static List<Burst> find(Search search) {
    LogSummary log = search.log();
    if (badSpells(search, log.history().withStatus(500, 599), 0).isEmpty()) {
      return List.of();
    }
    // What fails all the time would hide a burst, or stretch it.
    List<Scope> steady =
        search.eventsOf(FailingPaths.KIND).stream()
            .flatMap(event -> event.scopes().stream())
            .toList();
    Column isSteady =
        Queries.anyOf(Lists.where(steady, s -> s.status() == 500), s -> s.place().here());
    Dataset<Row> errors =
        log.examined().where("status BETWEEN 500 AND 599").where(isSteady.equalTo(false));
    List<Span> spells = badSpells(search, History.of(errors), search.limit("times_usual"));
    List<Span> periods = spells.isEmpty() ? spells : cutAtPauses(search, numbered(errors, spells));
    if (periods.isEmpty()) {
      return List.of();
    }
    Dataset<Row> rows = numbered(errors, periods);
    String routine = "count_if(" + Agent.ROUTINE + ") AS routine";
    List<Victim> hosts =
        Records.top(Queries.count(rows, List.of("period", "host"), routine), 50_000, Victim.class);
    List<Failed> paths =
        Records.top(
            Queries.count(rows, List.of("period", "site", "path", "status")), 50_000, Failed.class);
    return IntStream.range(0, periods.size())
        .mapToObj(
            i ->
                new Burst(
                    periods.get(i),
                    Lists.where(hosts, h -> h.period == i),
                    Lists.where(paths, p -> p.period == i)))
        .filter(
            burst -> !burst.hosts.isEmpty() && !burst.paths.isEmpty() && failedMany(search, burst))
        .toList();
  }

  /** Returns the runs of hours with several times the median hour's share of errors. */
  private static List<Span> badSpells(Search search, History errors, double timesUsual) {
    Map<LocalDateTime, Long> all = search.log().history().perHour();
    Map<LocalDateTime, Long> failed = errors.perHour();
    ToDoubleFunction<LocalDateTime> share =
        hour -> (double) failed.getOrDefault(hour, 0L) / all.get(hour);
    double usual = all.size() < 3 ? 0 : Lists.median(all.keySet(), share);
    List<Span> bad =
        Lists.where(errors.hours(), hour -> share.applyAsDouble(hour.hour()) > timesUsual * usual);
    List<List<Span>> runs =
        Lists.runs(bad, (before, after) -> after.hour().equals(before.hour().plusHours(1)));
    Predicate<Span> isPeak = hour -> share.applyAsDouble(hour.hour()) >= search.limit("peak_share");
    return largest(search, Lists.where(runs, run -> run.stream().anyMatch(isPeak)), 100);
  }

  /** Cuts each spell where the errors pause, so that a stray one does not stretch its time. */
  private static List<Span> cutAtPauses(Search search, Dataset<Row> errors) {
    Dataset<Row> counted =
        Queries.count(errors, List.of("period", "date", "hour", "minute(moment)"));
    List<List<Span>> periods = new ArrayList<>();
    for (List<Minute> spell :
        Lists.groupBy(Records.of(counted, Minute.class), Minute::period).values()) {
      List<Span> minutes =
          spell.stream().map(Minute::span).sorted(Comparator.comparing(Span::first)).toList();
      List<Integer> steps = IntStream.range(1, minutes.size()).boxed().toList();
      double usual =
          steps.size() < 5
              ? 0
              : Lists.median(steps, i -> minutes.get(i - 1).secondsUntil(minutes.get(i)));
      double pause = Math.min(LONGEST_PAUSE_SECONDS, Math.max(PAUSE_SECONDS, 10 * usual));
      periods.addAll(Lists.runs(minutes, (before, after) -> before.secondsUntil(after) <= pause));
    }
    return largest(search, periods, MOST_BURSTS);
  }

  private static List<Span> largest(Search search, List<List<Span>> runs, int count) {
    return runs.stream()
        .map(run -> Span.of(run, part -> part))
        .filter(span -> span.requests() >= search.limit("requests"))
        .sorted(Comparator.comparing(Span::requests).reversed().thenComparing(Span::first))
        .limit(count)
        .toList();
  }

  /** Keeps the errors within one of some periods, and adds its index as the column "period". */
  private static Dataset<Row> numbered(Dataset<Row> errors, List<Span> periods) {
    Column index = when(lit(false), -1);
    for (int i = 0; i < periods.size(); i++) {
      index = index.when(periods.get(i).during(), i);
    }
    return errors.withColumn("period", index).where("period IS NOT NULL");
  }

  /** Where clients cannot be counted, or only a monitor was there, it must have lasted. */
  private static boolean failedMany(Search search, Burst burst) {
    Victim busiest = burst.hosts.get(0);
    if (!search.log().knowsClients() || 2 * busiest.routine > busiest.span.requests()) {
      return burst.span.minutes() > 2;
    }
    long all = Lists.sum(burst.hosts, Victim::weight);
    return burst.hosts.size() >= HOSTS
        && all >= 0.75 * search.limit("requests")
        && all - busiest.weight() >= 0.5 * search.limit("requests");
  }

  private static Finding tell(Wording words, List<Burst> bursts) {
    Burst worst = bursts.get(0);
    String where = worst.story().equals("/") ? "across the site" : "under {place}";
    Finding finding =
        words
            .about("place", worst.story(), worst.span)
            .with("vhost", worst.most(Place::site))
            .with(
                "status",
                Lists.sumBy(worst.paths, Failed::status, Failed::requests).get(0).getKey())
            .with("all_requests", Lists.sum(bursts, burst -> burst.span.requests()))
            .says("The server failed " + (worst.most(Place::path) == null ? where : "on {place}"))
            .says(
                worst.most(Place::site) != null && words.log().hasSeveralSites()
                    ? " ({vhost})"
                    : "")
            .says(" from {start} to {end}: {requests|request}");
    words
        .fromHosts(finding, Lists.where(worst.hosts, victim -> victim.host != null).size())
        .says(" got a 5xx, most often {status}. Its error log for that time should say why.");
    if (bursts.size() > 1) {
      finding
          .says(" It failed like this {|more time}.", bursts.size() - 1)
          .evidence(
              "Each time",
              Wording.table(
                  bursts,
                  "start, end, requests",
                  b -> Stream.of(b.span.first(), b.span.last(), b.span.requests())));
    }
    History around =
        words
            .log()
            .history()
            .between(worst.span.first().minusHours(12), worst.span.last().plusHours(12));
    return finding
        .evidence(
            new Timeline("Requests", ChronoUnit.HOURS)
                .bars("all", around.perHour())
                .bars("5xx", around.withStatus(500, 599).perHour()))
        .evidence(
            "What failed",
            words.paths(
                Lists.first(worst.paths, 10),
                "status, requests",
                p -> Stream.of(p.status, p.requests())));
  }
}
