package weblog.report.traffic.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Scope;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Networks;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Records;
import weblog.report.summary.internal.Span;

/**
 * Password guessing and form spam: a client that sends one form again and again, and does little
 * else. A program that uses an API sends many POSTs too, but is not refused, and needs no login
 * page.
 */
public final class Guessing {
  public static final Kind<?> KIND =
      new Kind<>(
          "guessing",
          3,
          "password guessing and form spam",
          List.of("time"),
          Map.of("refused_in_an_hour", 20, "posts_in_an_hour", 50, "posts_of_many_hosts", 200),
          Guessing::find,
          Guessing::tell);

  private static final double MOST = 0.8;

  /** A guesser may load the form and follow a redirect for each attempt, but no more. */
  private static final double LITTLE_ELSE = 0.3;

  /** What is sent is not logged, so only the name says that a path takes passwords or messages. */
  private static final Pattern FORM =
      Pattern.compile(
          "(?i)log[-_]?[io]n|sign[-_]?(in|up)|passw|xmlrpc|j_security|register|comment|contact"
              + "|guestbook|trackback|/administrator/");

  private static final String ATTEMPT =
      """
      (method = 'POST' OR status = 401) AND path IS NOT NULL AND moment IS NOT NULL
        AND agent_kind NOT IN ('own', 'monitor', 'packages')""";

  private static final String MEASURES =
      """
      site, path, min(moment) AS first, max(moment) AS last, count(*) AS requests,
      count_if(method = 'POST') AS posts, count_if(status IN (401, 403, 406, 429)) AS refused,
      count_if(status = 401 AND referrer IS NULL) AS unauthorized,
      count_if(status IN (404, 405, 410, 444, 499) OR status >= 500) AS misdirected,
      -- A browser names the page that a form is on.
      count_if(method = 'POST' AND agent_kind = 'browser' AND referrer IS NULL) AS forged""";

  private static final String BY_PATH =
      """
      SELECT %s, count(DISTINCT host) AS hosts FROM examined WHERE %s GROUP BY site, path
      HAVING requests >= least(:refused_in_an_hour, :posts_in_an_hour) AND 2 * misdirected < requests"""
          .formatted(MEASURES, ATTEMPT);

  private static final String BUSY_HOURS =
      """
      WITH hours AS (
        SELECT host, %s FROM examined WHERE %s GROUP BY site, path, host, date, hour
        HAVING requests >= least(:refused_in_an_hour, :posts_in_an_hour) AND misdirected < 0.8 * requests
      ), hosts AS (
        SELECT host, sum(requests) AS in_all, sum(served) AS served FROM host_days GROUP BY host
      )
      SELECT *, sum(requests) OVER (PARTITION BY host) AS tried FROM hours LEFT JOIN hosts USING (host)"""
          .formatted(MEASURES, ATTEMPT);

  private record Attempts(
      Place place, Span span, long posts, long refused, long unauthorized, long forged) {
    boolean mostly(long some) {
      return some >= MOST * span.requests();
    }

    boolean isNamedAsForm() {
      return FORM.matcher(place.path()).find();
    }
  }

  private record Target(Attempts attempts, long hosts) {}

  /**
   * One host's attempts on a path in one hour, beside those of all its busy hours and all it did.
   */
  private record Hour(Attempts attempts, String host, long tried, Long inAll, Long served) {}

  /** A path under attack, with the hours of the hosts that stand out, the fullest first. */
  private record Attack(Place place, Span span, Target target, List<Hour> hours)
      implements Event.OnPath {
    @Override
    public List<Scope> scopes() {
      Stream<Scope> hosts =
          hours.stream().map(hour -> Scope.ofHost(hour.host, 200, hour.attempts.span));
      return Stream.concat(
              Stream.of(Scope.ofPath(place, 400, span.counting(target.attempts.refused))), hosts)
          .toList();
    }

    /** Gives login.php for /login.php, //login.php and /blog/login.php/. */
    @Override
    public String story() {
      return place.path().replaceFirst("/+$", "").replaceFirst("(?s).*/", "");
    }
  }

  private Guessing() {}

  private static List<Attack> find(Search search) {
    LogSummary log = search.log();
    long posts =
        Lists.sum(log.overview().targets(), t -> "POST".equals(t.method()) ? t.requests() : 0);
    if (posts + log.history().withStatus(401, 401).total().requests() == 0) {
      return List.of();
    }
    List<Target> targets = Records.top(search.sql(BY_PATH), 200, Target.class);
    List<Hour> hours =
        targets.isEmpty() ? List.of() : Records.top(search.sql(BUSY_HOURS), 5000, Hour.class);
    List<Attack> attacks = new ArrayList<>();
    for (Target target : targets) {
      Place place = target.attempts.place;
      List<Hour> bursts =
          Lists.where(hours, hour -> hour.attempts.place.equals(place) && isGuessing(search, hour));
      if (!bursts.isEmpty() || isSpread(search, target)) {
        attacks.add(new Attack(place, target.attempts.span, target, bursts));
      }
    }
    return attacks;
  }

  private static boolean isGuessing(Search search, Hour hour) {
    Attempts tries = hour.attempts;
    boolean form = tries.isNamedAsForm() && tries.mostly(tries.posts);
    // What else a client behind a proxy did is not known, so its attempts must speak for
    // themselves.
    boolean unknown = hour.host == null || search.log().proxies().include(hour.host);
    double ofItsRequests = unknown ? 1 : (double) hour.tried / hour.inAll;
    if (tries.mostly(tries.refused)) {
      // With Basic or NTLM authentication, a user's requests get a 401 first, and are then served.
      boolean neverLetIn =
          !unknown && tries.mostly(tries.unauthorized) && hour.served <= 0.2 * hour.tried;
      return tries.span.requests() >= search.limit("refused_in_an_hour")
          && (form ? ofItsRequests >= LITTLE_ELSE : neverLetIn);
    }
    if (tries.span.requests() < search.limit("posts_in_an_hour")
        || (!unknown && Networks.isLocal(hour.host))) {
      return false;
    } else if (form) {
      return unknown ? isForged(search, tries) : ofItsRequests >= LITTLE_ELSE;
    }
    boolean flood = tries.span.requests() >= Math.max(100, 10 * tries.span.minutes());
    return flood && ofItsRequests >= MOST && isForged(search, tries);
  }

  /** Many hosts can share the work, so that none of them stands out. People load a form first. */
  private static boolean isSpread(Search search, Target target) {
    Attempts tries = target.attempts;
    Dataset<Row> asked = search.log().requests().where(tries.place.here());
    return tries.isNamedAsForm()
        && tries.posts >= search.limit("posts_of_many_hosts")
        && search.log().hasClients(target.hosts, 10)
        && (tries.mostly(tries.refused)
            || (isForged(search, tries) && 0.6 * asked.count() < tries.span.requests()));
  }

  /** A missing referrer says something only in a log where others have one. */
  private static boolean isForged(Search search, Attempts tries) {
    return tries.mostly(tries.forged) && search.log().overview().has("referrer");
  }

  private static Finding tell(Wording words, List<Attack> spellings) {
    LogSummary log = words.log();
    Attack worst = spellings.get(0);
    Attempts tries = worst.target.attempts;
    boolean posts = 2 * tries.posts > worst.requests();
    long count = posts ? tries.posts : worst.requests();
    Finding finding =
        words
            .about(worst)
            .covering(worst.span.first(), worst.span.last(), count)
            .with("percent", words.percent(count))
            .with("refused", tries.refused)
            .says(posts ? " got {requests|POST}" : " answered {requests|request}");
    words
        .fromHosts(finding, worst.target.hosts)
        .says(posts ? ", {percent}% of the log." : " with a 401.")
        .says(posts && tries.refused > 0 ? " It refused {refused} of them." : "");
    if (!worst.hours.isEmpty()) {
      Hour hour = worst.hours.get(0);
      Span span = hour.attempts.span;
      if (hour.host == null || log.proxies().include(hour.host)) {
        finding.says(" At the worst, {} came", span.requests());
      } else {
        finding.with("host", hour.host).says(" {host} alone sent {}", span.requests());
      }
      finding.says(" within {|minute}, on {}.", span.minutes(), span.first());
    }
    if (tries.isNamedAsForm()) {
      finding.says(
          " That looks like password guessing or form spam: limit the attempts or close it, and check whether any got through.");
    } else if (tries.mostly(tries.refused)) {
      finding.says(
          " That is password guessing, or a program with an outdated password: limit the attempts, or mend it.");
    } else {
      finding.says(
          " That is no person at a browser: if it is no program of yours, limit the rate.");
    }
    if (spellings.size() > 1) {
      finding.evidence(
          "Where it is tried", words.paths(spellings, "requests", a -> Stream.of(a.requests())));
    }
    Dataset<Row> its = log.examined().where(ATTEMPT).where(worst.place.here());
    finding.evidence(words.timeline("Attempts", "attempts", History.of(its)));
    return log.knowsClients()
        ? finding.evidence("Who tried, and the answers", Queries.topTen(its, "host", "status"))
        : finding.evidence("The answers", Queries.topTen(its, "status"));
  }
}
