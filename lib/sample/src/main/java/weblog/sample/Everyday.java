package weblog.sample;

import static weblog.sample.Plot.DAY;
import static weblog.sample.Plot.HOUR;
import static weblog.sample.Plot.MINUTE;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import weblog.sample.Stage.Actor;

/**
 * Makes story 3 of story 1's visits and events. It adds the harmless troubles that any site has,
 * some of which look worse than the events.
 */
final class Everyday {
  /** A visit asks for the favourite page about 0.5 times, and for each decoy in vain more often. */
  private static final double DECOY_CLICKS_PER_VISIT = 0.7;

  private static final double SERVER_ERRORS_PER_VISIT = 0.012;
  private static final double OLD_BOOKMARKS_PER_VISIT = 0.03;

  private final Random random;
  private final Plot plot;
  private final Visits visits;
  private final Server server;
  private final String deadLink;
  private final String flakyPage;

  /** A month of such clicks gives a decoy more 404s than the broken page gets in its few days. */
  private final double decoyChance;

  Everyday(Random random, Plot plot, Demand demand) {
    this.random = random;
    this.plot = plot;
    visits = new Visits(random, plot);
    server = new Server(random);
    deadLink = plot.pages.reserveOutside(plot.outageSection);
    flakyPage = plot.pages.reserveOutside(plot.outageSection);
    decoyChance =
        DECOY_CLICKS_PER_VISIT * demand.shareBetween(plot.broken.start(), plot.broken.end());
  }

  /** Returns the requests that belong to no visit, in no order of time. */
  List<Request> planted(long lines) {
    Stage stage = new Stage(plot);
    stage.requests.addAll(Events.of(plot, visits, lines));
    if (lines >= Events.MIN_LINES) {
      int evening = plot.takeDay(day -> true) * DAY + 18 * HOUR;
      new Scans(plot, stage).plantALinkCheckerThatGetsStuck(evening);
      leaveTheForecastOpen(stage.stranger());
    }
    return stage.requests.stream().map(server::logged).toList();
  }

  /** The page reloads itself every 30 minutes, which is just the longest gap within a visit. */
  private void leaveTheForecastOpen(Actor reader) {
    reader.gets(Pages.TONIGHT).gets(Pages.LOGO);
    for (int reload = 1; reload <= 12; reload++) {
      int delay = reload % 5 == 0 ? 1 : 0;
      reader.after(30 * MINUTE + delay).gets(Pages.TONIGHT).asks(Pages.LOGO, 304);
    }
  }

  /** Returns the requests of a new visit, in order. */
  List<Request> visitStartingAt(int second) {
    List<Request> visit = new ArrayList<>(visits.startingAt(second));
    Request first = visit.get(0);
    if (chance(OLD_BOOKMARKS_PER_VISIT)) {
      String page = first.path();
      String oldPath = page.equals(Pages.HOME) ? "/index.html" : page.replace(".html", "");
      visit.add(0, Request.get(second, first.client(), oldPath, 301, first.referrer()));
    }
    // With the decoys on top of all of story 1's 404s, the broken days would hardly show.
    visit.removeIf(request -> isEverydayNotFound(request) && chance(0.6));
    addLastClicks(visit);
    return visit.stream().filter(each -> each.second() < Plot.MONTH).map(server::logged).toList();
  }

  private boolean isEverydayNotFound(Request request) {
    return request.status() == 404 && !request.path().equals(plot.pages.favourite());
  }

  private void addLastClicks(List<Request> visit) {
    int day = visit.get(0).second() / DAY;
    if (chance(decoyChance)) {
      click(visit, deadLink, 404);
    }
    // From the second day on it is missing half the time, as if one of two servers had lost it.
    if (chance(2 * decoyChance)) {
      click(visit, flakyPage, day > 0 && chance(0.5) ? 404 : 200);
    }
    // On the outage's day, a lone error could pass for its first or last.
    if (chance(SERVER_ERRORS_PER_VISIT) && day != plot.outage.start() / DAY) {
      click(visit, plot.pages.page(), 500);
    }
  }

  private void click(List<Request> visit, String path, int status) {
    Request last = visit.get(visit.size() - 1);
    int second = last.second() + plot.between(8, 150);
    visit.add(Request.get(second, last.client(), path, status, last.referrer()));
  }

  private boolean chance(double probability) {
    return random.nextDouble() < probability;
  }
}
