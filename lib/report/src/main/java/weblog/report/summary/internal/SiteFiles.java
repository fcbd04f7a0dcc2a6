package weblog.report.summary.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import weblog.report.summary.internal.Overview.FileDay;

/** Tells the files of several sites from the rotated files of one, by their names and times. */
public final class SiteFiles {
  /** What servers and logrotate put in a name: words, numbers and dates. */
  private static final Pattern NOT_THE_SITE =
      Pattern.compile(
          "(?i)(?<![a-z0-9])(access|logs?|ssl|https?|gz|bz2|xz|zst|txt|json|old|u_ex\\d+|\\d+)"
              + "(?![a-z0-9])");

  private SiteFiles() {}

  /**
   * Returns the site of each file, or nothing if they are all one site's. Files of different names
   * are different sites only if they were written at the same time.
   */
  static Map<String, String> sites(List<FileDay> days) {
    boolean oneName = spans(days, day -> nameOf(day.filePath())).size() == 1;
    Function<FileDay, String> site =
        day -> oneName ? folderOf(day.filePath()) : nameOf(day.filePath());
    Map<String, String> sites = new HashMap<>();
    if (Span.overlap(spans(days, site), 1)) {
      days.forEach(day -> sites.put(day.filePath(), site.apply(day)));
    }
    return sites;
  }

  /** Returns the requests of each file or site. Those of rotated files do not overlap. */
  static List<Span> spans(List<FileDay> days, Function<FileDay, String> key) {
    List<FileDay> dated = Lists.where(days, day -> day.isWanted() && day.date() != null);
    return Lists.groups(dated, key).stream().map(its -> Span.of(its, FileDay::span)).toList();
  }

  /** Returns a file's folder and name. */
  public static String shortName(String path) {
    return path.replaceFirst("(?s)^.*/([^/]*/[^/]*)$", "$1");
  }

  /** Gives shop.example.com for shop.example.com-access.log.2.gz, and "default" for access.log. */
  private static String nameOf(String path) {
    String name = stripped(path.substring(path.lastIndexOf('/') + 1));
    return name.isEmpty() ? "default" : name;
  }

  /** Gives shop for /var/www/shop/logs/access.log. */
  private static String folderOf(String path) {
    List<String> parts = List.of(path.split("/", -1));
    return parts.subList(0, parts.size() - 1).stream()
        .map(SiteFiles::stripped)
        .filter(folder -> !folder.isEmpty())
        .reduce("default", (outer, inner) -> inner);
  }

  private static String stripped(String name) {
    return NOT_THE_SITE.matcher(name).replaceAll("").replaceAll("^[._ -]+|[._ -]+$", "");
  }
}
