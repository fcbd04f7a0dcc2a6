package weblog.report.traffic.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.internal.Amounts;
import weblog.report.rules.internal.Inquiry;
import weblog.report.rules.internal.Rule;
import weblog.report.summary.internal.Counts;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Networks;
import weblog.report.summary.internal.Referrers;
import weblog.rows.FetchedRows;

/**
 * Secrets, repositories, backups, dumps and logs that are answered with their contents. Many sites
 * answer any path with the same page, so the size of the answer must be the file's own.
 */
public final class ExposedFiles implements Rule {
  /** Cheap to try on every path. {@link #PRIVATE} decides. */
  private static final String MAY_BE_PRIVATE =
      """
      served > 0 AND served_bytes > 0 AND (contains(path, '/.') OR endswith(path, '~')
        OR endswith(path, '_log') OR contains(path, '/id_')
        OR lower(substring_index(path, '.', -1)) IN (
          'env', 'log', 'sql', 'dump', 'sqlite', 'sqlite3', 'db', 'mdb', 'bak', 'old', 'orig', 'save',
          'backup', 'swp', 'key', 'zip', 'gz', 'tgz', 'bz2', 'xz', 'tar', 'rar', '7z'))""";

  /** Each group is a family of files that may well be alike in size. */
  private static final Pattern PRIVATE =
      Pattern.compile(
          "(?i)(/\\.(?:git|svn|hg)/)"
              + "|(\\.env(?:\\.(?!example|sample|dist|js)\\w+)?$)"
              + "|(/\\.(?:aws|ssh|docker|kube)/|/\\.(?:htpasswd|netrc|npmrc|pgpass|git-credentials|bash_history)$"
              + "|/id_(?:rsa|dsa|ecdsa|ed25519)$|/(?:server|private|ssl|master)\\.key$)"
              + "|(\\.(?:sql|dump|sqlite3?|mdb|(?<!thumbs\\.)db)(?:\\.(?:gz|bz2|xz|zip))?$)"
              + "|((?:\\.(?:bak|old|orig|save|backup|swp)|\\.\\w{2,4}~)$)"
              + "|((?:backup|dump|/(?:db|database|www|site|web|htdocs|public_html|wwwroot))(?:[-_.]?\\d[-_.\\d]*|s)?"
              + "\\.(?:zip|tar|tgz|rar|7z|tar\\.\\w+)$|/backups?/[^/]+\\.(?:zip|tar|t?gz|rar|7z)$)"
              + "|((?:\\.log|/(?:error|access)_log)(?:\\.gz)?$)");

  /** Where a code host shows the files of a repository, as it is meant to. */
  private static final Pattern PUBLISHED =
      Pattern.compile("/(blob|raw|tree|blame|commits?|src/branch)/");

  private static final Set<String> FRONT_PAGES = Set.of("/", "/index.html", "/index.php");

  /** No site leaks this many families at once, but one that answers everything seems to. */
  private static final int TOO_MANY_FAMILIES = 5;

  @Override
  public String topic() {
    return "private files that are served";
  }

  @Override
  public List<String> needs() {
    return List.of("status", "content_size");
  }

  @Override
  public List<Finding> find(Inquiry inquiry) {
    LogSummary log = inquiry.log();
    Groups named =
        Counts.top(log.byPath().where(MAY_BE_PRIVATE).select("path", "requests"), 20_000)
            .where(path -> familyOf(path) > 0 && !PUBLISHED.matcher(path.text("path")).find());
    if (named.isEmpty()) {
      return List.of();
    }
    Dataset<Row> served =
        log.requests()
            .where("status = 200 AND content_size > 0 AND coalesce(method, 'GET') = 'GET'");
    Groups fetches = fetches(log, served, named.limit(2000));
    if (fetches.isEmpty()) {
      return List.of();
    }
    Groups others = answersOfLikeSize(served, fetches);
    Set<Object> genuine = new HashSet<>();
    for (Groups onOneSite : fetches.split("site").values()) {
      if (onOneSite.by("family").size() < TOO_MANY_FAMILIES) {
        Counts.splitBy(onOneSite, "path").stream()
            .filter(file -> file.stream().noneMatch(fetch -> isStockAnswer(fetch, others)))
            .forEach(file -> genuine.addAll(file.list()));
      }
    }
    Groups leaked = fetches.where(genuine::contains);
    return leaked.isEmpty() ? List.of() : List.of(tell(inquiry, leaked));
  }

  /** Returns the number of its group in {@link #PRIVATE}, the worst first, or 0. */
  private static int familyOf(Group file) {
    Matcher match = PRIVATE.matcher(file.text("path"));
    if (!match.find()) {
      return 0;
    }
    return IntStream.rangeClosed(1, match.groupCount()).filter(i -> match.group(i) != null).sum();
  }

  /** What a user who is logged in, or a neighbour on the network, can fetch is not exposed. */
  private static Groups fetches(LogSummary log, Dataset<Row> served, Groups named) {
    Dataset<Row> open =
        served.where(Counts.isIn("path", named.values("path"))).where("user IS NULL");
    Groups all =
        Counts.top(
            Counts.by(open, List.of("site", "path", "content_size", "host", "referrer")), 500);
    Set<Object> linked = new HashSet<>(all.where(fetch -> isLinked(log, fetch)).values("path"));
    return all.where(fetch -> !linked.contains(fetch.get("path")))
        .where(
            fetch ->
                !Networks.isLocal(fetch.text("host")) || log.proxies().include(fetch.text("host")))
        .with("family", ExposedFiles::familyOf);
  }

  /** A file that one of the site's pages offers is meant to be public. */
  private static boolean isLinked(LogSummary log, Group fetch) {
    String referrer = fetch.text("referrer");
    if (referrer == null || !log.referrers().isOwn(referrer)) {
      return false;
    }
    String page = Referrers.pathOf(referrer);
    boolean listing = page.endsWith("/") && fetch.text("path").startsWith(page);
    return !listing && !page.equals(fetch.get("path"));
  }

  private static Groups answersOfLikeSize(Dataset<Row> served, Groups fetches) {
    Column sameClient = Counts.isIn("host", fetches.values("host"));
    Column telling =
        sameClient
            .or(Counts.isIn("path", FRONT_PAGES))
            .or(Counts.isIn("content_size", fetches.values("content_size")));
    Dataset<Row> rows =
        served.where(telling).where("path IS NOT NULL").withColumn("same_client", sameClient);
    return Counts.top(
            Counts.by(rows, List.of("site", "path", "content_size", "same_client")), 20_000)
        .with("family", ExposedFiles::familyOf);
  }

  /** Tells whether the front page, another kind of secret or a few other paths got the same. */
  private static boolean isStockAnswer(Group fetch, Groups others) {
    double size = fetch.number("content_size");
    Groups alike =
        others.where(
            other ->
                Math.abs(other.number("content_size") - size) <= 0.02 * size
                    && Objects.equals(other.get("site"), fetch.get("site"))
                    && !other.get("path").equals(fetch.get("path")));
    Groups unrelated = alike.where(other -> !other.get("family").equals(fetch.get("family")));
    Groups identical = alike.where(other -> other.number("content_size") == size);
    return unrelated.stream()
            .anyMatch(o -> o.number("family") > 0 || FRONT_PAGES.contains(o.text("path")))
        || unrelated.where(other -> other.is("same_client")).by("path").size() >= 2
        || (identical.by("path").size() >= 3 && size > 200)
        || isTooLarge(fetch);
  }

  /** These are a line or a few, even with their headers. More is a page of the site. */
  private static boolean isTooLarge(Group fetch) {
    String path = fetch.text("path");
    double size = fetch.number("content_size");
    return (path.endsWith("/HEAD") && size > 700 && !path.contains("/logs/"))
        || (path.endsWith("/.git/config") && size > 2000)
        || (path.contains(".env") && size > 10_000);
  }

  private static Finding tell(Inquiry inquiry, Groups fetches) {
    Groups worstFirst = fetches.sorted(Comparator.comparingDouble(fetch -> fetch.number("family")));
    List<Groups> files = List.copyOf(Counts.splitBy(worstFirst, "site", "path"));
    List<List<Object>> rows = new ArrayList<>();
    for (Groups file : files) {
      Group any = Counts.head(file);
      rows.add(
          Arrays.asList(
              any.get("site"), any.get("path"), file.total().requests(), any.get("content_size")));
    }
    Groups paths =
        Groups.of(new FetchedRows(List.of("site", "path", "requests", "size"), rows, false));
    Group worst = Counts.head(paths);
    Finding finding = inquiry.aboutPath("exposed-file", worst).covering(files.get(0).total());
    finding.says(
        " looks private, but was served, with "
            + Amounts.size(worst.number("size"))
            + ": {requests|request}");
    inquiry.fromHosts(finding, files.get(0).by("host").size());
    finding.says(files.get(0).total().last() == null ? "." : ", the last on {end}.");
    if (paths.size() > 1) {
      inquiry.listOthers(finding.says(" The same goes for"), paths, "requests");
      finding.says(".");
    }
    return finding
        .says(
            " Unless that is meant to be public, remove or block it, and change any password or key in it.")
        .evidence("What was served", inquiry.pathTable(paths, "requests", "size AS file_bytes"))
        .evidence("Who got it", fetches.by("host").top(10).select("host", "requests"));
  }
}
