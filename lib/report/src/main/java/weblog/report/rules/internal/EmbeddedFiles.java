package weblog.report.rules.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.internal.Amounts;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Overview.Origin;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Referrers;
import weblog.report.summary.internal.Span;

/** Other sites whose pages show this site's images, sound or film, at this site's cost. */
final class EmbeddedFiles {
  static final Kind<?> KIND =
      Kind.of(
              "embedded",
              8,
              "files that other sites embed",
              EmbeddedFiles::find,
              EmbeddedFiles::tell)
          .needing("referrer", "content_size")
          .limitedBy(Map.of("requests", 50, "share_of_bytes", 0.01));

  private static final String PAGES =
      """
      SELECT origin, referrer, path, count(*) AS requests, sum(content_size) AS bytes
      FROM chosen GROUP BY ALL""";

  private static final String SITES =
      """
      SELECT origin, min(moment) AS first, max(moment) AS last, count(*) AS requests,
        nvl(sum(content_size), 0) AS bytes
      FROM chosen GROUP BY origin HAVING count(DISTINCT host) >= 10 OR NOT :knows_clients""";

  private record Site(String origin, Span span, long bytes) {}

  private record Page(String origin, String referrer, String path, long requests, Long bytes) {}

  private record Embedder(String name, Span span, long bytes, List<Page> pages) implements Event {}

  private EmbeddedFiles() {}

  private static List<Embedder> find(Search search) {
    Referrers referrers = search.log().referrers();
    List<Origin> origins =
        referrers.sites().stream()
            .filter(site -> mayEmbed(search, site))
            .flatMap(List::stream)
            .toList();
    if (origins.isEmpty()) {
      return List.of();
    }
    Dataset<Row> taken =
        search
            .log()
            .requests()
            .selectExpr("*", "substring_index(referrer, '/', 3) AS origin")
            .where("status < 400 AND file_kind IN ('image', 'media')")
            .where(Queries.isIn("origin", origins, Origin::origin));
    List<Page> pages = Lists.first(search.query(taken, PAGES, Page.class), 1000);
    List<String> ownPages = referrers.servedHere(pages.stream().map(Page::referrer).toList());
    List<Embedder> found = new ArrayList<>();
    for (Site site : search.query(taken, SITES, Site.class)) {
      List<Page> its = Lists.where(pages, page -> page.origin.equals(site.origin));
      // A site whose pages are served here is this site, under another name.
      boolean alias = its.stream().anyMatch(page -> ownPages.contains(page.referrer));
      boolean namesPages = its.stream().anyMatch(p -> !Referrers.pathOf(p.referrer).equals("/"));
      if (!alias && (namesPages || referrers.knowsOwnSite())) {
        found.add(new Embedder(Referrers.siteOf(site.origin), site.span, site.bytes, its));
      }
    }
    return Lists.descending(found, Embedder::bytes);
  }

  private static boolean mayEmbed(Search search, List<Origin> site) {
    List<Origin> taken = Lists.where(site, origin -> origin.is("image") || origin.is("media"));
    double least = Math.max(search.limit("requests"), 0.8 * Lists.sum(site, Origin::requests));
    long bytes = Lists.sum(taken, one -> one.bytes() == null ? 0 : one.bytes());
    String origin = site.get(0).origin();
    return Lists.sum(taken, Origin::requests) >= least
        && bytes >= search.limit("share_of_bytes") * search.log().overview().bytes()
        && origin.startsWith("http")
        && !Referrers.isPortal(origin)
        && !search.log().referrers().isRelated(origin);
  }

  private static void tell(Draft draft, List<Embedder> sites) {
    long bytes = Lists.sum(sites, Embedder::bytes);
    int others = Lists.groups(sites, Embedder::name).size() - 1;
    List<Page> pages = sites.stream().flatMap(site -> site.pages.stream()).toList();
    draft
        .about("site", sites.get(0).name, Span.of(sites, Embedder::span))
        .says("Pages on {site}")
        .saysIf(others > 0, " and on {|other site}", others)
        .says(" embed files of this site: {requests|request} took " + Amounts.size(bytes) + ",")
        .shareOfBytes(bytes)
        .says(". If you do not want that, refuse requests with that referrer.")
        .table(
            "The sites",
            sites,
            "site, requests, bytes",
            s -> Stream.of(s.name, s.span.requests(), s.bytes))
        .table(
            "What they embed",
            Lists.descending(pages, Page::requests),
            "linked_from, path, requests, bytes",
            p -> Stream.of(p.referrer, p.path, p.requests, p.bytes));
  }
}
