package weblog.report.rules.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.when;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import weblog.report.summary.internal.Examined.Suspect;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Referrers;
import weblog.report.summary.internal.Span;

/** Missing files that the site's own pages ask for or link to. */
final class DeadLinks {
  static final Kind<?> KIND =
      Kind.of("dead-link", 4, DeadLinks::find, DeadLinks::tell)
          .lookingFor("dead links on the site's own pages", "status", "referrer")
          .limitedBy(Map.of("requests", 20, "hosts", 5));

  /** Browsers and robots ask for these whether a site has them or not, and fake a referrer. */
  static final String ASKED_OF_EVERY_SITE =
      "(?i)(favicon[^/]*|apple-touch-icon[^/]*|browserconfig\\.xml|crossdomain\\.xml|\\.map"
          + "|/(robots|ads|app-ads|humans|security|llms)\\.txt|/sitemap[^/]*|/wpad\\.dat"
          + "|autodiscover\\.xml|apple-app-site-association)$|/\\.well-known/"
          + "|wp-login|xmlrpc|wp-admin|wlwmanifest|phpmyadmin|/administrator|/admin\\.php"
          + "|/\\.(env|git)|trackback|boaform";

  /** A robot often gives the missing page itself as its referrer. */
  private static final String FOLLOWED =
      "status = 404 AND agent_kind <> 'crawler' AND NOT method <=> 'POST' AND from_path <> path";

  private static final String LINKS =
      """
      SELECT path, file_kind, referrer, count(*) AS requests FROM chosen
      WHERE %s AND path NOT RLIKE r'%s' GROUP BY ALL"""
          .formatted(FOLLOWED, ASKED_OF_EVERY_SITE);

  private static final String DEAD =
      """
      WITH answers AS (
        SELECT *, status = 404 AS missing
        FROM chosen LEFT JOIN (SELECT host, date, served FROM host_days) USING (host, date)
        WHERE status < 300 OR status IN (304, 404)
      )
      SELECT site, path, 404 AS status, min(IF(missing, moment, NULL)) AS first,
        max(IF(missing, moment, NULL)) AS last, count_if(missing) AS requests,
        count(link) AS linked, mode(link, true) AS linked_from
      FROM answers GROUP BY site, path
      HAVING linked >= greatest(:requests, 10 * count_if(NOT missing))
        -- Most who missed it followed a link. A line that has no field for that says nothing.
        AND 2 * linked >= count_if(missing AND agent_kind <> 'crawler'
          AND (referrer IS NOT NULL OR (no_referrer AND file_kind NOT IN ('script', 'image'))))
        -- A visitor, unlike a robot with a made-up referrer, was also served something that day.
        AND (count(DISTINCT IF(link IS NOT NULL AND served > 0, host, NULL)) >= :hosts
          OR NOT :knows_clients)""";

  private record Link(String path, String fileKind, String referrer, long requests) {}

  private record DeadLink(Place place, Span span, int status, String linkedFrom)
      implements Event.OnPath {}

  private static List<DeadLink> find(Search search) {
    Predicate<Suspect> missed = path -> path.notFound() >= search.limit("requests");
    List<Link> own = ownAmong(search.log.referrers(), search.among(missed, LINKS, Link.class));
    List<List<Link>> used = Lists.where(Lists.groups(own, Link::path), its -> areUsed(search, its));
    if (used.isEmpty()) {
      return List.of();
    }
    Column isOwn = expr(FOLLOWED).and(Queries.isIn("referrer", own, Link::referrer));
    var asked = search.examined.where(Queries.isIn("path", used, links -> links.get(0).path));
    return search.query(
        asked.withColumn("link", when(isOwn, col("referrer"))), DEAD, DeadLink.class);
  }

  /**
   * Links that are spread over many pages must make up a share of what the site's pages lead to.
   */
  private static boolean areUsed(Search search, List<Link> links) {
    long linked = Lists.sum(links, Link::requests);
    long referred = search.log.referrers().requestsFromSiteOf(links.get(0).referrer);
    return linked >= search.limit("requests")
        && (2 * links.get(0).requests >= linked || linked >= 0.005 * referred);
  }

  /**
   * Where no styles tell which site is ours, it is one whose pages are served here, or the most
   * frequent one if it loads a script or an image.
   */
  private static List<Link> ownAmong(Referrers referrers, List<Link> links) {
    if (referrers.knowsOwnSite()) {
      return Lists.where(links, link -> referrers.isOwn(link.referrer));
    }
    List<String> pages = referrers.servedHere(links.stream().map(Link::referrer).toList());
    List<String> sites = pages.stream().map(Referrers::siteOf).distinct().toList();
    Predicate<Link> loads = link -> List.of("script", "image").contains(link.fileKind);
    Predicate<Link> isNear = link -> sites.contains(Referrers.siteOf(link.referrer));
    return Lists.where(links, isNear.or(loads.and(l -> referrers.isMostFrequent(l.referrer))));
  }

  private static void tell(Draft draft, List<DeadLink> dead) {
    DeadLink worst = dead.get(0);
    Column theirs = Queries.anyOf(dead, link -> link.place.here());
    draft
        .about(worst.place, worst.span)
        .with("linked_from", worst.linkedFrom)
        .with("all_requests", Lists.sum(dead, DeadLink::requests))
        .says(" is missing, yet the site's own pages ask for it, such as {linked_from}:")
        .says(" {requests|request} got a 404.")
        .others(" The same goes for", dead, DeadLink::requests)
        .says(" Mend the pages, or restore what they ask for.")
        .paths("What is missing", dead, "requests", link -> Stream.of(link.requests()))
        .topPaths(
            "The pages that ask",
            draft.examined.where(FOLLOWED).where(theirs),
            "referrer AS linked_from");
  }
}
