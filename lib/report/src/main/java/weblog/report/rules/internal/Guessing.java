package weblog.report.rules.internal;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Span;

/**
 * Password guessing and form spam: clients that send one form again and again, and do little else.
 * A program that uses an API sends many POSTs too, but is not refused, and poses as no browser.
 */
final class Guessing {
  static final Kind<?> KIND =
      Kind.of("guessing", 3, Guessing::find, Guessing::tell)
          .lookingFor("password guessing and form spam", "time")
          .limitedBy(
              Map.of("refused_in_an_hour", 20, "posts_in_an_hour", 50, "posts_of_many_hosts", 200));

  /** What a POST sends is not logged, so only its name can say what a form is for. */
  private static final String LOGIN = "log[-_]?[io]n|sign[-_]?in|passw|j_security|/administrator/";

  private static final String MESSAGE = "sign[-_]?up|register|comment|contact|guestbook|trackback";

  private static final String ATTEMPT =
      """
      (method = 'POST' OR status = 401 OR password IS NOT NULL) AND moment IS NOT NULL
        AND path IS NOT NULL AND NOT is_routine AND agent_kind <> 'packages'""";

  private static final String BUSY =
      """
      SELECT site, path, count(*) AS requests FROM chosen GROUP BY ALL
      HAVING requests >= least(:refused_in_an_hour, :posts_in_an_hour)""";

  private static final String ATTEMPTS =
      """
      WITH hosts AS (
        SELECT host, sum(requests) AS in_all, sum(served) AS served, sum(styles) AS styles,
          sum(robots) AS robots, host IS NULL OR is_proxy(host) AS hidden, is_local(host) AS local
        FROM host_days GROUP BY host
      ), attempts AS (
        SELECT *, method <=> 'POST' AS post, path RLIKE r'(?i)%s|%s|xmlrpc' AS form,
          status IN (401, 403, 406, 429) AS refusal, count(*) OVER (PARTITION BY host) AS tried,
          status IN (404, 405, 410, 444, 499) OR status >= 500 AS astray,
          -- A browser names the page that a form is on.
          post AND agent_kind = 'browser' AND no_referrer AS forged
        FROM chosen LEFT JOIN hosts USING (host)
      )"""
          .formatted(LOGIN, MESSAGE);

  /** Many hosts can share the work, or one can take its time, so that no hour stands out. */
  private static final String PATHS =
      ATTEMPTS
          + """
          , marked AS (
            -- A bare POST is from a host that never loaded a style, and did little else.
            SELECT *, post AND styles = 0 AND tried >= 0.2 * in_all AND NOT hidden AND NOT local
              AND (agent_kind IN ('browser', 'none') OR (form AND agent_kind = 'script')) AS bare
            FROM attempts
          ), paths AS (
            SELECT site, path, form, min(moment) AS first, max(moment) AS last, count(*) AS requests,
              count_if(post) AS posts, count_if(refusal) AS refused, count_if(bare) AS bare,
              count(DISTINCT host) AS hosts, count(DISTINCT password) AS passwords,
              count_if(forged) >= 0.8 * requests AS forged,
              count_if(agent_kind = 'browser' AND referrer IS NULL) >= 0.8 * requests AS unlinked,
              count_if(no_referrer OR from_path = path OR status IN (302, 303)) >= 0.8 * requests AS as_form,
              -- A login that fails gives the same page each time. An API's answer is short, or varies.
              percentile_approx(content_size, 0.1)
                >= greatest(500, 0.9 * percentile_approx(content_size, 0.9)) AS same_page
            FROM marked GROUP BY site, path, form HAVING 2 * count_if(astray) < requests
          ), visitors AS (
            -- To load no style says nothing where the styles are on another server.
            SELECT avg(int(styles > 0)) >= 0.3 AS load_styles FROM hosts
            WHERE served >= 3 AND robots = 0 AND host NOT IN (SELECT nvl(host, '') FROM chosen)
          )
          SELECT *, CASE
            WHEN passwords >= greatest(:posts_of_many_hosts, 5 * hosts) AND :knows_clients THEN true
            -- People load a form's page before they send it.
            WHEN form AND posts >= :posts_of_many_hosts AND (hosts >= 10 OR NOT :knows_clients)
              AND (refused >= 0.8 * requests OR (forged
                AND requests > 0.6 * (SELECT sum(requests) FROM by_path WHERE path = paths.path))) THEN true
            WHEN sum(bare) OVER () < :posts_of_many_hosts OR 4 * bare < :posts_of_many_hosts THEN false
            WHEN 2 * bare < posts THEN false
            WHEN (form AND forged) OR (same_page AND unlinked) THEN true
            ELSE nvl(hosts >= 10 AND load_styles AND (form OR as_form OR same_page), false)
            END AS spread
          FROM paths CROSS JOIN visitors""";

  private static final String HOURS =
      ATTEMPTS
          + """
          , hours AS (
            SELECT site, path, host, nvl(hidden, true) AS hidden, local, date, hour, served, tried,
              min(moment) AS first, max(moment) AS last, count(*) AS requests,
              count(DISTINCT password) AS passwords, avg(int(form AND post)) >= 0.8 AS form,
              avg(int(refusal)) >= 0.8 AS refused, avg(int(forged)) >= 0.8 AS forged,
              avg(int(status = 401 AND referrer IS NULL)) >= 0.8 AS challenged,
              -- What else a client behind a proxy did is not known.
              IF(nvl(hidden, true), 1, tried / in_all) AS of_its_requests
            FROM attempts GROUP BY ALL HAVING count_if(astray) < 0.8 * requests
          )
          SELECT * FROM hours WHERE CASE
            WHEN passwords >= IF(hidden, :posts_in_an_hour, :refused_in_an_hour) THEN true
            -- A guesser may load the form and follow a redirect for each attempt, but no more.
            WHEN refused AND form THEN requests >= :refused_in_an_hour AND of_its_requests >= 0.3
            -- With Basic or NTLM authentication, a user gets a 401 first, and is then served.
            WHEN refused THEN requests >= :refused_in_an_hour AND challenged
              AND NOT hidden AND served <= 0.2 * tried
            WHEN requests < :posts_in_an_hour OR (local AND NOT hidden) THEN false
            WHEN form THEN IF(hidden, forged, of_its_requests >= 0.3)
            ELSE forged AND of_its_requests >= 0.8
              AND requests >= greatest(100, 10 * (1 + timestampdiff(MINUTE, first, last)))
            END""";

  private record Target(
      Place place,
      Span span,
      long posts,
      long refused,
      long bare,
      long hosts,
      long passwords,
      boolean spread) {}

  /** An hour in which one host guessed. It is hidden if it is a proxy, or is not logged. */
  private record Hour(Place place, Span span, String host, boolean hidden) {}

  private record Attack(Place place, Span span, Target target, List<Hour> hours)
      implements Event.OnPath {
    @Override
    public List<Scope> scopes() {
      Scope refusals = Scope.ofPath(place, 403, span.counting(target.refused));
      Stream<Scope> hosts = hours.stream().map(hour -> Scope.ofHost(hour.host, 200, hour.span));
      return Stream.concat(Stream.of(refusals), hosts).toList();
    }

    /** Gives login.php for /login.php, //login.php and /blog/login.php/. */
    @Override
    public String story() {
      return place.path().replaceFirst("/+$", "").replaceFirst("(?s).*/", "");
    }
  }

  private static List<Attack> find(Search search) {
    var all = search.examined.where(ATTEMPT);
    List<Place> places = search.query(all, BUSY, Place.class);
    if (places.isEmpty()) {
      return List.of();
    }
    var attempts = all.where(Queries.isIn("path", Lists.first(places, 200), Place::path));
    List<Hour> hours = search.query(attempts, HOURS, Hour.class);
    return search.query(attempts, PATHS, Target.class).stream()
        .map(t -> new Attack(t.place, t.span, t, Lists.where(hours, h -> h.place.equals(t.place))))
        .filter(attack -> attack.target.spread || !attack.hours.isEmpty())
        .toList();
  }

  private static void tell(Draft draft, List<Attack> spellings) {
    Attack worst = spellings.get(0);
    Target all = worst.target;
    boolean posts = 2 * all.posts > worst.requests();
    boolean passwords = all.passwords >= 10;
    boolean slow = worst.hours.isEmpty() && 2 * all.bare >= all.posts && posts;
    draft
        .about(worst.place, posts ? worst.span.counting(all.posts) : worst.span)
        .withPercent()
        .with("refused", all.refused)
        .says(posts ? " got {requests|POST}" : " got {requests|attempt}")
        .fromHosts(all.hosts)
        .says(", {percent}% of the log.")
        .saysIf(passwords, " Their queries hold {|different password}.", all.passwords)
        .saysIf(all.refused > 0, " It refused {refused} of them.")
        .saysIf(slow, " {} came from hosts that never loaded a style or a script.", all.bare);
    for (Hour hour : Lists.first(worst.hours, 1)) {
      draft
          .with("host", hour.hidden ? null : hour.host)
          .says(hour.hidden ? " At the worst, there were" : " {host} alone sent")
          .says(" {} within {|minute},", hour.span.requests(), hour.span.minutes())
          .says(" on {}.", hour.span.first());
    }
    var its = draft.examined.where(ATTEMPT).where(worst.place.here());
    List<Attack> several = Lists.ifSeveral(spellings);
    draft
        .says(adviceFor(all, passwords, posts))
        .paths("Where it is tried", several, "requests", attack -> Stream.of(attack.requests()))
        .chart("Attempts", "attempts", its);
    if (draft.log.knowsClients()) {
      draft.topTen("Who tried, and the answers", its, "host", "status");
    } else {
      draft.topTen("The answers", its, "status");
    }
  }

  private static String adviceFor(Target all, boolean passwords, boolean posts) {
    Predicate<String> named = name -> all.place.path().matches("(?is).*(" + name + ").*");
    String limit = ": limit the attempts, and check whether any got through.";
    if (passwords || (posts && named.test(LOGIN))) {
      return " That looks like password guessing" + limit;
    } else if (posts && named.test(MESSAGE)) {
      return " That looks like form spam, or an attack on the form" + limit;
    } else if (all.spread || named.test("xmlrpc")) {
      return " That looks like password guessing or form spam" + limit;
    }
    return all.refused >= 0.8 * all.span.requests()
        ? " That is password guessing, or a program with an outdated password: limit the attempts, or mend it."
        : " That is no person at a browser: if it is no program of yours, limit the rate.";
  }
}
