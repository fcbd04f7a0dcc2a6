package weblog.report.traffic.internal;

import static org.apache.spark.sql.functions.col;
import static weblog.report.summary.internal.Counts.placeOf;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ArrayUtils;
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
import weblog.report.summary.internal.Counts;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Networks;

/**
 * Password guessing and form spam: a client that sends one form again and again, and does little
 * else. A program that uses an API sends many POSTs too, but is not refused, and needs no login
 * page.
 */
public final class Guessing implements Rule {
  private static final Threshold REFUSED = new Threshold("guessing.refused_in_an_hour", 20);
  private static final Threshold POSTS = new Threshold("guessing.posts_in_an_hour", 50);
  private static final Threshold SPREAD = new Threshold("guessing.posts_of_many_hosts", 200);
  private static final double MOST = 0.8;

  /** A guesser may load the form and follow a redirect for each attempt, but no more. */
  private static final double LITTLE_ELSE = 0.3;

  /** What is sent is not logged, so only the name says that a path takes passwords or messages. */
  private static final Pattern FORM =
      Pattern.compile(
          "(?i)log[-_]?[io]n|sign[-_]?(in|up)|passw|xmlrpc|j_security|register|comment|contact"
              + "|guestbook|trackback|/administrator/");

  private static final String[] MEASURES = {
    "count_if(method = 'POST') AS posts",
    "count_if(status IN (401, 403, 406, 429)) AS refused",
    "count_if(status = 401 AND referrer IS NULL) AS unauthorized",
    "count_if(status IN (404, 405, 410, 444, 499) OR status >= 500) AS misdirected",
    // A browser names the page that a form is on.
    "count_if(method = 'POST' AND agent_kind = 'browser' AND referrer IS NULL) AS forged"
  };

  @Override
  public String topic() {
    return "password guessing and form spam";
  }

  @Override
  public List<Threshold> thresholds() {
    return List.of(REFUSED, POSTS, SPREAD);
  }

  @Override
  public List<String> needs() {
    return List.of("time");
  }

  @Override
  public List<Finding> find(Inquiry inquiry) {
    LogSummary log = inquiry.log();
    double least = Math.min(inquiry.limit(REFUSED), inquiry.limit(POSTS));
    long posts = log.overview().targets().lookUp("method").apply("POST").requests();
    if (posts + log.overview().withStatus(401, 401).total().requests() < least) {
      return List.of();
    }
    Dataset<Row> attempts =
        log.examined()
            .where("(method = 'POST' OR status = 401) AND path IS NOT NULL AND moment IS NOT NULL")
            .where("agent_kind NOT IN ('own', 'monitor', 'packages')");
    Dataset<Row> byPath =
        Counts.by(attempts, List.of("site", "path"), ArrayUtils.add(MEASURES, Counts.HOSTS));
    Groups paths =
        Counts.top(byPath.where(col("requests").geq(least)), 200)
            .where(path -> 2 * path.number("misdirected") < path.requests());
    if (paths.isEmpty()) {
      return List.of();
    }
    Map<Object, Groups> bursts =
        bursts(inquiry, attempts.where(Counts.isIn("path", paths.values("path"))), least)
            .splitBy(Counts::placeOf);
    bursts.values().forEach(hours -> hours.forEach(hour -> inquiry.tellHost(hour.text("host"))));
    Groups attacked =
        paths.where(path -> bursts.containsKey(placeOf(path)) || isSpread(inquiry, path));
    return attacked.splitBy(path -> formOf(path.text("path"))).values().stream()
        .map(
            spellings ->
                tell(inquiry, attempts, spellings, bursts.get(placeOf(Counts.head(spellings)))))
        .toList();
  }

  /** Gives login.php for /login.php, //login.php and /blog/login.php/. */
  private static String formOf(String path) {
    return path.replaceFirst("/+$", "").replaceFirst("(?s).*/", "");
  }

  /** Returns the hours in which one host guessed on one path, the fullest first. */
  private static Groups bursts(Inquiry inquiry, Dataset<Row> attempts, double least) {
    Dataset<Row> hourly =
        Counts.by(attempts, List.of("site", "path", "host", "date", "hour"), MEASURES);
    Groups busy = Counts.top(hourly.where(col("requests").geq(least)), 5000);
    if (busy.isEmpty()) {
      return busy;
    }
    Function<Object, Group> tried = busy.lookUp("host");
    Map<Object, Groups> hosts = inquiry.log().clients().totalsOf(busy.values("host")).split("host");
    return busy.with("tried", hour -> tried.apply(hour.get("host")).requests())
        .where(hour -> isGuessing(inquiry, hour, hosts.get(hour.get("host"))));
  }

  /** Takes the host's totals, which are null if it is not logged. */
  private static boolean isGuessing(Inquiry inquiry, Group hour, Groups host) {
    if (mostly(hour, "misdirected")) {
      return false;
    }
    if (host == null || inquiry.log().proxies().include(hour.text("host"))) {
      return isGuessingBehindProxy(inquiry, hour);
    }
    double shareOfItsRequests = hour.number("tried") / host.total().requests();
    if (mostly(hour, "refused")) {
      // With Basic or NTLM authentication, a user's requests get a 401 first, and are then served.
      boolean neverLetIn =
          mostly(hour, "unauthorized") && Counts.sum(host, "served") <= 0.2 * hour.number("tried");
      boolean guessing = isForm(hour) ? shareOfItsRequests >= LITTLE_ELSE : neverLetIn;
      return guessing && hour.requests() >= inquiry.limit(REFUSED);
    }
    if (hour.requests() < inquiry.limit(POSTS) || Networks.isLocal(hour.text("host"))) {
      return false;
    }
    return isForm(hour)
        ? shareOfItsRequests >= LITTLE_ELSE
        : shareOfItsRequests >= MOST && isFlood(inquiry, hour);
  }

  /** What else the client did is not known, so the attempts must speak for themselves. */
  private static boolean isGuessingBehindProxy(Inquiry inquiry, Group hour) {
    if (mostly(hour, "refused")) {
      return isForm(hour) && hour.requests() >= inquiry.limit(REFUSED);
    }
    return hour.requests() >= inquiry.limit(POSTS)
        && (isForm(hour) ? isForged(inquiry, hour) : isFlood(inquiry, hour));
  }

  private static boolean isForm(Group attempts) {
    return FORM.matcher(attempts.text("path")).find() && mostly(attempts, "posts");
  }

  /** At least 100 forged POSTs, and ten in a minute. */
  private static boolean isFlood(Inquiry inquiry, Group hour) {
    return isForged(inquiry, hour) && hour.requests() >= Math.max(100, 10 * Counts.minutes(hour));
  }

  /** Many hosts can share the work, so that none of them stands out. */
  private static boolean isSpread(Inquiry inquiry, Group path) {
    return FORM.matcher(path.text("path")).find()
        && path.number("posts") >= inquiry.limit(SPREAD)
        && inquiry.hasClients(Counts.of(path, "hosts"), 10)
        && (mostly(path, "refused")
            || (isForged(inquiry, path)
                && 0.6 * askedInAll(inquiry.log(), path) < path.requests()));
  }

  /** People load a form's page before they send it. */
  private static long askedInAll(LogSummary log, Group path) {
    return Counts.all(log.byPath().where(Counts.sameAs(path, "path")).select("requests"))
        .total()
        .requests();
  }

  /** A missing referrer says something only in a log where others have one. */
  private static boolean isForged(Inquiry inquiry, Group attempts) {
    return inquiry.log().has("referrer") && mostly(attempts, "forged");
  }

  private static boolean mostly(Group attempts, String measure) {
    return attempts.number(measure) >= MOST * attempts.requests();
  }

  /** Takes the hours of the hosts that stand out, or null if none does. */
  private static Finding tell(
      Inquiry inquiry, Dataset<Row> attempts, Groups spellings, Groups bursts) {
    LogSummary log = inquiry.log();
    Group path = Counts.head(spellings);
    boolean posts = 2 * path.number("posts") > path.requests();
    boolean form = FORM.matcher(path.text("path")).find();
    Finding finding =
        inquiry
            .aboutPath("guessing", path)
            .covering(path.first(), path.last(), posts ? Counts.of(path, "posts") : path.requests())
            .says(posts ? " got {requests|POST}" : " answered {requests|request}");
    inquiry.fromHosts(finding, Counts.of(path, "hosts"));
    finding
        .with("percent", Amounts.percent(finding.requests(), log.total().requests()))
        .with("refused", Counts.of(path, "refused"))
        .says(posts ? ", {percent}% of the log." : " with a 401.")
        .says(posts && path.number("refused") > 0 ? " It refused {refused} of them." : "");
    if (bursts != null) {
      sayWorst(inquiry, finding, Counts.head(bursts));
    }
    if (form) {
      finding.says(
          " That looks like password guessing or form spam: limit the attempts or close it,");
      finding.says(" and check whether any got through.");
    } else if (mostly(path, "refused")) {
      finding.says(
          " That is password guessing, or a program with an outdated password: limit the attempts, or mend it.");
    } else {
      finding.says(
          " That is no person at a browser: if it is no program of yours, limit the rate.");
    }
    Dataset<Row> its = attempts.where(Counts.sameAs(path, "site", "path"));
    if (spellings.size() > 1) {
      finding.evidence("Where it is tried", inquiry.pathTable(spellings, "requests"));
    }
    return finding
        .evidence(
            new Timeline("Attempts", log.unit()).bars("attempts", log.overTime(its), "requests"))
        .evidence(
            log.knowsClients() ? "Who tried, and the answers" : "The answers",
            log.knowsClients()
                ? Counts.topTen(its, "host", "status")
                : Counts.topTen(its, "status"));
  }

  private static void sayWorst(Inquiry inquiry, Finding finding, Group hour) {
    String host = hour.text("host");
    if (host == null || inquiry.log().proxies().include(host)) {
      finding.says(" At the worst, {} came", hour.requests());
    } else {
      finding.with("host", host).says(" {host} alone sent {}", hour.requests());
    }
    finding.says(" within {|minute}, on {}.", Counts.minutes(hour), hour.first());
  }
}
