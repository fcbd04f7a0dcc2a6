package weblog.sample;

import static weblog.sample.Plot.DAY;
import static weblog.sample.Plot.HOUR;
import static weblog.sample.Plot.MINUTE;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import weblog.sample.Plot.Period;
import weblog.sample.Stage.Actor;

/**
 * Story 2's broken page, for (9a) and (9b), and four paths that have more 404s and each miss one
 * rule of (9a). Visitors ask for those all month in step with the traffic, so that they raise the
 * charts of part 5 evenly and the broken days still stand out.
 */
final class BrokenPages {
  /** The share of all requests that are for the favourite page. */
  private static final double FAVOURITE_SHARE = 0.045;

  /** No fewer than the broken page's 404s that are planted, and so come on top of its quota. */
  private static final int PLANTED_FAILURES = 10;

  private static final int LAST_HOUR = Decoys.LAST_DAY * DAY;

  private final Plot plot;
  private final Stage stage;
  private final Demand demand;
  private final Period decoyTime;
  private final String broken;
  private final Quota failuresOfBroken;
  private final Quota unreadable;
  private final List<Link> links = new ArrayList<>();

  /** A path that visitors ask for until its quota is met. */
  private record Link(String path, int status, Quota quota) {}

  BrokenPages(Plot plot, Stage stage, Demand demand, long lines) {
    this.plot = plot;
    this.stage = stage;
    this.demand = demand;
    decoyTime = new Period(plot.firstDay * DAY + HOUR, LAST_HOUR - 4 * HOUR);
    broken = plot.pages.favourite();
    double brokenShare = demand.shareBetween(plot.broken.start(), plot.broken.end());
    failuresOfBroken = new Quota(plot.broken, (long) (lines * brokenShare * FAVOURITE_SHARE));
    unreadable = moreThanTheBrokenPage();

    plantTheEndsOfTheBreak();
    plantItsReaders();
    plantADeadLink();
    plantAPageThatIsLinkedTooEarly();
    plantAFlakyPage();
    plantUnreadableRequestsThatWork();
    plantSmallerBreaks();
  }

  /** Caps the broken page's 404s, and halves the everyday ones to make room for the decoys. */
  boolean admits(Request request) {
    if (request.status() != 404) {
      return true;
    }
    if (request.request().contains(" " + broken + " ")) {
      return failuresOfBroken.takeOneAt(request.second());
    }
    return plot.between(0, 1) == 0;
  }

  /** Returns the requests for decoys that are due, as clicks of the visitor who has just come. */
  List<Request> clicksAfter(Request first) {
    int second = first.second() + plot.between(5, 90);
    List<Request> clicks = new ArrayList<>();
    if (plot.isCalm(second)) {
      return clicks;
    }
    for (Link link : links) {
      while (link.quota.takeOneAt(second)) {
        clicks.add(Request.get(second, first.client(), link.path, link.status, first.referrer()));
      }
    }
    while (unreadable.takeOneAt(second)) {
      String path = plot.pages.missing();
      String line = "GET " + path + (plot.between(0, 1) == 0 ? "" : " copy HTTP/1.1");
      clicks.add(Request.get(second, first.client(), path, 404, first.referrer()).writtenAs(line));
    }
    return clicks;
  }

  /** The first and the last 404 each share their second with a 200, which is not between them. */
  private void plantTheEndsOfTheBreak() {
    stage.stranger().at(plot.broken.start()).gets(broken);
    stage.stranger().at(plot.broken.start()).asks(broken, 404);
    stage.stranger().at(plot.broken.end()).asks(broken, 404).gets(broken);
  }

  private void plantItsReaders() {
    int afterTheMend = plot.broken.end() + HOUR;
    // These never get a 404 for it.
    List.of(206, 304, 403, 410).forEach(status -> duringTheBreak().asks(broken, status));
    duringTheBreak().asks(broken + "?print=1", 404);
    duringTheBreak().asks(broken.toUpperCase(Locale.ROOT), 404);
    // This one is not lost, and the others are.
    duringTheBreak().asks(broken, 404).after(9).asks(broken, 404).at(afterTheMend).gets(broken);
    duringTheBreak().asks(broken, 404).at(afterTheMend).asks(broken, 304).asks(broken, 206);
    duringTheBreak().asks(broken, 404).at(afterTheMend).gets(Pages.HOME);
    duringTheBreak().asks(broken, 404).at(plot.broken.start() - DAY).gets(broken);
  }

  /** It had other statuses before its 404s, but never 200. */
  private void plantADeadLink() {
    String path = newDecoy();
    List.of(206, 301, 304).forEach(status -> inTheFirstHour().asks(path, status));
  }

  /** It has 200s, but none before its first 404. */
  private void plantAPageThatIsLinkedTooEarly() {
    String path = newDecoy();
    inTheFirstHour().gets(path).asks(path, 404);
    inTheLastHour().gets(path);
  }

  /** It has 200s before its 404s and after them, but also between them. */
  private void plantAFlakyPage() {
    String path = newDecoy();
    inTheFirstHour().gets(path);
    links.add(new Link(path, 200, new Quota(decoyTime, failuresOfBroken.total / 2)));
    inTheLastHour().gets(path);
  }

  /** With these, the empty path meets every rule but that of being a page. */
  private void plantUnreadableRequestsThatWork() {
    inTheFirstHour().asksUnreadably(Pages.LOGO, 200);
    inTheLastHour().asksUnreadably(Pages.LOGO, 200);
  }

  /** These did break: earlier and for longer, or later, and with names that sort first or last. */
  private void plantSmallerBreaks() {
    for (String path : List.of("/about.html", "/calendar.html")) {
      inTheFirstHour().gets(path);
      for (int day = plot.between(20, 27); day >= plot.firstDay; day--) {
        stage.stranger().at(stage.morningOf(day)).asks(path, 404);
      }
      inTheLastHour().gets(path);
    }
    String path = "/visit/parking.html";
    inTheFirstHour().gets(path);
    for (int i = plot.between(20, 24); i > 0; i--) {
      stage.stranger().at(plot.broken.end() + i * 10 * MINUTE).asks(path, 404);
    }
  }

  /** Returns a page, named like any other, that will get more 404s than the broken one. */
  private String newDecoy() {
    String path = plot.pages.reserveOutside(plot.outageSection);
    links.add(new Link(path, 404, moreThanTheBrokenPage()));
    return path;
  }

  private Quota moreThanTheBrokenPage() {
    long mostOfBroken = failuresOfBroken.total + PLANTED_FAILURES;
    return new Quota(decoyTime, mostOfBroken * plot.between(103, 125) / 100);
  }

  private Actor duringTheBreak() {
    return stage.stranger().at(plot.broken.start() + plot.between(MINUTE, 6 * HOUR));
  }

  private Actor inTheFirstHour() {
    return stage.stranger().at(decoyTime.start() - plot.between(MINUTE, 30 * MINUTE));
  }

  private Actor inTheLastHour() {
    return stage.stranger().at(LAST_HOUR + plot.between(0, 59 * MINUTE));
  }

  /** A number of requests, which fall due over a period in step with its traffic. */
  private final class Quota {
    final long total;
    private final Period period;
    private long taken;

    Quota(Period period, long total) {
      this.period = period;
      this.total = total;
    }

    /** Returns whether one is due, and if so counts it. */
    boolean takeOneAt(int second) {
      double passed = demand.shareBetween(period.start(), Math.min(second, period.end()));
      if (taken >= total * (passed / demand.shareBetween(period.start(), period.end()))) {
        return false;
      }
      taken++;
      return true;
    }
  }
}
