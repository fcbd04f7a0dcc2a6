package weblog.report.failures.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Scope;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Records;
import weblog.report.summary.internal.Referrers;
import weblog.report.summary.internal.Span;

/** Missing files that the site's own pages ask for or link to. */
public final class DeadLinks {
  public static final Kind<?> KIND =
      new Kind<>(
          "dead-link",
          4,
          "dead links on the site's own pages",
          List.of("status", "referrer"),
          Map.of("requests", 20, "hosts", 5),
          DeadLinks::find,
          DeadLinks::tell);

  /** A link that is on many pages must make up this share of what they lead to. */
  private static final double SITE_WIDE_SHARE = 0.005;

  private static final String BY_REFERRER =
      """
      SELECT site, path, file_kind, status = 404 AS missing, agent_kind = 'crawler' AS crawled,
        IF(status = 404 AND method <=> 'POST', NULL, referrer) AS linked_from,
        min(moment) AS first, max(moment) AS last, count(*) AS requests
      FROM examined WHERE status < 300 OR status IN (304, 404) GROUP BY ALL""";

  /** A visitor, unlike a robot with a made-up referrer, was also served something on that day. */
  private static final String MISSED_BY_VISITORS =
      """
      SELECT site, path, referrer, host
      FROM examined LEFT SEMI JOIN (SELECT host, date FROM host_days WHERE served > 0) USING (host, date)
      WHERE status = 404""";

  private record Answer(
      Place place, Span span, String fileKind, boolean missing, boolean crawled, String linkedFrom)
      implements Event.OnPath {
    /** A robot often gives the missing page itself as its referrer. */
    boolean isLink() {
      return missing
          && !crawled
          && linkedFrom != null
          && !Referrers.pathOf(linkedFrom).equals(place.path());
    }
  }

  /** All 404s of a path, and those of them that the site's own pages led to. */
  private record DeadLink(Place place, Span span, List<Answer> links) implements Event.OnPath {
    @Override
    public List<Scope> scopes() {
      return List.of(Scope.ofPath(place, 404, span));
    }
  }

  private DeadLinks() {}

  private static List<DeadLink> find(Search search) {
    List<Answer> answers =
        search.among(
            path ->
                path.notFound() >= search.limit("requests")
                    && !UsualPaths.isAskedOfEverySite(path.path()),
            BY_REFERRER,
            Answer.class);
    Predicate<Answer> isOwn =
        ownAmong(search.log().referrers(), Lists.where(answers, Answer::isLink));
    List<DeadLink> dead = new ArrayList<>();
    for (List<Answer> its : Lists.groupBy(answers, Answer::place).values()) {
      List<Answer> links = Lists.where(its, answer -> answer.isLink() && isOwn.test(answer));
      if (!links.isEmpty() && isDead(search, its, links)) {
        dead.add(
            new DeadLink(
                its.get(0).place, Span.of(Lists.where(its, Answer::missing), Answer::span), links));
      }
    }
    boolean countable = !dead.isEmpty() && search.log().knowsClients();
    return Lists.descending(
        countable ? followedByVisitors(search, dead) : dead, DeadLink::requests);
  }

  /**
   * Where no styles tell which site is ours, it is one whose pages are served here, or the most
   * frequent one if it loads a script or an image.
   */
  private static Predicate<Answer> ownAmong(Referrers referrers, List<Answer> links) {
    if (referrers.knowsOwnSite()) {
      return link -> referrers.isOwn(link.linkedFrom);
    }
    List<String> pages = referrers.servedHere(links.stream().map(Answer::linkedFrom).toList());
    Set<String> sites = Lists.groupBy(pages, Referrers::siteOf).keySet();
    return link ->
        sites.contains(Referrers.siteOf(link.linkedFrom))
            || (List.of("script", "image").contains(link.fileKind)
                && referrers.isMostFrequent(link.linkedFrom));
  }

  private static boolean isDead(Search search, List<Answer> answers, List<Answer> links) {
    long linked = Lists.sum(links, Answer::requests);
    long served = Lists.sum(answers, answer -> answer.missing ? 0 : answer.requests());
    long missed =
        Lists.sum(answers, answer -> answer.missing && !answer.crawled ? answer.requests() : 0);
    long referred = search.log().referrers().requestsFromSiteOf(links.get(0).linkedFrom);
    return linked >= search.limit("requests")
        && served <= 0.1 * linked
        && 2 * linked >= missed
        && (2 * links.get(0).requests() >= linked || linked >= SITE_WIDE_SHARE * referred);
  }

  private static List<DeadLink> followedByVisitors(Search search, List<DeadLink> dead) {
    Dataset<Row> counted =
        search
            .sql(MISSED_BY_VISITORS)
            .where(Queries.isIn("referrer", linksOf(dead), Answer::linkedFrom))
            .groupBy("site", "path")
            .agg(expr("count(DISTINCT host) AS hosts"))
            .where(col("hosts").geq(search.limit("hosts")));
    Set<Place> followed = new HashSet<>(Records.of(counted, Place.class));
    return Lists.where(dead, link -> followed.contains(link.place));
  }

  private static List<Answer> linksOf(List<DeadLink> dead) {
    return Lists.descending(
        dead.stream().flatMap(link -> link.links.stream()).toList(), Answer::requests);
  }

  private static Finding tell(Wording words, List<DeadLink> dead) {
    Finding finding =
        words
            .about(dead.get(0))
            .with("linked_from", dead.get(0).links.get(0).linkedFrom)
            .with("all_requests", Lists.sum(dead, DeadLink::requests))
            .says(" is missing, yet the site's own pages ask for it, most often {linked_from}:")
            .says(" {requests|request} got a 404.");
    return words
        .others(finding, " The same goes for", dead, DeadLink::requests)
        .says(" Mend the pages, or restore what they ask for.")
        .evidence(
            "What is missing", words.paths(dead, "requests", link -> Stream.of(link.requests())))
        .evidence(
            "The pages that ask",
            words.paths(
                linksOf(dead),
                "linked_from, requests",
                a -> Stream.of(a.linkedFrom, a.requests())));
  }
}
