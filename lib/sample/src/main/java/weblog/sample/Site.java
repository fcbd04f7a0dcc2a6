package weblog.sample;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** The paths of the imaginary site. A few get most of the requests; the seed decides which. */
final class Site {
  static final List<String> SECTIONS =
      List.of("planets", "comets", "missions", "telescopes", "history", "gallery");
  static final List<String> TOPICS =
      List.of(
          "mercury",
          "venus",
          "mars",
          "ceres",
          "jupiter",
          "europa",
          "saturn",
          "titan",
          "uranus",
          "neptune",
          "pluto",
          "orion",
          "lyra",
          "vega",
          "sirius",
          "andromeda",
          "eclipse",
          "aurora");
  static final List<String> LEAVES =
      List.of("index", "facts", "news", "orbit", "photos", "timeline", "crew", "data", "faq");
  private static final List<String> IMAGES =
      List.of(
          "logo-small", "logo", "banner", "dome", "menu", "stars", "arrow", "moon", "map", "bar");

  private final Random random;
  private final List<String> pages = new ArrayList<>();
  private final List<String> images = new ArrayList<>();
  private final List<String> missing = new ArrayList<>();

  Site(Random random) {
    this.random = random;
    for (String section : SECTIONS) {
      for (String topic : TOPICS) {
        String folder = "/" + section + "/" + topic + "/";
        for (String leaf : LEAVES) {
          pages.add(folder + leaf + ".html");
          images.add(folder + "images/" + leaf + ".jpg");
          missing.add(folder + leaf + (random.nextBoolean() ? ".htm" : "-old.html"));
        }
      }
    }
    Collections.shuffle(pages, random);
    Collections.shuffle(images, random);
    Collections.shuffle(missing, random);
    pages.addAll(0, List.of("/", "/tonight.html", "/visit/tickets.html"));
    images.addAll(0, IMAGES.stream().map(name -> "/images/" + name + ".gif").toList());
    missing.add(2 + random.nextInt(6), "/robots.txt");
  }

  String page() {
    return pick(pages, 1);
  }

  String image() {
    return pick(images, 2);
  }

  String missing() {
    return pick(missing, 1.3);
  }

  String rushPage() {
    return pages.get(40);
  }

  String search() {
    return "/cgi-bin/skymap?" + random.nextInt(60) + "," + random.nextInt(40);
  }

  /** Returns a file's size, which is the same in every request for it. */
  static long size(String path) {
    int hash = path.hashCode() >>> 1;
    if (path.endsWith(".jpg")) {
      return hash % 41 == 0 ? 400_000 + hash % 2_000_000 : 8000 + hash % 70_000;
    }
    return 200L + hash % 9000;
  }

  /** Picks rank r about 1/r as often as the first; {@code skew} above 1 favours the top more. */
  private String pick(List<String> paths, double skew) {
    double u = StrictMath.pow(random.nextDouble(), skew);
    return paths.get((int) (2 * StrictMath.pow(paths.size() / 2.0 + 1, u) - 2));
  }
}
