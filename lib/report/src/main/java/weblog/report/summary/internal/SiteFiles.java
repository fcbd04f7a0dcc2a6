package weblog.report.summary.internal;

import java.time.LocalDateTime;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import weblog.report.Group;
import weblog.report.Groups;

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
  static Map<String, String> sites(Groups files) {
    Groups requests = files.where(file -> file.is("wanted") && file.first() != null);
    Groups named = requests.with("site", file -> nameOf(file.text("file_path")));
    if (named.by("site").size() == 1) {
      named = requests.with("site", file -> folderOf(file.text("file_path")));
    }
    Map<String, String> sites = new HashMap<>();
    if (overlap(named.by("site"))) {
      named.forEach(file -> sites.put(file.text("file_path"), file.text("site")));
    }
    return sites;
  }

  /** Tells whether two of the groups share more than a minute, which rotated files do not. */
  public static boolean overlap(Groups groups) {
    LocalDateTime latest = LocalDateTime.MIN;
    for (Group group : groups.sorted(Comparator.comparing(Group::first))) {
      if (group.first().plusMinutes(1).isBefore(latest)) {
        return true;
      }
      latest = group.last().isAfter(latest) ? group.last() : latest;
    }
    return false;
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
