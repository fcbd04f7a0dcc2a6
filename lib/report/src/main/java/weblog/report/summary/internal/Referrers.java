package weblog.report.summary.internal;

import com.google.common.net.InternetDomainName;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Group;
import weblog.report.Groups;

/** Tells the site's own pages from other sites', among the referrers. Few logs name their site. */
public final class Referrers {
  private static final Pattern ORIGIN =
      Pattern.compile("(?is)^(?:[a-z][a-z0-9+.-]*://)?(?:[^/?#]*@)?([^/?#]*)([^?#]*).*");

  /** Search engines, mail and social sites link to a site and show its pictures, but are not it. */
  private static final Pattern PORTAL =
      Pattern.compile(
          "(^|\\.)(google\\w*|bing|yahoo|baidu|yandex|duckduckgo|ecosia|search|mail|outlook|live"
              + "|facebook|instagram|linkedin|twitter|reddit|pinterest|feedly|ampproject)\\.|^t\\.co$");

  private final Dataset<Row> byPath;
  private final Groups sites;
  private final Set<String> own = new HashSet<>();
  private final String mostFrequent;
  private final boolean knowsOwnSite;

  Referrers(Overview overview, Collection<String> sitesOfFiles, Dataset<Row> byPath) {
    this.byPath = byPath;
    sites = overview.origins().with("site", origin -> nameOf(siteOf(origin.text("origin"))));
    overview.targets().by("vhost").forEach(vhost -> own.add(nameOf(vhost.text("vhost"))));
    sitesOfFiles.forEach(site -> own.add(nameOf(site)));
    long referred = sites.total().requests();
    Groups most = sites.by("site").where(site -> 2 * site.requests() > referred);
    mostFrequent = most.isEmpty() ? null : Counts.head(most).text("site");
    sites.split("site").forEach((site, served) -> addIfOwn((String) site, served));
    knowsOwnSite = sites.stream().anyMatch(origin -> own.contains(origin.text("site")));
  }

  /** Gives www.example.com:8080 for https://ann@WWW.example.com:8080/a. */
  public static String siteOf(String referrer) {
    return ORIGIN.matcher(referrer).replaceFirst("$1").toLowerCase(Locale.ROOT);
  }

  /** Gives /a for https://example.com/a?b, and / where there is no path. */
  public static String pathOf(String referrer) {
    String path = ORIGIN.matcher(referrer).replaceFirst("$2");
    return path.isEmpty() ? "/" : path;
  }

  /** Returns the requests by origin, site (without www and port) and the served_kind of file. */
  public Groups sites() {
    return sites;
  }

  public boolean knowsOwnSite() {
    return knowsOwnSite;
  }

  public boolean isOwn(String referrer) {
    return own.contains(nameOf(siteOf(referrer)));
  }

  /** Tells whether a referrer is under the same domain as the site, as shop and blog may be. */
  public boolean isRelated(String referrer) {
    String domain = domainOf(nameOf(siteOf(referrer)));
    return own.stream().map(Referrers::domainOf).anyMatch(domain::equals);
  }

  /** Counts the requests whose referrer is on the same site as this one. */
  public long requestsFromSiteOf(String referrer) {
    String site = nameOf(siteOf(referrer));
    return sites.where(origin -> origin.text("site").equals(site)).total().requests();
  }

  /** Tells whether over half of the referrers are on the site of this one, which is no portal. */
  public boolean isMostFrequent(String referrer) {
    return nameOf(siteOf(referrer)).equals(mostFrequent) && !isPortal(referrer);
  }

  public static boolean isPortal(String referrer) {
    return PORTAL.matcher(siteOf(referrer)).find();
  }

  /** Returns those referrers whose path the site itself serves. Every site has a /. */
  public Set<String> servedHere(Collection<String> referrers) {
    List<String> deep =
        referrers.stream().filter(r -> !pathOf(r).equals("/") && !isPortal(r)).toList();
    if (deep.isEmpty()) {
      return Set.of();
    }
    Column listed = Counts.isIn("path", deep.stream().map(Referrers::pathOf).toList());
    Set<Object> served =
        new HashSet<>(
            Counts.all(byPath.where(listed).where("served > 0").select("path")).values("path"));
    return deep.stream().filter(r -> served.contains(pathOf(r))).collect(Collectors.toSet());
  }

  /** Only a site's own pages load its styles, or lead to most of its pages and images. */
  private void addIfOwn(String site, Groups referred) {
    Function<Object, Group> kind = referred.lookUp("served_kind");
    long scripts = kind.apply("script").requests();
    boolean loadsStyles = scripts >= 3 && scripts >= 0.02 * referred.total().requests();
    boolean leadsToMost =
        kind.apply("page").requests() >= 0.05 * referred.total().requests()
            && kind.apply("image").requests() > 0
            && site.equals(mostFrequent);
    if ((loadsStyles || leadsToMost) && !isPortal(site)) {
      own.add(site);
    }
  }

  private static String nameOf(String site) {
    return site.toLowerCase(Locale.ROOT).replaceFirst("^www\\.", "").replaceFirst(":\\d+$", "");
  }

  private static String domainOf(String name) {
    if (InternetDomainName.isValid(name) && InternetDomainName.from(name).isUnderPublicSuffix()) {
      return InternetDomainName.from(name).topPrivateDomain().toString();
    }
    return name;
  }
}
