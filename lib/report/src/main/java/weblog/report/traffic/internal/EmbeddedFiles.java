package weblog.report.traffic.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.internal.Amounts;
import weblog.report.rules.internal.Inquiry;
import weblog.report.rules.internal.Rule;
import weblog.report.rules.internal.Threshold;
import weblog.report.summary.internal.Counts;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Referrers;

/** Other sites whose pages show this site's images, sound or film, at this site's cost. */
public final class EmbeddedFiles implements Rule {
  private static final Threshold REQUESTS = new Threshold("embedded.requests", 50);
  private static final Threshold SHARE = new Threshold("embedded.share_of_bytes", 0.01);
  private static final List<String> KINDS = List.of("image", "media");
  private static final int HOSTS = 10;

  @Override
  public String topic() {
    return "other sites that embed this site's files";
  }

  @Override
  public List<Threshold> thresholds() {
    return List.of(REQUESTS, SHARE);
  }

  @Override
  public List<String> needs() {
    return List.of("referrer", "content_size");
  }

  @Override
  public List<Finding> find(Inquiry inquiry) {
    LogSummary log = inquiry.log();
    Referrers referrers = log.referrers();
    List<Object> origins = new ArrayList<>();
    for (Groups site : referrers.sites().split("site").values()) {
      if (mayEmbed(inquiry, site)) {
        origins.addAll(site.values("origin"));
      }
    }
    if (origins.isEmpty()) {
      return List.of();
    }
    Dataset<Row> taken =
        log.requests()
            .selectExpr("*", "substring_index(referrer, '/', 3) AS origin")
            .where("status < 400")
            .where(Counts.isIn("file_kind", KINDS).and(Counts.isIn("origin", origins)));
    Groups pages =
        Counts.top(Counts.by(taken, List.of("origin", "referrer", "path"), Counts.BYTES), 1000);
    Set<String> ownPages =
        referrers.servedHere(pages.stream().map(page -> page.text("referrer")).toList());
    Groups sites =
        Counts.all(Counts.by(taken, List.of("origin"), Counts.BYTES, Counts.HOSTS))
            .where(site -> inquiry.hasClients(Counts.of(site, "hosts"), HOSTS))
            .where(
                site ->
                    isForeign(
                        referrers,
                        pages.where(p -> p.get("origin").equals(site.get("origin"))),
                        ownPages))
            .with("site", site -> Referrers.siteOf(site.text("origin")))
            .sorted(Comparator.comparingDouble(site -> -site.number("bytes")));
    List<Object> told = sites.values("origin");
    return sites.isEmpty()
        ? List.of()
        : List.of(tell(log, sites, pages.where(page -> told.contains(page.get("origin")))));
  }

  private static boolean mayEmbed(Inquiry inquiry, Groups site) {
    Group taken =
        site.where(g -> g.get("served_kind") != null && KINDS.contains(g.text("served_kind")))
            .total();
    String origin = Counts.head(site).text("origin");
    return taken.requests() >= Math.max(inquiry.limit(REQUESTS), 0.8 * site.total().requests())
        && taken.number("bytes") >= inquiry.limit(SHARE) * inquiry.log().total().number("bytes")
        && origin.startsWith("http")
        && !Referrers.isPortal(origin)
        && !inquiry.log().referrers().isRelated(origin);
  }

  /** A site whose pages are served here is this site, under another name. */
  private static boolean isForeign(Referrers referrers, Groups pages, Set<String> ownPages) {
    boolean namesPages =
        pages.stream().anyMatch(page -> !Referrers.pathOf(page.text("referrer")).equals("/"));
    return (namesPages || referrers.knowsOwnSite())
        && pages.stream().noneMatch(page -> ownPages.contains(page.text("referrer")));
  }

  private static Finding tell(LogSummary log, Groups sites, Groups pages) {
    Group worst = Counts.head(sites);
    Group all = sites.total();
    int others = sites.by("site").size() - 1;
    Finding finding =
        new Finding("embedded", "site", worst.text("site"))
            .covering(all)
            .with("bytes", all.get("bytes"))
            .with("percent", Amounts.percent(all.number("bytes"), log.total().number("bytes")))
            .says("Pages on {site}");
    if (others > 0) {
      finding.says(" and on {|other site}", others);
    }
    return finding
        .says(
            " embed files of this site: {requests|request} took "
                + Amounts.size(all.number("bytes")))
        .says(
            ", {percent}% of all bytes sent. If you do not want that, refuse requests with that referrer.")
        .evidence("The sites", sites.limit(20).select("site", "requests", "bytes"))
        .evidence(
            "What they embed",
            pages.limit(10).select("referrer AS linked_from", "path", "requests", "bytes"));
  }
}
