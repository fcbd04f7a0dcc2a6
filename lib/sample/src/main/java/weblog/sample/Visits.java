package weblog.sample;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import weblog.sample.Request.Client;

/** People's visits: each comes from somewhere, opens pages with their images, and ends. */
final class Visits {
  private static final String ORIGIN = "https://observatory.example";

  private static final String NEWS = "https://news.example/science/a-night-to-look-up";

  private final Random random;
  private final Plot plot;
  private final Pages pages;

  Visits(Random random, Plot plot) {
    this.random = random;
    this.plot = plot;
    this.pages = plot.pages;
  }

  Client visitor() {
    return Clients.person(plot.visitor());
  }

  /** Returns the requests of a new visit, in order. The end of the month cuts it short. */
  List<Request> startingAt(int second) {
    Visit visit = new Visit(second);
    boolean fromTheNews = second / Plot.DAY == plot.rushDay && chance(60);
    if (fromTheNews) {
      visit.referrer = NEWS;
      visit.open(pages.inTheNews());
    } else {
      visit.open(entryPage());
    }
    while (chance(66)) {
      visit.second += readingTime();
      visit.followLink();
    }
    return visit.requests.stream().filter(request -> request.second() < Plot.MONTH).toList();
  }

  private String entryPage() {
    if (chance(36)) {
      return Pages.HOME;
    }
    return chance(12) ? pages.favourite() : pages.page();
  }

  private int readingTime() {
    return chance(8) ? plot.between(5 * Plot.MINUTE, 20 * Plot.MINUTE) : plot.between(8, 150);
  }

  private boolean chance(int percent) {
    return random.nextInt(100) < percent;
  }

  private final class Visit {
    final List<Request> requests = new ArrayList<>();
    final Client client = visitor();

    /** Whether the browser kept the images of an earlier visit, and only asks if they changed. */
    final boolean hasCopies = chance(14);

    final List<String> loadedImages = new ArrayList<>();
    String referrer = Clients.referrer(random.nextInt(1000));
    int second;

    Visit(int second) {
      this.second = second;
    }

    void followLink() {
      int draw = random.nextInt(1000);
      if (draw < 90) {
        ask(pages.missing(), 404);
      } else if (draw < 160) {
        useSkyMap();
      } else if (draw < 162) {
        ask("/staff/", 403);
      } else if (draw < 360 && !referrer.endsWith(pages.favourite())) {
        open(pages.favourite());
      } else {
        open(pages.page());
      }
    }

    void open(String page) {
      if (ask(page, 200) != 200) {
        return;
      }
      referrer = ORIGIN + page;
      List<String> images = new ArrayList<>(Pages.COMMON_IMAGES);
      images.addAll(Pages.imagesOn(page));
      images.removeAll(loadedImages);
      loadedImages.addAll(images);
      for (String image : images) {
        second += random.nextInt(2);
        ask(image, hasCopies ? 304 : 200);
      }
    }

    /**
     * A click on the map is redirected. Now and then its program fails, but never with the rest.
     */
    void useSkyMap() {
      String path = "/cgi-bin/skymap?" + random.nextInt(60) + "," + random.nextInt(40);
      if (chance(1) && second / Plot.DAY != plot.outage.start() / Plot.DAY) {
        ask(path, 500);
      } else {
        String size = chance(75) ? "85" : Request.NONE;
        requests.add(
            new Request(second, client, "GET " + path + " HTTP/1.1", 302, size, referrer, false));
      }
    }

    /** Returns the status that the path gets, which is the usual one unless the plot steps in. */
    int ask(String path, int usualStatus) {
      int status = usualStatus;
      if (plot.outage.contains(second) && path.startsWith(plot.outageSection)) {
        status = 503;
      } else if (plot.broken.contains(second) && path.equals(pages.favourite())) {
        status = 404;
      }
      Request request = Request.get(second, client, path, status, referrer);
      boolean mayBeOdd = usualStatus == 404 ? status == 404 : path.endsWith(".gif");
      requests.add(mayBeOdd ? sometimesOdd(request, path) : request);
      return status;
    }

    /** The lab teaches with lines that a naive parser gets wrong. No event has any of them. */
    Request sometimesOdd(Request usual, String path) {
      boolean notFound = usual.status() == 404;
      String request =
          switch (random.nextInt(notFound ? 120 : 1000)) {
            case 0 -> "GET " + path;
            case 1 -> "GET " + path + " copy HTTP/1.1";
            case 2 -> "GET " + path + "  HTTP/1.1";
            case 3 -> "HEAD " + path + " HTTP/1.1";
            default -> usual.request();
          };
      boolean blank = notFound && chance(15);
      return new Request(second, client, request, usual.status(), usual.size(), referrer, blank);
    }
  }
}
