package weblog.report.traffic.internal;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.lit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.internal.Amounts;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Networks;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Records;
import weblog.report.summary.internal.Referrers;
import weblog.report.summary.internal.Span;

/**
 * Secrets, repositories, backups, dumps and logs that are answered with their contents. Many sites
 * answer any path with the same page, so the size of the answer must be the file's own.
 */
public final class ExposedFiles {
  public static final Kind<?> KIND =
      new Kind<>(
          "exposed-file",
          1,
          "private files that are served",
          List.of("status", "content_size"),
          Map.of(),
          ExposedFiles::find,
          ExposedFiles::tell);

  /** Cheap to try on every path. {@link #PRIVATE} decides. */
  private static final String MAY_BE_PRIVATE =
      """
      SELECT path, requests FROM by_path
      WHERE served > 0 AND served_bytes > 0 AND (contains(path, '/.') OR endswith(path, '~')
        OR endswith(path, '_log') OR contains(path, '/id_')
        OR lower(substring_index(path, '.', -1)) IN (
          'env', 'log', 'sql', 'dump', 'sqlite', 'sqlite3', 'db', 'mdb', 'bak', 'old', 'orig', 'save',
          'backup', 'swp', 'key', 'zip', 'gz', 'tgz', 'bz2', 'xz', 'tar', 'rar', '7z'))""";

  private static final String SERVED =
      """
      SELECT * FROM requests
      WHERE status = 200 AND content_size > 0 AND coalesce(method, 'GET') = 'GET' AND path IS NOT NULL""";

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

  private static final List<String> FRONT_PAGES = List.of("/", "/index.html", "/index.php");

  /** No site leaks this many families at once, but one that answers everything seems to. */
  private static final int TOO_MANY_FAMILIES = 5;

  private record Named(String path) {}

  private record Fetch(Place place, Span span, long contentSize, String host, String referrer) {}

  /** What another request got, and whether one of those who fetched a private file made it. */
  private record Answer(Place place, long contentSize, boolean sameClient) {}

  private record File(Place place, Span span, List<Fetch> fetches) implements Event.OnPath {}

  private ExposedFiles() {}

  private static List<File> find(Search search) {
    List<Named> named =
        Records.top(search.sql(MAY_BE_PRIVATE), 20_000, Named.class).stream()
            .filter(file -> familyOf(file.path) > 0 && !PUBLISHED.matcher(file.path).find())
            .limit(2000)
            .toList();
    List<Fetch> fetches = named.isEmpty() ? List.of() : fetches(search, named);
    if (fetches.isEmpty()) {
      return List.of();
    }
    List<Answer> others = answersOfLikeSize(search, fetches);
    List<File> files = new ArrayList<>();
    for (List<Fetch> its : Lists.groupBy(fetches, Fetch::place).values()) {
      Place place = its.get(0).place;
      List<Fetch> onItsSite =
          Lists.where(fetches, f -> Objects.equals(f.place.site(), place.site()));
      if (Lists.groupBy(onItsSite, fetch -> familyOf(fetch.place.path())).size() < TOO_MANY_FAMILIES
          && its.stream().noneMatch(fetch -> isStockAnswer(fetch, others))) {
        files.add(new File(place, Span.of(its, Fetch::span), its));
      }
    }
    return Lists.descending(files, file -> -familyOf(file.place.path()));
  }

  /** Returns the number of its group in {@link #PRIVATE}, the worst first, or 0. */
  private static int familyOf(String path) {
    Matcher match = PRIVATE.matcher(path);
    return match.find()
        ? IntStream.rangeClosed(1, match.groupCount()).filter(i -> match.group(i) != null).sum()
        : 0;
  }

  /** What a user who is logged in, or a neighbour on the network, can fetch is not exposed. */
  private static List<Fetch> fetches(Search search, List<Named> named) {
    LogSummary log = search.log();
    Dataset<Row> open =
        search.sql(SERVED).where(Queries.isIn("path", named, Named::path)).where("user IS NULL");
    List<Fetch> all =
        Records.top(
            Queries.count(open, List.of("site", "path", "content_size", "host", "referrer")),
            500,
            Fetch.class);
    List<String> linked =
        all.stream().filter(f -> isLinked(log, f)).map(f -> f.place.path()).toList();
    return Lists.where(
        all,
        f ->
            !linked.contains(f.place.path())
                && (!Networks.isLocal(f.host) || log.proxies().include(f.host)));
  }

  /** A file that one of the site's pages offers is meant to be public. */
  private static boolean isLinked(LogSummary log, Fetch fetch) {
    if (fetch.referrer == null || !log.referrers().isOwn(fetch.referrer)) {
      return false;
    }
    String page = Referrers.pathOf(fetch.referrer);
    boolean listing = page.endsWith("/") && fetch.place.path().startsWith(page);
    return !listing && !page.equals(fetch.place.path());
  }

  private static List<Answer> answersOfLikeSize(Search search, List<Fetch> fetches) {
    Column sameClient = coalesce(Queries.isIn("host", fetches, Fetch::host), lit(false));
    Column telling =
        sameClient
            .or(Queries.isIn("path", FRONT_PAGES))
            .or(Queries.isIn("content_size", fetches, Fetch::contentSize));
    Dataset<Row> rows = search.sql(SERVED).where(telling).withColumn("same_client", sameClient);
    return Records.top(
        Queries.count(rows, List.of("site", "path", "content_size", "same_client")),
        20_000,
        Answer.class);
  }

  /** Tells whether the front page, another kind of secret or a few other paths got the same. */
  private static boolean isStockAnswer(Fetch fetch, List<Answer> others) {
    long size = fetch.contentSize;
    String path = fetch.place.path();
    List<Answer> alike =
        Lists.where(
            others,
            other ->
                Math.abs(other.contentSize - size) <= 0.02 * size
                    && Objects.equals(other.place.site(), fetch.place.site())
                    && !other.place.path().equals(path));
    List<Answer> unrelated =
        Lists.where(alike, other -> familyOf(other.place.path()) != familyOf(path));
    return unrelated.stream()
            .anyMatch(o -> familyOf(o.place.path()) > 0 || FRONT_PAGES.contains(o.place.path()))
        || Lists.groupBy(Lists.where(unrelated, Answer::sameClient), Answer::place).size() >= 2
        || (size > 200
            && Lists.groupBy(Lists.where(alike, o -> o.contentSize == size), Answer::place).size()
                >= 3)
        // These are a line or a few, even with their headers. More is a page of the site.
        || (path.endsWith("/HEAD") && size > 700 && !path.contains("/logs/"))
        || (path.endsWith("/.git/config") && size > 2000)
        || (path.contains(".env") && size > 10_000);
  }

  private static Finding tell(Wording words, List<File> files) {
    File worst = files.get(0);
    Finding finding =
        words
            .about(worst)
            .says(
                " looks private, but was served, with "
                    + Amounts.size(worst.fetches.get(0).contentSize))
            .says(": {requests|request}");
    words
        .fromHosts(finding, Lists.sumBy(worst.fetches, Fetch::host, fetch -> 1).size())
        .says(worst.span.last() == null ? "." : ", the last on {end}.");
    List<Fetch> all = files.stream().flatMap(file -> file.fetches.stream()).toList();
    return words
        .others(finding, " The same goes for", files, File::requests)
        .says(
            " Unless that is meant to be public, remove or block it, and change any password or key in it.")
        .evidence(
            "What was served",
            words.paths(
                files,
                "requests, file_bytes",
                f -> Stream.of(f.requests(), f.fetches.get(0).contentSize)))
        .evidence(
            "Who got it",
            Wording.sums(
                Lists.first(Lists.sumBy(all, Fetch::host, f -> f.span.requests()), 10), "host"));
  }
}
