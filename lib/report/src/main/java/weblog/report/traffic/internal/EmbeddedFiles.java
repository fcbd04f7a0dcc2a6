package weblog.report.traffic.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.internal.Amounts;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Overview.Origin;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Records;
import weblog.report.summary.internal.Referrers;
import weblog.report.summary.internal.Span;

/** Other sites whose pages show this site's images, sound or film, at this site's cost. */
public final class EmbeddedFiles {
  public static final Kind<?> KIND =
      new Kind<>(
          "embedded",
          8,
          "other sites that embed this site's files",
          List.of("referrer", "content_size"),
          Map.of("requests", 50, "share_of_bytes", 0.01),
          EmbeddedFiles::find,
          EmbeddedFiles::tell);

  private static final int HOSTS = 10;
  private static final String BYTES = "nvl(sum(content_size), 0) AS bytes";

  private static final String TAKEN =
      """
      SELECT *, substring_index(referrer, '/', 3) AS origin FROM requests
      WHERE status < 400 AND file_kind IN ('image', 'media')""";

  private record Site(String origin, Span span, long bytes, long hosts) {}

  private record Page(String origin, String referrer, String path, long requests, long bytes) {}

  private record Embedder(String name, Site site, List<Page> pages) implements Event {}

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
    Dataset<Row> taken = search.sql(TAKEN).where(Queries.isIn("origin", origins, Origin::origin));
    List<Page> pages =
        Records.top(
            Queries.count(taken, List.of("origin", "referrer", "path"), BYTES), 1000, Page.class);
    List<String> ownPages = referrers.servedHere(pages.stream().map(Page::referrer).toList());
    List<Embedder> found = new ArrayList<>();
    for (Site site :
        Records.of(
            Queries.count(taken, List.of("origin"), BYTES, "count(DISTINCT host) AS hosts"),
            Site.class)) {
      List<Page> its = Lists.where(pages, page -> page.origin.equals(site.origin));
      // A site whose pages are served here is this site, under another name.
      boolean namesPages =
          its.stream().anyMatch(page -> !Referrers.pathOf(page.referrer).equals("/"));
      if (search.log().hasClients(site.hosts, HOSTS)
          && (namesPages || referrers.knowsOwnSite())
          && its.stream().noneMatch(page -> ownPages.contains(page.referrer))) {
        found.add(new Embedder(Referrers.siteOf(site.origin), site, its));
      }
    }
    return Lists.descending(found, embedder -> embedder.site.bytes);
  }

  private static boolean mayEmbed(Search search, List<Origin> site) {
    List<Origin> taken =
        Lists.where(site, o -> "image".equals(o.servedKind()) || "media".equals(o.servedKind()));
    long bytes = Lists.sum(taken, one -> one.bytes() == null ? 0 : one.bytes());
    String origin = site.get(0).origin();
    return Lists.sum(taken, Origin::requests)
            >= Math.max(search.limit("requests"), 0.8 * Lists.sum(site, Origin::requests))
        && bytes >= search.limit("share_of_bytes") * search.log().overview().bytes()
        && origin.startsWith("http")
        && !Referrers.isPortal(origin)
        && !search.log().referrers().isRelated(origin);
  }

  private static Finding tell(Wording words, List<Embedder> sites) {
    long bytes = Lists.sum(sites, one -> one.site.bytes);
    int others = Lists.groupBy(sites, Embedder::name).size() - 1;
    Finding finding =
        words
            .about("site", sites.get(0).name, Span.of(sites, one -> one.site.span))
            .with("bytes", bytes)
            .with("percent", Amounts.percent(bytes, words.log().overview().bytes()))
            .says("Pages on {site}");
    if (others > 0) {
      finding.says(" and on {|other site}", others);
    }
    List<Page> pages =
        Lists.descending(
            sites.stream().flatMap(one -> one.pages.stream()).toList(), Page::requests);
    return finding
        .says(" embed files of this site: {requests|request} took " + Amounts.size(bytes))
        .says(
            ", {percent}% of all bytes sent. If you do not want that, refuse requests with that referrer.")
        .evidence(
            "The sites",
            Wording.table(
                sites,
                "site, requests, bytes",
                s -> Stream.of(s.name, s.site.span.requests(), s.site.bytes)))
        .evidence(
            "What they embed",
            Wording.table(
                Lists.first(pages, 10),
                "linked_from, path, requests, bytes",
                p -> Stream.of(p.referrer, p.path, p.requests, p.bytes)));
  }
}
