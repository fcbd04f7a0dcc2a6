package weblog.report.rules.internal;

import static org.apache.spark.sql.functions.expr;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.internal.Amounts;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Overview.Origin;
import weblog.report.summary.internal.Referrers;
import weblog.report.summary.internal.Span;

/** Other sites whose pages show this site's images, sound or film, at this site's cost. */
final class EmbeddedFiles {
  static final Kind<?> KIND =
      Kind.of("embedded", 8, EmbeddedFiles::find, EmbeddedFiles::tell)
          .lookingFor("other sites that embed this site's files", "referrer", "content_size")
          .limitedBy(Map.of("requests", 50, "share_of_bytes", 0.01));

  private static final String SITES =
      """
      SELECT substring_index(referrer, '/', 3) AS origin, min(moment) AS first, max(moment) AS last,
        count(*) AS requests, nvl(sum(content_size), 0) AS bytes,
        slice(sort_array(collect_set(referrer)), 1, 1000) AS pages
      FROM chosen GROUP BY origin HAVING count(DISTINCT host) >= 10 OR NOT :knows_clients""";

  private record Site(String origin, Span span, long bytes, List<String> pages) implements Event {
    String name() {
      return Referrers.siteOf(origin);
    }
  }

  private static List<Site> find(Search search) {
    Referrers referrers = search.log.referrers();
    List<List<Origin>> suspects = Lists.where(referrers.sites(), site -> mayEmbed(search, site));
    if (suspects.isEmpty()) {
      return List.of();
    }
    List<String> origins = suspects.stream().flatMap(List::stream).map(Origin::origin).toList();
    // A site whose pages are served here is this site, under another name.
    Predicate<String> namesPage = page -> !Referrers.pathOf(page).equals("/");
    return Lists.descending(
            search.query(takenBy(origins, search.log), SITES, Site.class), Site::bytes)
        .stream()
        .filter(site -> referrers.knowsOwnSite() || site.pages.stream().anyMatch(namesPage))
        .filter(site -> referrers.servedHere(site.pages).isEmpty())
        .toList();
  }

  private static Dataset<Row> takenBy(List<String> origins, LogSummary log) {
    return log.requests()
        .where("status < 400 AND file_kind IN ('image', 'media')")
        .where(expr("substring_index(referrer, '/', 3)").isInCollection(origins));
  }

  private static boolean mayEmbed(Search search, List<Origin> site) {
    List<Origin> taken = Lists.where(site, origin -> origin.is("image") || origin.is("media"));
    double least = Math.max(search.limit("requests"), 0.8 * Lists.sum(site, Origin::requests));
    long bytes = Lists.sum(taken, one -> one.bytes() == null ? 0 : one.bytes());
    String origin = site.get(0).origin();
    return Lists.sum(taken, Origin::requests) >= least
        && bytes >= search.limit("share_of_bytes") * search.log.overview().bytes()
        && origin.startsWith("http")
        && !Referrers.isPortal(origin)
        && !search.log.referrers().isRelated(origin);
  }

  private static void tell(Draft draft, List<Site> sites) {
    long bytes = Lists.sum(sites, Site::bytes);
    int others = Lists.groups(sites, Site::name).size() - 1;
    var taken = takenBy(sites.stream().map(Site::origin).toList(), draft.log);
    draft
        .about("site", sites.get(0).name(), Span.of(sites, Site::span))
        .says("Pages on {site}")
        .saysIf(others > 0, " and on {|other site}", others)
        .says(" embed files of this site: {requests|request} took " + Amounts.size(bytes) + ",")
        .shareOfBytes(bytes)
        .says(". If you do not want that, refuse requests with that referrer.")
        .table(
            "The sites",
            sites,
            "site, requests, bytes",
            s -> Stream.of(s.name(), s.span.requests(), s.bytes))
        .topTenWithBytes("What they embed", taken, "referrer AS linked_from", "path");
  }
}
