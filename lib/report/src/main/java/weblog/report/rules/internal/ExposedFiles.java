package weblog.report.rules.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import weblog.report.internal.Amounts;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Referrers;
import weblog.report.summary.internal.Span;

/**
 * Secrets, repositories, backups, dumps and logs that are answered with their contents. Many sites
 * answer any path with the same page, so the size of the answer must be the file's own.
 */
final class ExposedFiles {
  static final Kind<?> KIND =
      Kind.of("exposed-file", 1, ExposedFiles::find, ExposedFiles::tell)
          .lookingFor("private files that are served", "status", "content_size");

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
      "status = 200 AND content_size > 0 AND nvl(method, 'GET') = 'GET' AND path IS NOT NULL";

  /** What a user who is logged in, or a neighbour on the network, can fetch is not exposed. */
  private static final String FETCHES =
      """
      SELECT site, path, content_size, host, referrer, is_local(host) AND NOT is_proxy(host) AS inside,
        min(moment) AS first, max(moment) AS last, count(*) AS requests
      FROM chosen WHERE user IS NULL GROUP BY ALL""";

  private static final String ANSWERS =
      "SELECT site, path, content_size, same_client, count(*) AS requests FROM chosen GROUP BY ALL";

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

  /** A code host shows the files of a repository, and a sample is there to be fetched. */
  private static final Pattern PUBLISHED =
      Pattern.compile("/(blob|raw|tree|blame|commits?|src/branch)/|/(sample|example)s?\\.\\w+$");

  private static final List<String> FRONT_PAGES = List.of("/", "/index.html", "/index.php");

  private record Fetch(
      Place place, Span span, long contentSize, String host, String referrer, boolean inside) {}

  /** What another request got, and whether one of those who fetched a private file made it. */
  private record Answer(Place place, long contentSize, boolean sameClient) {}

  private record File(Place place, Span span, List<Fetch> fetches) implements Event.OnPath {}

  private static List<File> find(Search search) {
    List<String> named = new ArrayList<>(search.paths(MAY_BE_PRIVATE));
    named.removeIf(path -> familyOf(path) == 0 || PUBLISHED.matcher(path).find());
    List<Fetch> fetches = named.isEmpty() ? List.of() : fetches(search, named);
    List<Answer> others = fetches.isEmpty() ? List.of() : answersOfLikeSize(search, fetches);
    List<File> files = new ArrayList<>();
    for (List<Fetch> onOneSite : Lists.groups(fetches, fetch -> fetch.place.site())) {
      // No site leaks five families at once, but one that answers everything seems to.
      int families = Lists.groups(onOneSite, fetch -> familyOf(fetch.place.path())).size();
      for (List<Fetch> its : Lists.groups(onOneSite, Fetch::place)) {
        if (families < 5 && its.stream().noneMatch(f -> isStockAnswer(f, others))) {
          files.add(new File(its.get(0).place, Span.of(its, Fetch::span), its));
        }
      }
    }
    return Lists.descending(files, file -> -familyOf(file.place.path()));
  }

  /** Returns the number of its group in {@link #PRIVATE}, the worst first, or 0. */
  private static int familyOf(String path) {
    Matcher match = PRIVATE.matcher(path);
    int groups = match.find() ? match.groupCount() : 0;
    return IntStream.rangeClosed(1, groups).filter(i -> match.group(i) != null).sum();
  }

  private static List<Fetch> fetches(Search search, List<String> named) {
    var served = search.log.requests().where(SERVED).where(Queries.isIn("path", named));
    List<Fetch> all = Lists.first(search.query(served, FETCHES, Fetch.class), 500);
    List<Place> linked = all.stream().filter(f -> isLinked(search, f)).map(Fetch::place).toList();
    return Lists.where(all, fetch -> !fetch.inside && !linked.contains(fetch.place));
  }

  /** A file that one of the site's pages offers is meant to be public. */
  private static boolean isLinked(Search search, Fetch fetch) {
    if (fetch.referrer == null || !search.log.referrers().isOwn(fetch.referrer)) {
      return false;
    }
    String page = Referrers.pathOf(fetch.referrer);
    boolean listing = page.endsWith("/") && fetch.place.path().startsWith(page);
    return !listing && !page.equals(fetch.place.path());
  }

  private static List<Answer> answersOfLikeSize(Search search, List<Fetch> fetches) {
    Column sameClient = Queries.isIn("host", fetches, Fetch::host).eqNullSafe(true);
    Column sameSize = Queries.isIn("content_size", fetches, Fetch::contentSize);
    Column telling = sameClient.or(sameSize).or(Queries.isIn("path", FRONT_PAGES));
    var rows = search.log.requests().where(SERVED).where(telling);
    return search.query(rows.withColumn("same_client", sameClient), ANSWERS, Answer.class);
  }

  /** Tells whether the front page, another kind of secret or a few other paths got the same. */
  private static boolean isStockAnswer(Fetch fetch, List<Answer> others) {
    long size = fetch.contentSize;
    String path = fetch.place.path();
    List<Answer> alike =
        others.stream()
            .filter(other -> Math.abs(other.contentSize - size) <= 0.02 * size)
            .filter(other -> Objects.equals(other.place.site(), fetch.place.site()))
            .filter(other -> !other.place.path().equals(path))
            .toList();
    List<Answer> unrelated = Lists.where(alike, o -> familyOf(o.place.path()) != familyOf(path));
    List<Answer> identical = Lists.where(alike, other -> other.contentSize == size);
    return unrelated.stream()
            .map(o -> o.place.path())
            .anyMatch(p -> familyOf(p) > 0 || FRONT_PAGES.contains(p))
        || Lists.groups(Lists.where(unrelated, Answer::sameClient), Answer::place).size() >= 2
        || (size > 200 && Lists.groups(identical, Answer::place).size() >= 3)
        // These are a line or a few, even with their headers. More is a page of the site.
        || (path.endsWith("/HEAD") && size > 700 && !path.contains("/logs/"))
        || (path.endsWith("/.git/config") && size > 2000)
        || (path.contains(".env") && size > 10_000);
  }

  private static void tell(Draft draft, List<File> files) {
    File worst = files.get(0);
    List<Fetch> all = files.stream().flatMap(file -> file.fetches.stream()).toList();
    var hosts = Lists.first(Lists.sumBy(all, Fetch::host, fetch -> fetch.span.requests()), 10);
    draft
        .about(worst.place, worst.span)
        .says(" looks private, but was served, with ")
        .says(Amounts.size(worst.fetches.get(0).contentSize) + ": {requests|request}")
        .fromHosts(Lists.sumBy(worst.fetches, Fetch::host, fetch -> 1).size())
        .says(worst.span.last() == null ? "." : ", the last on {end}.")
        .others(" The same goes for", files, File::requests)
        .says(" Unless that is meant to be public, remove or block it,")
        .says(" and change any password or key in it.")
        .paths(
            "What was served",
            files,
            "requests, file_bytes",
            f -> Stream.of(f.requests(), f.fetches.get(0).contentSize))
        .table("Who got it", hosts, "host, requests", h -> Stream.of(h.getKey(), h.getValue()));
  }
}
