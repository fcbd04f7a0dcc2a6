package weblog.report.summary.internal;

import static com.google.common.base.Strings.isNullOrEmpty;

import com.google.common.net.InternetDomainName;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.summary.internal.Overview.Origin;

/** Tells the site's own pages from other sites', among the referrers. Few logs name their site. */
public final class Referrers {
  /** Its groups are the site, and the path after its first slash. */
  static final Pattern URL =
      Pattern.compile("(?is)^(?:[a-z][a-z0-9+.-]*://)?(?:[^/?#]*@)?([^/?#]*)/?([^?#]*).*");

  /** Search engines, mail and social sites link to a site and show its pictures, but are not it. */
  private static final Pattern PORTAL =
      Pattern.compile(
          "(^|\\.)(google\\w*|bing|yahoo|baidu|yandex|duckduckgo|ecosia|search|mail|outlook|live"
              + "|facebook|instagram|linkedin|twitter|reddit|pinterest|feedly|ampproject)\\.|^t\\.co$");

  private final Dataset<Row> byPath;
  private final Map<String, List<Origin>> sites;
  private final long referred;
  private final Set<String> own = new HashSet<>();

  Referrers(Overview overview, Collection<String> sitesOfFiles, Dataset<Row> byPath) {
    this.byPath = byPath;
    List<Origin> origins = Lists.where(overview.origins(), one -> !isNullOrEmpty(one.origin()));
    sites = Lists.groupBy(origins, origin -> nameOf(origin.origin()));
    referred = Lists.sum(origins, Origin::requests);
    overview.virtualHosts().forEach(site -> own.add(nameOf(site)));
    sitesOfFiles.forEach(site -> own.add(nameOf(site)));
    own.addAll(Lists.where(sites.keySet(), this::behavesAsOwn));
  }

  /** Gives www.example.com:8080 for https://ann@WWW.example.com:8080/a. */
  public static String siteOf(String referrer) {
    return URL.matcher(referrer).replaceFirst("$1").toLowerCase(Locale.ROOT);
  }

  /** Gives /a for https://example.com/a?b, and / where there is no path. */
  public static String pathOf(String referrer) {
    return URL.matcher(referrer).replaceFirst("/$2");
  }

  /** Returns the origins of each site. Neither a port nor www makes another site. */
  public Collection<List<Origin>> sites() {
    return sites.values();
  }

  public boolean knowsOwnSite() {
    return own.stream().anyMatch(sites::containsKey);
  }

  public boolean isOwn(String referrer) {
    return own.contains(nameOf(referrer));
  }

  /** Tells whether a referrer is under the same domain as the site, as shop and blog may be. */
  public boolean isRelated(String referrer) {
    return own.stream().map(Referrers::domainOf).anyMatch(domainOf(nameOf(referrer))::equals);
  }

  /** Counts the requests whose referrer is on the same site as this one. */
  public long requestsFromSiteOf(String referrer) {
    return Lists.sum(sites.getOrDefault(nameOf(referrer), List.of()), Origin::requests);
  }

  /** Tells whether over half of the referrers are on the site of this one, which is no portal. */
  public boolean isMostFrequent(String referrer) {
    return 2 * requestsFromSiteOf(referrer) > referred && !isPortal(referrer);
  }

  public static boolean isPortal(String referrer) {
    return PORTAL.matcher(siteOf(referrer)).find();
  }

  /** Returns those referrers whose path the site itself serves. Every site has a /. */
  public List<String> servedHere(Collection<String> referrers) {
    List<String> deep = Lists.where(referrers, r -> !pathOf(r).equals("/") && !isPortal(r));
    if (deep.isEmpty()) {
      return deep;
    }
    Dataset<Row> listed = byPath.where(Queries.isIn("path", deep, Referrers::pathOf));
    List<Object> served = Queries.fetch(listed.where("served > 0").select("path")).column(0);
    return Lists.where(deep, referrer -> served.contains(pathOf(referrer)));
  }

  /** Only a site's own pages load its styles, or lead to most of its pages and images. */
  private boolean behavesAsOwn(String site) {
    ToLongFunction<String> served =
        kind -> Lists.sum(sites.get(site), one -> one.is(kind) ? one.requests() : 0);
    long all = Lists.sum(sites.get(site), Origin::requests);
    boolean loadsStyles = served.applyAsLong("script") >= Math.max(3, 0.02 * all);
    boolean leadsToMost =
        served.applyAsLong("page") >= 0.05 * all
            && served.applyAsLong("image") > 0
            && 2 * all > referred;
    return (loadsStyles || leadsToMost) && !isPortal(site);
  }

  private static String nameOf(String referrer) {
    return siteOf(referrer).replaceFirst("^www\\.", "").replaceFirst(":\\d+$", "");
  }

  private static String domainOf(String name) {
    if (InternetDomainName.isValid(name) && InternetDomainName.from(name).isUnderPublicSuffix()) {
      return InternetDomainName.from(name).topPrivateDomain().toString();
    }
    return name;
  }
}
