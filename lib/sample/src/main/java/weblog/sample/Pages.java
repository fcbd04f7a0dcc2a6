package weblog.sample;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The site of the story: its pages, the images on each, and the paths that it does not have. */
final class Pages {
  static final String HOME = "/";
  static final String TONIGHT = "/tonight.html";
  static final String LOGO = "/images/logo.gif";

  /** On every page, so a browser asks for them once in a visit. */
  static final List<String> COMMON_IMAGES = List.of(LOGO, "/images/menu.gif");

  private static final List<String> PROBED_FOLDERS =
      words(
          "admin backup old test dev wp wordpress blog cms shop api app config db phpmyadmin"
              + " private tmp vendor web www site portal panel staging files data .git manager"
              + " console include");
  private static final List<String> PROBED_FILES =
      words(
          ".env .env.bak config.php config.json config.yml wp-login.php wp-config.php.bak"
              + " xmlrpc.php admin.php login.php setup.php install.php info.php phpinfo.php"
              + " shell.php upload.php index.php db.sql dump.sql backup.sql backup.zip site.tar.gz"
              + " .htpasswd web.config settings.py credentials id_rsa composer.json package.json"
              + " docker-compose.yml debug.log error.log");

  private final Random random;
  private final List<String> pages = new ArrayList<>();
  private final List<String> missing = new ArrayList<>();
  private final List<String> gone = new ArrayList<>();
  private final String favourite;
  private final String inTheNews;

  Pages(Random random) {
    this.random = random;
    for (String section : Site.SECTIONS) {
      for (String topic : Site.TOPICS) {
        for (String leaf : Site.LEAVES) {
          String name = "/" + section + "/" + topic + "/" + leaf;
          pages.add(name + ".html");
          missing.add(name + (random.nextBoolean() ? ".htm" : "-old.html"));
          gone.add("/archive/" + (2009 + random.nextInt(12)) + name + ".html");
        }
      }
    }
    Collections.shuffle(pages, random);
    Collections.shuffle(missing, random);
    Collections.shuffle(gone, random);
    favourite = pages.remove(pages.size() - 1);
    inTheNews = pages.get(40);
    pages.addAll(0, List.of(TONIGHT, "/visit/tickets.html"));
  }

  /** Returns the page that most other pages link to. The release breaks it. */
  String favourite() {
    return favourite;
  }

  /** Returns the page that brings the rush. */
  String inTheNews() {
    return inTheNews;
  }

  /** Picks any page but the home page and the favourite. */
  String page() {
    return pick(pages);
  }

  String pageIn(String section) {
    String page = page();
    while (!page.startsWith(section)) {
      page = page();
    }
    return page;
  }

  /** Picks the target of a link that never worked. */
  String missing() {
    return pick(missing);
  }

  /** Returns pages that were taken down before the month began. Their list goes round. */
  List<String> gone(int first, int count) {
    return IntStream.range(first, first + count).mapToObj(i -> gone.get(i % gone.size())).toList();
  }

  /** Takes a page that is not in a section out of the site, so that nobody picks it by chance. */
  String reserveOutside(String section) {
    int last = pages.size() - 1;
    while (pages.get(last).startsWith(section)) {
      last--;
    }
    return pages.remove(last);
  }

  /** Returns different paths at which other sites keep secrets or weak programs. */
  List<String> probes(int count) {
    List<String> paths = new ArrayList<>();
    for (String folder : PROBED_FOLDERS) {
      PROBED_FILES.forEach(file -> paths.add("/" + folder + "/" + file));
    }
    Collections.shuffle(paths, random);
    return paths.subList(0, count);
  }

  /** Picks a section, such as {@code /comets/}, that does not hold a page. */
  String sectionWithout(String page) {
    List<String> others =
        Site.SECTIONS.stream()
            .map(name -> "/" + name + "/")
            .filter(section -> !page.startsWith(section))
            .toList();
    return others.get(random.nextInt(others.size()));
  }

  /** Returns a page's own picture, and the ornaments that it shares with some others. */
  static List<String> imagesOn(String page) {
    int slash = page.lastIndexOf('/');
    String name = page.equals(HOME) ? "home" : page.substring(slash + 1).replace(".html", "");
    List<String> images = new ArrayList<>();
    images.add(page.substring(0, slash) + "/images/" + name + ".jpg");
    List<String> ornaments = List.of("banner", "dome", "stars", "arrow", "moon", "map", "bar");
    int hash = page.hashCode() >>> 1;
    for (int i = 0; i < hash % 3; i++) {
      images.add("/images/" + ornaments.get((hash / 3 + i) % ornaments.size()) + ".gif");
    }
    return images;
  }

  /** Picks rank r about 1/r as often as the first. */
  private String pick(List<String> paths) {
    return paths.get((int) (2 * StrictMath.pow(paths.size() / 2.0 + 1, random.nextDouble()) - 2));
  }

  private static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }
}
