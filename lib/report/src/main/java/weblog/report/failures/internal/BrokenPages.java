package weblog.report.failures.internal;

import static org.apache.spark.sql.functions.col;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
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
import weblog.report.summary.internal.Counts;
import weblog.report.summary.internal.LogSummary;

/**
 * A path that was served, and then gave nothing but 404. A dead link that never worked is not this,
 * and neither is a path that answers now one way and now the other.
 */
public final class BrokenPages implements Rule {
  private static final Threshold SERVED_BEFORE = new Threshold("broken-page.served_before", 10);
  private static final Threshold REQUESTS = new Threshold("broken-page.requests", 10);
  private static final Threshold HOSTS = new Threshold("broken-page.hosts", 3);
  private static final double STRAY_404_SHARE = 0.1;
  private static final int MOST_OUTAGES = 5;
  private static final int REDIRECTS_TO_MEND = 3;
  private static final int MINUTES_TOGETHER = 10;
  private static final int MOST_FINDINGS = 12;

  @Override
  public String topic() {
    return "pages that broke";
  }

  @Override
  public List<Threshold> thresholds() {
    return List.of(SERVED_BEFORE, REQUESTS, HOSTS);
  }

  @Override
  public List<String> needs() {
    return List.of("time", "status");
  }

  @Override
  public List<Finding> find(Inquiry inquiry) {
    Groups suspects =
        inquiry
            .log()
            .suspects()
            .where(path -> path.number("not_found") >= inquiry.limit(REQUESTS))
            .where(path -> path.number("served") >= inquiry.limit(SERVED_BEFORE));
    if (suspects.isEmpty()) {
      return List.of();
    }
    Groups runs = runsOf404(inquiry, suspects);
    Set<Group> worstOfEachPath = new HashSet<>();
    for (Groups ofOnePath : Counts.splitBy(runs, "site", "path")) {
      outagesAmong(inquiry, ofOnePath).stream()
          .max(Comparator.comparing(BrokenPages::isOpen).thenComparing(Group::requests))
          .ifPresent(worstOfEachPath::add);
    }
    Groups outages = runs.where(worstOfEachPath::contains);
    outages.forEach(outage -> inquiry.tellFailure(outage, 404));
    return together(outages).stream()
        .limit(MOST_FINDINGS)
        .map(broke -> tell(inquiry, broke))
        .sorted(Comparator.comparing(finding -> finding.fact("mended") != null))
        .toList();
  }

  /** The 404s of one run all have the same number of served requests before them. */
  private static Groups runsOf404(Inquiry inquiry, Groups suspects) {
    String path = "OVER (PARTITION BY site, path)";
    String sofar =
        "OVER (PARTITION BY site, path ORDER BY moment, missing ROWS UNBOUNDED PRECEDING)";
    Dataset<Row> missing =
        inquiry
            .log()
            .examined()
            .where(Counts.isIn("path", suspects.values("path")))
            .where("moment IS NOT NULL AND (status BETWEEN 200 AND 299 OR status IN (304, 404))")
            .selectExpr("site", "path", "host", "moment", "agent_kind", "status = 404 AS missing")
            .selectExpr(
                "*",
                "count_if(NOT missing) " + sofar + " AS served_before",
                "max(IF(missing, NULL, moment)) " + sofar + " AS last_served",
                "count_if(NOT missing) " + path + " AS all_served",
                "count_if(missing) " + path + " AS all_missing")
            .where("missing");
    Dataset<Row> runs =
        Counts.by(
            missing,
            List.of("site", "path", "served_before", "last_served", "all_served", "all_missing"),
            Counts.HOSTS,
            "count(DISTINCT IF(agent_kind = 'crawler', NULL, host)) AS visitors");
    return Counts.top(runs.where(col("requests").geq(inquiry.limit(REQUESTS))), 5000);
  }

  private static Groups outagesAmong(Inquiry inquiry, Groups runs) {
    Group path = Counts.head(runs);
    double strays = path.number("all_missing") - runs.total().requests();
    if (runs.size() > MOST_OUTAGES || strays > STRAY_404_SHARE * path.number("all_served")) {
      return runs.limit(0);
    }
    return runs.where(run -> run.number("served_before") >= inquiry.limit(SERVED_BEFORE))
        .where(run -> inquiry.hasClients(Counts.of(run, "visitors"), inquiry.limit(HOSTS)));
  }

  private static boolean isOpen(Group outage) {
    return outage.get("served_before").equals(outage.get("all_served"));
  }

  /** Puts each outage with the largest one that may have begun at the same time. */
  private static List<Groups> together(Groups outages) {
    List<Groups> events = new ArrayList<>();
    Groups left = outages;
    while (!left.isEmpty()) {
      Group largest = Counts.head(left);
      Predicate<Group> alike =
          other ->
              isOpen(other) == isOpen(largest)
                  && beganBy(other, largest)
                  && beganBy(largest, other);
      events.add(left.where(alike));
      left = left.where(alike.negate());
    }
    return events;
  }

  /** A path broke at some time between its last good answer and its first 404. */
  private static boolean beganBy(Group outage, Group other) {
    LocalDateTime earliest = (LocalDateTime) outage.get("last_served");
    return earliest == null || !earliest.isAfter(other.first().plusMinutes(MINUTES_TOGETHER));
  }

  private static Finding tell(Inquiry inquiry, Groups broke) {
    Group outage = Counts.head(broke);
    LogSummary log = inquiry.log();
    Dataset<Row> its = log.examined().where(Counts.sameAs(outage, "site", "path"));
    Groups history =
        log.overTime(its.withColumn("later", col("moment").gt(outage.last())), "status", "later");
    LocalDateTime mended = mendedAt(outage, history);
    Rows links =
        Counts.topTen(
            its.where(Counts.during(outage)).where("status = 404 AND referrer <> ''"),
            "referrer AS linked_from");

    Finding finding = inquiry.aboutPath("broken-page", outage).covering(outage);
    inquiry.fromHosts(
        finding.says(" broke on {start}: {requests|request}"), Counts.of(outage, "hosts"));
    finding
        .with("linked_from", links.rows().isEmpty() ? null : links.rows().get(0).get(0))
        .with("mended", mended)
        .says(" got a 404.")
        .says(
            mended == null
                ? " It was still broken on {end}: restore it, or redirect it."
                : " It was mended by {mended}: find out what changed, so that it stays so.")
        .says(links.rows().isEmpty() ? "" : " The most used link to it is on {linked_from}.");
    if (broke.size() > 1) {
      inquiry.listOthers(finding.says(" With it broke"), broke, "requests");
      finding
          .says(".")
          .evidence("What broke", inquiry.pathTable(broke, "requests", "first", "last"));
    }
    return finding
        .evidence(
            new Timeline("Requests for it", log.unit())
                .bars("all", history, "requests")
                .bars("404", history.where(period -> period.number("status") == 404), "requests"))
        .evidence("Pages that link to it", links);
  }

  /** It is mended when it is served again, or when a few redirects follow its last 404. */
  private static LocalDateTime mendedAt(Group outage, Groups history) {
    Groups later = history.where(period -> period.is("later") && period.number("status") < 400);
    boolean mended = !isOpen(outage) || later.total().requests() >= REDIRECTS_TO_MEND;
    if (!mended) {
      return null;
    }
    return later.isEmpty() ? outage.last() : later.total().first();
  }
}
