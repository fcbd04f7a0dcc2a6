package weblog.sample;

import static weblog.sample.Request.NONE;

import java.util.ArrayList;
import java.util.List;
import weblog.sample.Request.Client;

/** The requests that the plot adds to people's visits. They are a few percent of any log. */
final class Events {
  private static final String ROBOT_AGENT =
      "Mozilla/5.0 (compatible; ExampleBot/2.1; +https://bot.example/)";
  static final String SCANNER_AGENT = "Go-http-client/1.1";
  static final int MIN_LINES = 1000;

  private final Plot plot;
  private final Visits visits;
  private final List<Request> requests = new ArrayList<>();

  private Events(Plot plot, Visits visits) {
    this.plot = plot;
    this.visits = visits;
  }

  /** Returns them in no order. A very short log has no room for any. */
  static List<Request> of(Plot plot, Visits visits, long lines) {
    Events events = new Events(plot, visits);
    if (lines >= MIN_LINES) {
      events.crawlEachNight(gonePagesEachNight(lines));
      events.scan();
      events.meetTheOutage((int) Math.min(2000, 2 + lines / 1000));
      events.meetTheBrokenPage();
    }
    return events.requests;
  }

  /** Returns how many pages that are gone the robot asks for in a night. */
  static int gonePagesEachNight(long lines) {
    return (int) Math.min(300, 1 + lines / 3200);
  }

  /** The robot reads the rules, then asks in turn for a page that is there and one that is gone. */
  static List<Request> crawl(Plot plot, int day, List<String> gonePages) {
    Client robot = new Client(plot.robotHost, ROBOT_AGENT);
    int pause = Math.min(20, 20 * Plot.MINUTE / gonePages.size());
    int second = day * Plot.DAY + plot.robotHour * Plot.HOUR + plot.between(0, 10 * Plot.MINUTE);
    List<Request> crawl = new ArrayList<>();
    crawl.add(Request.get(second, robot, "/robots.txt", 200, NONE));
    for (String gone : gonePages) {
      crawl.add(Request.get(second + pause, robot, plot.pages.page(), 200, NONE));
      second += 2 * pause;
      crawl.add(Request.get(second, robot, gone, 404, NONE));
    }
    return crawl;
  }

  private void crawlEachNight(int gonePages) {
    for (int day = 0; day < Rhythm.DAYS; day++) {
      int first = plot.robotMovesOn ? day * gonePages : 0;
      requests.addAll(crawl(plot, day, plot.pages.gone(first, gonePages)));
    }
  }

  private void scan() {
    Client scanner = new Client(plot.scannerHost, SCANNER_AGENT);
    List<String> paths = plot.pages.probes(plot.scannedPaths);
    for (int i = 0; i < paths.size(); i++) {
      requests.add(Request.get(plot.scan.step(i, paths.size()), scanner, paths.get(i), 404, NONE));
    }
  }

  /** People try a failing page again, so errors come every few minutes even in a small log. */
  private void meetTheOutage(int people) {
    for (int i = 0; i < people; i++) {
      Client visitor = visits.visitor();
      String page = plot.pages.pageIn(plot.outageSection);
      int second = plot.outage.step(i, people);
      for (int tries = plot.between(1, 3); tries > 0 && plot.outage.contains(second); tries--) {
        requests.add(Request.get(second, visitor, page, 503, "https://search.example/"));
        second += plot.between(5, 60);
      }
    }
  }

  /** Someone is there at its first and last second, so the log shows both exactly. */
  private void meetTheBrokenPage() {
    for (int second : List.of(plot.broken.start(), plot.broken.end())) {
      requests.add(Request.get(second, visits.visitor(), plot.pages.favourite(), 404, NONE));
    }
  }
}
