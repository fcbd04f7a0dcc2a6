package weblog.report.failures.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import weblog.report.Finding;
import weblog.report.internal.Amounts;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Scope;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Span;

/** A path that always or often fails, all through the time in which it is asked for. */
public final class FailingPaths {
  public static final Kind<?> KIND =
      new Kind<>(
          "failing-path",
          2,
          "paths that often fail",
          List.of("status"),
          Map.of("requests", 20, "share", 0.2),
          FailingPaths::find,
          FailingPaths::tell);

  private static final int HOSTS = 3;
  private static final int MANY_HOSTS = 10;
  private static final double NEARLY_ALL = 0.9;
  private static final double NOTICEABLE_SHARE = 0.005;

  private static final String FAILURES =
      """
      WITH answers AS (
        -- A form may fail where its page works. A redirect to HTTPS neither fails nor succeeds.
        SELECT *, method <=> 'POST' AS post, double(timestamp(moment)) AS second
        FROM examined WHERE status NOT IN (301, 308)
      ), compared AS (
        SELECT *, count(*) OVER form AS asked, count_if(status < 400) OVER form AS served,
          var_pop(second) OVER form AS spread
        FROM answers WINDOW form AS (PARTITION BY site, path, post)
      )
      SELECT site, path, post, asked, served, min(moment) AS first, max(moment) AS last,
        count(*) AS requests, count(DISTINCT host) AS hosts, count(DISTINCT date, hour) AS hours,
        mode(status, true) AS status, min(status) < max(status) AS mixed,
        avg(int(agent_kind IN ('own', 'monitor'))) AS routine,
        avg(int(agent_kind = 'browser' AND nvl(referrer, '') <> '')) AS followed,
        -- Failures that are bunched in time are an outage. These are spread as all requests are.
        hours >= 3 AND var_pop(second) >= 0.25 * spread AS lasting
      FROM compared WHERE status >= 400
      GROUP BY site, path, post, asked, served, spread, least(status, 500)
      HAVING requests >= greatest(:requests, :share * asked) AND avg(int(agent_kind = 'crawler')) < 0.9""";

  /**
   * A path's answers with one 4xx status, or with any 5xx.
   *
   * @param routine the share of the site's own calls and of monitors
   * @param followed the share of browsers that followed a link
   */
  private record Failure(
      Place place,
      Span span,
      boolean post,
      int status,
      boolean mixed,
      long asked,
      long served,
      long hosts,
      long hours,
      double routine,
      double followed,
      boolean lasting)
      implements Event.OnPath {
    double percent() {
      return Amounts.percent(requests(), asked);
    }

    @Override
    public List<Scope> scopes() {
      return List.of(Scope.ofPath(place, status, span));
    }

    /** Paths with the same advice make one finding. */
    @Override
    public String story() {
      if (status >= 500) {
        return " The server's error log should say why.";
      } else if (routine >= NEARLY_ALL) {
        return " These are the site's own calls, or a monitor's: let them through, or stop them.";
      } else if (status != 404) {
        return " They come from browsers: check the server's limits, and what the page sends.";
      }
      return served > 0
          ? " At other times it is served: check that every server has it, and what the clients ask for."
          : " If it should be there, restore it or redirect it.";
    }
  }

  private FailingPaths() {}

  private static List<Failure> find(Search search) {
    List<Failure> failures =
        search.among(path -> path.errors() >= search.limit("requests"), FAILURES, Failure.class);
    List<Failure> found = Lists.where(failures, failure -> matters(search, failure));
    return Lists.descending(found, failure -> failure.status >= 500 ? 1 : 0);
  }

  private static boolean matters(Search search, Failure failure) {
    LogSummary log = search.log();
    if (failure.routine >= NEARLY_ALL) {
      // Other sites' software calls too, but from all over, and only now and then.
      boolean fewCallers = failure.hosts <= 20 || !log.knowsClients();
      return failure.lasting && fewCallers && failure.status != 499 && failure.status != 444;
    } else if (failure.status >= 500) {
      return failsItsUsers(log, failure);
    } else if (!log.hasClients(failure.hosts, MANY_HOSTS)
        || UsualPaths.isAskedOfEverySite(failure.place.path())) {
      return false;
    }
    return switch (failure.status) {
      case 404 -> failure.requests() >= 5 * search.limit("requests") && isMissed(log, failure);
      case 400, 413, 429 ->
          failure.lasting && failure.percent() >= 50 && failure.followed >= NEARLY_ALL;
      default -> false;
    };
  }

  /** A robot that calls a program file which is no page gets a 500 too, and no one minds. */
  private static boolean failsItsUsers(LogSummary log, Failure failure) {
    boolean inUse =
        failure.served > 0
            || failure.post
            || failure.followed >= 0.5
            || failure.requests() >= NOTICEABLE_SHARE * log.total().requests();
    return inUse
        && failure.lasting
        && (log.hasClients(failure.hosts, HOSTS) || failure.hours >= 12);
  }

  /** Many robots ask once for what never was. Clients that need a file come back for it. */
  private static boolean isMissed(LogSummary log, Failure failure) {
    double ofTheLog = (double) failure.requests() / log.total().requests();
    boolean exists = failure.served >= 10 && failure.lasting && ofTheLog >= NOTICEABLE_SHARE;
    return exists || (ofTheLog >= 0.1 && failure.requests() >= 5 * failure.hosts);
  }

  private static Finding tell(Wording words, List<Failure> alike) {
    Failure worst = alike.get(0);
    long all = Lists.sum(alike, Failure::requests);
    boolean always = worst.requests() == worst.asked;
    Finding finding =
        words
            .about(worst)
            .with("status", worst.status)
            .with("percent", worst.percent())
            .with("all_requests", all)
            .says(always ? " always fails" : " often fails")
            .says(worst.post ? ": {requests|POST}" : ": {requests|request}");
    words
        .fromHosts(finding, worst.hosts)
        .says(worst.mixed ? " got a 5xx, most often {status}" : " got a {status}")
        .says(always ? "" : ", which is {percent}% of them")
        .says(worst.span.last() == null ? "." : ", the last on {end}.");
    if (alike.size() > 1) {
      words
          .others(finding, " The same goes for", alike, Failure::requests)
          .says(" Together that is {|failure}, {}% of the log.", all, words.percent(all));
    }
    History history = History.of(words.log().examined().where(worst.place.here()));
    History failed =
        history.withStatus(Math.min(worst.status, 500), worst.status < 500 ? worst.status : 599);
    return finding
        .says(worst.story())
        .evidence(words.timeline("Requests for it", history, "failed", failed))
        .evidence(
            "What fails",
            words.paths(
                alike,
                "status, requests, percent",
                f -> Stream.of(f.status, f.requests(), f.percent())));
  }
}
