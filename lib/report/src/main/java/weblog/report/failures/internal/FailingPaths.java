package weblog.report.failures.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.Timeline;
import weblog.report.internal.Amounts;
import weblog.report.rules.internal.Inquiry;
import weblog.report.rules.internal.Rule;
import weblog.report.rules.internal.Threshold;
import weblog.report.summary.internal.Agent;
import weblog.report.summary.internal.Counts;
import weblog.report.summary.internal.LogSummary;

/** A path that always or often fails, all through the time in which it is asked for. */
public final class FailingPaths implements Rule {
  private static final Threshold REQUESTS = new Threshold("failing-path.requests", 20);
  private static final Threshold SHARE = new Threshold("failing-path.share", 0.2);
  private static final int HOSTS = 3;
  private static final int MANY_HOSTS = 10;
  private static final int HOURS = 3;
  private static final double NEARLY_ALL = 0.9;
  private static final double NOTICEABLE_SHARE = 0.005;

  @Override
  public String topic() {
    return "paths that often fail";
  }

  @Override
  public List<Threshold> thresholds() {
    return List.of(REQUESTS, SHARE);
  }

  @Override
  public List<String> needs() {
    return List.of("status");
  }

  @Override
  public List<Finding> find(Inquiry inquiry) {
    Groups suspects =
        inquiry.log().suspects().where(path -> path.errors() >= inquiry.limit(REQUESTS));
    if (suspects.isEmpty()) {
      return List.of();
    }
    Groups failing = failures(inquiry, suspects).where(failure -> matters(inquiry, failure));
    List<Finding> found = new ArrayList<>();
    for (Groups alike : failing.splitBy(FailingPaths::adviceFor).values()) {
      found.add(tell(inquiry, alike));
      alike.forEach(path -> statusesOf(path).forEach(status -> inquiry.tellFailure(path, status)));
    }
    found.sort(Comparator.comparing(finding -> (int) finding.fact("status") < 500));
    return found;
  }

  /** A form may fail where its page works, so POSTs count apart. All 5xx count together. */
  private static Groups failures(Inquiry inquiry, Groups suspects) {
    Dataset<Row> asked =
        inquiry
            .log()
            .examined()
            .where(Counts.isIn("path", suspects.values("path")))
            .selectExpr("*", "method <=> 'POST' AS post", "double(timestamp(moment)) AS second");
    Dataset<Row> answers =
        Counts.by(
            asked,
            List.of("site", "path", "post", "least(status, 500) AS class"),
            Counts.HOSTS,
            "count(DISTINCT date, hour) AS hours",
            "sort_array(collect_set(status)) AS statuses",
            "mode(status, true) AS status",
            "count_if(" + Agent.ROUTINE + ") AS routine",
            "count_if(agent_kind = 'crawler') AS crawled",
            "count_if(agent_kind = 'browser' AND referrer <> '') AS followed",
            "avg(second) AS mean_second",
            "var_pop(second) AS spread");
    Groups all = Counts.top(answers, 10_000);
    Function<Group, Object> form = g -> List.of(Counts.placeOf(g), g.get("post"));
    Map<Object, Groups> byForm = answered(all).splitBy(form);
    Function<Group, Groups> others = g -> byForm.get(form.apply(g));
    return all.where(g -> g.number("status") >= 400 && g.requests() >= inquiry.limit(REQUESTS))
        .with("asked", g -> others.apply(g).total().requests())
        .with(
            "served", g -> others.apply(g).where(s -> s.number("status") < 400).total().requests())
        .with("percent", g -> Amounts.percent(g.requests(), g.number("asked")))
        .with("lasting", g -> isLasting(g, others.apply(g)));
  }

  /** A redirect to HTTPS is neither a success nor a failure. After a POST, a 302 is a success. */
  private static Groups answered(Groups answers) {
    return answers.where(g -> g.number("status") != 301 && g.number("status") != 308);
  }

  /** Failures that are bunched in time are an outage. These are spread much as all requests are. */
  private static boolean isLasting(Group failed, Groups answers) {
    double mean = weighted(answers, g -> g.number("mean_second"));
    double spread =
        weighted(answers, g -> g.number("spread") + Math.pow(g.number("mean_second") - mean, 2));
    return failed.number("hours") >= HOURS && failed.number("spread") >= 0.25 * spread;
  }

  private static double weighted(Groups groups, ToDoubleFunction<Group> value) {
    double sum = groups.stream().mapToDouble(g -> g.requests() * value.applyAsDouble(g)).sum();
    return sum / groups.total().requests();
  }

  private static boolean matters(Inquiry inquiry, Group failure) {
    int status = (int) failure.get("status");
    if (failure.requests() < inquiry.limit(SHARE) * failure.number("asked")
        || failure.number("crawled") >= NEARLY_ALL * failure.requests()
        || inquiry.wasTold(failure, status)) {
      return false;
    }
    if (isRoutine(failure)) {
      return failsTheSitesOwnCalls(inquiry, failure);
    }
    if (status >= 500) {
      return failsItsUsers(inquiry, failure);
    }
    return switch (status) {
      case 404 -> isMissedByMany(inquiry, failure);
      case 400, 413, 429 -> refusesBrowsers(inquiry, failure);
      default -> false;
    };
  }

  /** A robot that calls a program file which is no page gets a 500 too, and no one minds. */
  private static boolean failsItsUsers(Inquiry inquiry, Group failure) {
    boolean inUse =
        failure.number("served") > 0
            || failure.is("post")
            || 2 * failure.number("followed") >= failure.requests()
            || failure.requests() >= NOTICEABLE_SHARE * inquiry.log().total().requests();
    boolean several = inquiry.hasClients(Counts.of(failure, "hosts"), HOSTS);
    return inUse && failure.is("lasting") && (several || failure.number("hours") >= 12);
  }

  /** Other sites' software calls too, but from all over, and only now and then. */
  private static boolean failsTheSitesOwnCalls(Inquiry inquiry, Group failure) {
    boolean fewCallers = failure.number("hosts") <= 20 || !inquiry.log().knowsClients();
    return failure.is("lasting")
        && fewCallers
        && failure.number("status") != 499
        && failure.number("status") != 444;
  }

  /** Many robots ask once for what never was. Clients that need a file come back for it. */
  private static boolean isMissedByMany(Inquiry inquiry, Group failure) {
    double ofTheLog = (double) failure.requests() / inquiry.log().total().requests();
    boolean exists =
        failure.number("served") >= 10 && failure.is("lasting") && ofTheLog >= NOTICEABLE_SHARE;
    boolean needed = ofTheLog >= 0.1 && failure.requests() >= 5 * failure.number("hosts");
    return (exists || needed)
        && failure.requests() >= 5 * inquiry.limit(REQUESTS)
        && inquiry.hasClients(Counts.of(failure, "hosts"), MANY_HOSTS)
        && !UsualPaths.isAskedOfEverySite(failure.text("path"));
  }

  private static boolean refusesBrowsers(Inquiry inquiry, Group failure) {
    return failure.is("lasting")
        && failure.number("percent") >= 50
        && failure.number("followed") >= NEARLY_ALL * failure.requests()
        && inquiry.hasClients(Counts.of(failure, "hosts"), MANY_HOSTS)
        && !UsualPaths.isAskedOfEverySite(failure.text("path"));
  }

  private static boolean isRoutine(Group failure) {
    return failure.number("routine") >= NEARLY_ALL * failure.requests();
  }

  /** Paths with the same advice make one finding. */
  private static String adviceFor(Group failure) {
    if (failure.number("status") >= 500) {
      return " The server's error log should say why.";
    } else if (isRoutine(failure)) {
      return " These are the site's own calls, or a monitor's: let them through, or stop them.";
    } else if (failure.number("status") != 404) {
      return " They come from browsers: check the server's limits, and what the page sends.";
    }
    return failure.number("served") > 0
        ? " At other times it is served: check that every server has it, and what the clients ask for."
        : " If it should be there, restore it or redirect it.";
  }

  private static List<Integer> statusesOf(Group failure) {
    return ((List<?>) failure.get("statuses")).stream().map(Integer.class::cast).toList();
  }

  private static Finding tell(Inquiry inquiry, Groups alike) {
    Group worst = Counts.head(alike);
    LogSummary log = inquiry.log();
    Finding finding = inquiry.aboutPath("failing-path", worst).covering(worst);
    finding
        .with("status", worst.get("status"))
        .with("percent", worst.get("percent"))
        .says(worst.requests() >= worst.number("asked") ? " always fails" : " often fails")
        .says(worst.is("post") ? ": {requests|POST}" : ": {requests|request}");
    inquiry.fromHosts(finding, Counts.of(worst, "hosts"));
    finding.says(
        statusesOf(worst).size() > 1 ? " got a 5xx, most often {status}" : " got a {status}");
    finding.says(worst.requests() < worst.number("asked") ? ", which is {percent}% of them" : "");
    finding.says(worst.last() == null ? "." : ", the last on {end}.");
    if (alike.size() > 1) {
      inquiry.listOthers(finding.says(" The same goes for"), alike, "requests");
      finding.says(
          ": together {|failure}, {}% of the log.",
          alike.total().requests(),
          Amounts.percent(alike.total().requests(), log.total().requests()));
    }
    Groups history =
        log.overTime(log.examined().where(Counts.sameAs(worst, "site", "path")), "status");
    Groups failed = history.where(period -> statusesOf(worst).contains(period.get("status")));
    return finding
        .with("all_requests", alike.total().requests())
        .says(adviceFor(worst))
        .evidence(
            new Timeline("Requests for it", log.unit())
                .bars("all", history, "requests")
                .bars("failed", failed, "requests"))
        .evidence("What fails", inquiry.pathTable(alike, "status", "requests", "percent"));
  }
}
