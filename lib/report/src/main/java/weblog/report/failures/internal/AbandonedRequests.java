package weblog.report.failures.internal;

import static org.apache.spark.sql.functions.lit;

import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.Timeline;
import weblog.report.rules.internal.Inquiry;
import weblog.report.rules.internal.Rule;
import weblog.report.rules.internal.Threshold;
import weblog.report.summary.internal.Counts;
import weblog.report.summary.internal.LogSummary;

/** A time in which clients gave up waiting for a path, which nginx logs as status 499. */
public final class AbandonedRequests implements Rule {
  private static final Threshold REQUESTS = new Threshold("abandoned.requests", 20);
  private static final Threshold SHARE = new Threshold("abandoned.share", 0.3);
  private static final int HOSTS = 3;
  private static final int MINUTES = 10;
  private static final int PAUSE_HOURS = 2;

  /** A client that leaves within this time did not wait. It went on to the next page. */
  private static final double PATIENCE_MS = 1000;

  /** These stay open until the client leaves. */
  private static final Pattern STREAM =
      Pattern.compile("(?i)poll|stream|socket|subscribe|signalr|/(events?|sse|ws|watch|sync)\\b");

  @Override
  public String topic() {
    return "clients that give up";
  }

  @Override
  public List<Threshold> thresholds() {
    return List.of(REQUESTS, SHARE);
  }

  @Override
  public List<String> needs() {
    return List.of("time", "status");
  }

  @Override
  public List<Finding> find(Inquiry inquiry) {
    LogSummary log = inquiry.log();
    Groups suspects =
        log.suspects()
            .where(path -> path.number("abandoned") >= inquiry.limit(REQUESTS))
            .where(path -> !STREAM.matcher(path.text("path")).find());
    if (suspects.isEmpty()) {
      return List.of();
    }
    Dataset<Row> asked =
        log.examined()
            .where(Counts.isIn("path", suspects.values("path")))
            .where("moment IS NOT NULL");
    Groups hours =
        Counts.all(
            Counts.by(asked, List.of("site", "path", "date", "hour", "status <=> 499 AS left")));
    Column inSpells = lit(false);
    for (Groups history : Counts.splitBy(hours, "site", "path")) {
      Column place = Counts.sameAs(Counts.head(history), "site", "path");
      inSpells =
          inSpells.or(
              worstSpell(inquiry, history).map(Counts::during).orElse(lit(false)).and(place));
    }
    Groups spells =
        Counts.top(
                Counts.by(
                    asked.where(inSpells).where("status = 499"),
                    List.of("site", "path"),
                    Counts.HOSTS,
                    "percentile_approx(duration_ms, 0.5) AS waited_ms"),
                100)
            .where(spell -> inquiry.hasClients(Counts.of(spell, "hosts"), HOSTS))
            .where(
                spell ->
                    spell.get("waited_ms") == null || spell.number("waited_ms") >= PATIENCE_MS);
    return spells.isEmpty() ? List.of() : List.of(tell(inquiry, spells, hours));
  }

  private static Optional<Group> worstSpell(Inquiry inquiry, Groups history) {
    Function<Object, Group> all = history.per(ChronoUnit.HOURS).lookUp("time");
    return history
        .where(hour -> hour.is("left"))
        .per(ChronoUnit.HOURS)
        .where(
            hour ->
                hour.requests() >= inquiry.limit(SHARE) * all.apply(hour.get("time")).requests())
        .runs(
            (before, after) -> ChronoUnit.HOURS.between(before.last(), after.first()) < PAUSE_HOURS)
        .stream()
        .map(Groups::total)
        .filter(
            spell ->
                spell.requests() >= inquiry.limit(REQUESTS) && Counts.minutes(spell) >= MINUTES)
        .max(Comparator.comparing(Group::requests));
  }

  private static Finding tell(Inquiry inquiry, Groups spells, Groups hours) {
    Group worst = Counts.head(spells);
    Finding finding = inquiry.aboutPath("abandoned", worst).covering(worst).with("status", 499);
    finding.says(" did not answer in time from {start} to {end}: {requests|request}");
    inquiry.fromHosts(finding, Counts.of(worst, "hosts"));
    finding.says(" ended with a 499, as the client gave up");
    if (worst.get("waited_ms") != null) {
      finding.says(", usually after {|second}", worst.number("waited_ms") / 1000);
    }
    finding.says(".").with("all_requests", spells.total().requests());
    if (spells.size() > 1) {
      inquiry.listOthers(finding.says(" Clients also gave up on"), spells, "requests");
      finding.says(".");
    }
    Groups its = Counts.atPlaceOf(worst, hours);
    return finding
        .says(" Find out what the application was waiting for.")
        .evidence(
            new Timeline("Requests for it", inquiry.log().unit())
                .bars("all", its, "requests")
                .bars("499", its.where(hour -> hour.is("left")), "requests"))
        .evidence("Where clients gave up", inquiry.pathTable(spells, "requests", "first", "last"));
  }
}
