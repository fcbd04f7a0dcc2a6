package weblog.report.rules.internal;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import weblog.report.internal.Amounts;
import weblog.report.summary.internal.Examined.Suspect;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Overview.Named;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Span;

/** A path that always or often fails, all through the time in which it is asked for. */
final class FailingPaths {
  static final Kind<?> KIND =
      Kind.of("failing-path", 2, FailingPaths::find, FailingPaths::tell)
          .lookingFor("paths that often fail", "status")
          .limitedBy(Map.of("requests", 20, "share", 0.2));

  private static final String FAILURES =
      """
      WITH answers AS (
        -- A form may fail where its page works. A redirect to HTTPS neither fails nor succeeds.
        SELECT *, IF(method IN ('POST', 'PUT', 'PATCH', 'DELETE'), method, 'request') AS verb,
          double(timestamp(moment)) AS second
        FROM chosen WHERE status NOT IN (301, 308)
      ), compared AS (
        SELECT *, count(*) OVER alike AS asked, count_if(status < 400) OVER alike AS served,
          max(IF(status < 400, moment, NULL)) OVER alike AS last_served,
          var_pop(second) OVER alike AS spread
        FROM answers WINDOW alike AS (PARTITION BY site, path, verb)
      ), failures AS (
        SELECT site, path, verb, asked, served, last_served, min(moment) AS first,
          max(moment) AS last, count(*) AS requests, count(DISTINCT host) AS hosts,
          count(DISTINCT date, hour) AS hours, mode(status, true) AS status,
          min(status) < max(status) AS mixed, avg(int(hostile)) > 0.5 AS provoked,
          nvl(percentile_approx(moment, array(0.25, 0.75)), array(NULL, NULL)) AS middle,
          avg(int(is_routine)) >= 0.9 AS routine,
          avg(int(agent_kind = 'browser' AND from_path IS NOT NULL)) AS followed,
          -- Failures that are bunched in time are an outage. These are spread as all requests are.
          hours >= 3 AND var_pop(second) >= 0.25 * spread AS lasting
        FROM compared WHERE status >= 400
        GROUP BY site, path, verb, asked, served, last_served, spread, least(status, 500)
        HAVING requests >= greatest(:requests, :share * asked) AND avg(int(agent_kind = 'crawler')) < 0.9
      )
      SELECT *, IF(last_served < middle[0], last_served, NULL) AS stopped_at FROM failures WHERE CASE
        -- Other sites' software calls too, but from all over, and only now and then.
        WHEN routine THEN lasting AND status NOT IN (444, 499) AND (hosts <= 20 OR NOT :knows_clients)
        -- A robot that calls a program file which is no page gets a 500 too, and no one minds.
        WHEN status >= 500 THEN lasting AND (hosts >= 3 OR hours >= 12 OR NOT :knows_clients)
          AND (served > 0 OR verb <> 'request' OR followed >= 0.5 OR requests >= 0.005 * :all_requests)
          AND NOT provoked
        WHEN (hosts < 10 AND :knows_clients) OR path RLIKE r'%s' THEN false
        WHEN status IN (400, 413, 429) THEN lasting AND 2 * requests >= asked AND followed >= 0.9
        -- Many robots ask once for what never was. Clients that need a file come back for it.
        WHEN status = 404 AND NOT contains(path, '{id}') THEN requests >= 5 * :requests AND (
          (served >= 10 AND lasting AND requests >= 0.005 * :all_requests)
          OR requests >= greatest(0.1 * :all_requests, 5 * hosts))
        END"""
          .formatted(DeadLinks.ASKED_OF_EVERY_SITE);

  /** A path's answers with one 4xx status, or with any 5xx. Half of them fall in the middle. */
  private record Failure(
      Place place,
      Span span,
      String verb,
      int status,
      boolean mixed,
      long asked,
      long hosts,
      boolean routine,
      LocalDateTime stoppedAt,
      long served,
      List<LocalDateTime> middle)
      implements Event.OnPath {
    double percent() {
      return Amounts.percent(requests(), asked);
    }

    @Override
    public List<Scope> scopes() {
      return List.of(
          Scope.ofPath(place, status, new Span(middle.get(0), middle.get(1), requests())));
    }

    /** Paths with the same advice make one finding. */
    @Override
    public String story() {
      if (status >= 500) {
        return " The server's error log should say why.";
      } else if (routine) {
        return " These are the site's own calls, or a monitor's: let them through, or stop them.";
      } else if (status != 404) {
        return " They come from browsers: check the server's limits, and what the page sends.";
      }
      return served > 0
          ? " At other times it is served: check that every server has it, and what the clients ask for."
          : " If it should be there, restore it or redirect it.";
    }
  }

  private static List<Failure> find(Search search) {
    // To save a query: 404s matter here only if they are many, or may be the site's own calls.
    double least = search.limit("requests");
    boolean routine = Lists.sum(search.log.overview().routine(), Named::errors) >= least;
    double many = Math.max(least, routine ? 0 : 0.005 * search.log.total().requests());
    Predicate<Suspect> failing = p -> p.notFound() >= many || p.errors() - p.notFound() >= least;
    List<Failure> found = Event.pathsOrEndpoints(search.among(failing, FAILURES, Failure.class));
    return Lists.ahead(found, failure -> failure.status >= 500);
  }

  private static void tell(Draft draft, List<Failure> alike) {
    Failure worst = alike.get(0);
    long all = Lists.sum(alike, Failure::requests);
    boolean always = worst.requests() == worst.asked;
    boolean stopped = worst.stoppedAt != null;
    draft
        .about(worst.place, worst.span)
        .with("status", worst.status)
        .with("percent", worst.percent())
        .with("all_requests", all)
        .saysIf(stopped, " has not worked since {}", worst.stoppedAt)
        .saysIf(!stopped, always ? " always fails" : " often fails")
        .says(": {requests|" + worst.verb + "}")
        .fromHosts(worst.hosts)
        .says(worst.mixed ? " got a 5xx, most often {status}" : " got a {status}")
        .saysIf(!always && !stopped, ", which is {percent}% of them")
        .says(worst.span.last() == null ? "." : ", the last on {end}.")
        .others(" The same goes for", alike, Failure::requests)
        .saysIf(alike.size() > 1, " Together that is {|failure}.", all)
        .says(worst.story())
        .chartOf(worst.place, "failed", worst.status)
        .paths(
            "What fails",
            alike,
            "status, requests, percent",
            f -> Stream.of(f.status, f.requests(), f.percent()));
  }
}
