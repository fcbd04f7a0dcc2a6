package weblog.sample;

import static weblog.sample.Pages.HOME;
import static weblog.sample.Pages.LOGO;
import static weblog.sample.Pages.TONIGHT;
import static weblog.sample.Plot.DAY;
import static weblog.sample.Plot.HOUR;
import static weblog.sample.Plot.MINUTE;

import java.util.List;
import java.util.stream.Stream;
import weblog.sample.Plot.Period;
import weblog.sample.Stage.Actor;

/** Story 2's cases on both sides of the rules of parts 4 to 8. Each has a host of its own. */
final class EdgeCases {
  private static final int LONGEST_GAP = 30 * MINUTE;

  /** For (7b). Each has another ending under some hasty reading of the rule. */
  private static final List<String> AWKWARD_PATHS =
      List.of(
          "/software/v1.2/notes",
          "/software/v1.2/",
          "/software/skymap-1.2.tar.gz",
          "/software/.config",
          "/software/notes.",
          "/software/notes.txt~",
          "/software/README",
          "/find?q=m31.fits",
          "/find.cgi?zoom=1.5",
          "/go.cgi?to=/tonight.html",
          "/go.cgi?to=/find?q=vega",
          "/talks/eclipse.mp4",
          "/talks/Eclipse.PDF",
          "/talks/eclipse.pdf?");

  private final Plot plot;
  private final Stage stage;

  EdgeCases(Plot plot, Stage stage) {
    this.plot = plot;
    this.stage = stage;
  }

  void plant(int lines) {
    severalTimes(this::plantRareStatuses);
    AWKWARD_PATHS.forEach(path -> severalTimes(() -> stage.stranger().gets(path)));
    severalTimes(this::plantGaps);
    severalTimes(this::plantEntryPages);
    severalTimes(this::plantNearRobots);
    plantRequestsAtTheEndsOfHours();
    plantATieInADaysTopThree(5 + lines / 1600);
  }

  /** The seed says how often, so that a wrong count is off by no fixed number. */
  private void severalTimes(Runnable planting) {
    for (int times = plot.between(1, 3); times > 0; times--) {
      planting.run();
    }
  }

  /** The logo is always in the top ten of (4a), so these change that too. */
  private void plantRareStatuses() {
    for (int status : List.of(101, 204, 206, 303, 307, 400, 410)) {
      stage.stranger().asks(LOGO, status);
    }
    stage.stranger().asksUnreadably(plot.pages.missing(), 404);
    // Some firewalls answer so.
    stage.stranger().gets(HOME).after(5).asks("/staff/", 999);
  }

  /** For (8a) and (8b). */
  private void plantGaps() {
    onAFullMinute().gets(HOME).after(LONGEST_GAP).gets(TONIGHT);
    onAFullMinute().gets(HOME).after(LONGEST_GAP + 1).gets(TONIGHT);
    stage.stranger().gets(HOME).after(DAY + MINUTE).gets(HOME);
    stage
        .stranger()
        .at(stage.someMorning() / DAY * DAY + DAY - 1)
        .gets(HOME)
        .after(1)
        .gets(TONIGHT);
    // Only a request that is no page holds each of these together.
    int gap = 20 * MINUTE;
    stage.stranger().gets(HOME).after(gap).gets(LOGO).after(gap).gets(HOME).after(1).gets(LOGO);
    // Under a user's name, this one is still the same host.
    Actor guest = stage.stranger().gets(HOME).after(gap).logsInAs("guest");
    guest.asks("/staff/", 403).after(gap).gets(TONIGHT);
  }

  private Actor onAFullMinute() {
    return stage.stranger().at(stage.someMorning() / MINUTE * MINUTE);
  }

  /** For (8c). Both pages are always in its top ten. */
  private void plantEntryPages() {
    stage.stranger().asks("/index.html", 301).after(1).gets(HOME);
    stage.stranger().gets(LOGO).after(1).gets(HOME);
    stage.stranger().gets(TONIGHT).after(1).gets(HOME).gets(LOGO);
    stage.stranger().gets(HOME).gets(HOME).gets(LOGO);
    // Two pages in one second, logged in either order.
    stage.stranger().gets(HOME).gets(TONIGHT);
    stage.stranger().gets(TONIGHT).gets(HOME);
    // A capital sorts before every small letter.
    stage.stranger().gets(TONIGHT).gets("/Visitors.html");
  }

  /** For (8e). */
  private void plantNearRobots() {
    // Robots, only just.
    stage.stranger().gets(HOME).after(5).gets(HOME).after(5).gets(HOME);
    stage.stranger().gets(HOME).after(5).asks(LOGO, 403).after(5).asks("/index.html", 301);
    stage.stranger().gets(HOME).gets(TONIGHT).asksUnreadably(plot.pages.missing(), 404);
    plantVisits(2, 1);
    plantVisits(6, 5);
    // No robots, only just.
    stage.stranger().gets(HOME).after(5).gets(TONIGHT);
    stage.stranger().gets(HOME).after(5).gets(TONIGHT).after(5).gets(HOME).asks(LOGO, 304);
    plantVisits(1, 1);
    plantVisits(1, 2);
  }

  private void plantVisits(int mechanical, int others) {
    Actor host = stage.stranger();
    for (int i = 0; i < mechanical; i++) {
      host.after(HOUR).gets(HOME).after(5).gets(TONIGHT).after(5).gets("/visit/tickets.html");
    }
    for (int i = 0; i < others; i++) {
      host.after(HOUR).gets(HOME).gets(LOGO);
    }
  }

  /** For (7d). The log's busiest hour is on the day of the rush or on that of the scan. */
  private void plantRequestsAtTheEndsOfHours() {
    Actor monitor = stage.stranger();
    for (int day : List.of(plot.rushDay, plot.scan.start() / DAY)) {
      for (int hour = 7; hour < 24; hour++) {
        monitor.at(day * DAY + hour * HOUR - 1).asks("/index.html", 301).after(1).gets(HOME);
      }
    }
  }

  /**
   * For (8d). On a Saturday, each member of a club opens the same four pages. At most two other
   * pages are opened as often, so the tie reaches from the top three to beyond them.
   */
  private void plantATieInADaysTopThree(int members) {
    int saturday = 1 + 7 * plot.between(0, 3);
    Period meeting = new Period(saturday * DAY + 10 * HOUR, saturday * DAY + 16 * HOUR);
    List<String> pages =
        Stream.generate(() -> plot.pages.reserveOutside(plot.outageSection)).limit(4).toList();
    Actor club = stage.stranger().at(meeting.start()).gets(LOGO);
    for (int member = 0; member < members; member++) {
      club.at(meeting.step(member, members));
      pages.forEach(page -> club.after(plot.between(5, 60)).gets(page));
    }
  }
}
