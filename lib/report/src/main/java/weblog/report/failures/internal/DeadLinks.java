package weblog.report.failures.internal;

import static org.apache.spark.sql.functions.expr;
import static weblog.report.summary.internal.Counts.placeOf;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.rules.internal.Inquiry;
import weblog.report.rules.internal.Rule;
import weblog.report.rules.internal.Threshold;
import weblog.report.summary.internal.Counts;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Referrers;

/** Missing files that the site's own pages ask for or link to. */
public final class DeadLinks implements Rule {
  private static final Threshold REQUESTS = new Threshold("dead-link.requests", 20);
  private static final Threshold HOSTS = new Threshold("dead-link.hosts", 5);

  /** A link that is on many pages must make up this share of what they lead to. */
  private static final double SITE_WIDE_SHARE = 0.005;

  @Override
  public String topic() {
    return "dead links on the site's own pages";
  }

  @Override
  public List<Threshold> thresholds() {
    return List.of(REQUESTS, HOSTS);
  }

  @Override
  public List<String> needs() {
    return List.of("status", "referrer");
  }

  @Override
  public List<Finding> find(Inquiry inquiry) {
    Groups suspects =
        inquiry
            .log()
            .suspects()
            .where(path -> path.number("not_found") >= inquiry.limit(REQUESTS))
            .where(path -> !UsualPaths.isAskedOfEverySite(path.text("path")));
    if (suspects.isEmpty()) {
      return List.of();
    }
    Dataset<Row> asked =
        inquiry.log().examined().where(Counts.isIn("path", suspects.values("path")));
    Groups answers = markOwnLinks(inquiry.log().referrers(), byReferrer(asked));
    Map<List<Object>, Groups> dead = new HashMap<>();
    for (Groups ofOnePath : Counts.splitBy(answers, "site", "path")) {
      if (!inquiry.wasTold(Counts.head(ofOnePath), 404) && isDeadLink(inquiry, ofOnePath)) {
        dead.put(placeOf(Counts.head(ofOnePath)), ofOnePath.where(answer -> answer.is("missing")));
      }
    }
    if (dead.isEmpty()) {
      return List.of();
    }
    Groups links = answers.where(answer -> answer.is("own") && dead.containsKey(placeOf(answer)));
    Groups paths =
        withVisitors(inquiry.log(), asked, links)
            .where(path -> dead.containsKey(placeOf(path)))
            .where(path -> inquiry.hasClients(Counts.of(path, "hosts"), inquiry.limit(HOSTS)))
            .with("not_found", path -> dead.get(placeOf(path)).total().requests())
            .sorted(Comparator.comparingDouble(path -> -path.number("not_found")));
    paths.forEach(path -> inquiry.tellFailure(path, 404));
    return paths.isEmpty() ? List.of() : List.of(tell(inquiry, paths, dead, links));
  }

  private static Groups byReferrer(Dataset<Row> asked) {
    List<String> keys =
        List.of(
            "site",
            "path",
            "file_kind",
            "status = 404 AS missing",
            "agent_kind = 'crawler' AS crawled",
            "IF(status = 404 AND method <=> 'POST', NULL, referrer) AS linked_from");
    return Counts.top(Counts.by(asked.where("status < 300 OR status IN (304, 404)"), keys), 20_000);
  }

  /** A robot often gives the missing page itself as its referrer. */
  private static Groups markOwnLinks(Referrers referrers, Groups answers) {
    Predicate<Group> isLink =
        answer ->
            answer.is("missing")
                && !answer.is("crawled")
                && answer.get("linked_from") != null
                && !Referrers.pathOf(answer.text("linked_from")).equals(answer.get("path"));
    List<String> pages =
        answers.where(isLink).stream().map(a -> a.text("linked_from")).distinct().toList();
    Set<String> own =
        pages.stream().filter(referrers::isOwn).collect(Collectors.toCollection(HashSet::new));
    if (!referrers.knowsOwnSite()) {
      Set<String> sites =
          referrers.servedHere(pages).stream().map(Referrers::siteOf).collect(Collectors.toSet());
      pages.stream().filter(page -> sites.contains(Referrers.siteOf(page))).forEach(own::add);
    }
    return answers.with(
        "own",
        answer ->
            isLink.test(answer)
                && (own.contains(answer.text("linked_from")) || loadsAsOwn(referrers, answer)));
  }

  /** Where nothing tells which site is ours, a page that loads a script or an image from it is. */
  private static boolean loadsAsOwn(Referrers referrers, Group answer) {
    return !referrers.knowsOwnSite()
        && List.of("script", "image").contains(answer.text("file_kind"))
        && referrers.isMostFrequent(answer.text("linked_from"));
  }

  private static boolean isDeadLink(Inquiry inquiry, Groups answers) {
    Groups missing = answers.where(answer -> answer.is("missing"));
    Groups links = answers.where(answer -> answer.is("own"));
    long linked = links.total().requests();
    long served = answers.total().requests() - missing.total().requests();
    if (linked < inquiry.limit(REQUESTS)
        || served > 0.1 * linked
        || 2 * linked < missing.where(answer -> !answer.is("crawled")).total().requests()) {
      return false;
    }
    Group page = Counts.head(links);
    long referred = inquiry.log().referrers().requestsFromSiteOf(page.text("linked_from"));
    return 2 * page.requests() >= linked || linked >= SITE_WIDE_SHARE * referred;
  }

  /** Counts the hosts that followed the links, and were served something on that day. */
  private static Groups withVisitors(LogSummary log, Dataset<Row> asked, Groups links) {
    Dataset<Row> served = log.clients().byDay().where("served > 0").select("host", "date");
    Dataset<Row> followed =
        asked
            .where("status = 404")
            .where(Counts.isIn("referrer", links.limit(1000).values("linked_from")))
            .join(
                served.selectExpr("host AS visitor", "date AS day"),
                expr("host = visitor AND date = day"),
                "left");
    return Counts.top(
        Counts.by(followed, List.of("site", "path"), "count(DISTINCT visitor) AS hosts"), 1000);
  }

  private static Finding tell(
      Inquiry inquiry, Groups paths, Map<List<Object>, Groups> missing, Groups links) {
    Group worst = Counts.head(paths);
    Set<List<Object>> told = paths.stream().map(Counts::placeOf).collect(Collectors.toSet());
    Groups its = missing.get(placeOf(worst));
    Finding finding =
        inquiry
            .aboutPath("dead-link", worst)
            .covering(its.total())
            .with(
                "linked_from",
                Counts.head(its.where(answer -> answer.is("own"))).get("linked_from"))
            .with("all_requests", Counts.sum(paths, "not_found"))
            .says(" is missing, yet the site's own pages ask for it, most often {linked_from}:")
            .says(" {requests|request} got a 404.");
    if (paths.size() > 1) {
      inquiry.listOthers(finding.says(" The same goes for"), paths, "not_found");
      finding.says(".");
    }
    return finding
        .says(" Mend the pages, or restore what they ask for.")
        .evidence("What is missing", inquiry.pathTable(paths, "not_found AS requests"))
        .evidence(
            "The pages that ask",
            inquiry.pathTable(
                links.where(link -> told.contains(placeOf(link))), "linked_from", "requests"));
  }
}
