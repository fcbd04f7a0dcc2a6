package weblog.sample;

import static weblog.sample.Plot.DAY;
import static weblog.sample.Plot.HOUR;
import static weblog.sample.Plot.MINUTE;

import java.util.List;
import weblog.sample.Plot.Period;
import weblog.sample.Stage.Actor;

/** All of story 2's server errors: the outage, for (9d), and those that are no part of it. */
final class Outages {
  private static final int LONGEST_GAP = 30 * MINUTE;
  private static final List<Integer> STATUSES = List.of(503, 503, 500, 503, 502);

  private final Plot plot;
  private final Stage stage;
  private final Visits visits;
  private final String section;

  Outages(Plot plot, Stage stage, Visits visits) {
    this.plot = plot;
    this.stage = stage;
    this.visits = visits;
    section = plot.outageSection;
  }

  void plant(int lines) {
    int before = stage.requests.size();
    plantTheOutage(6 + lines / 2000);
    plantWhatIsCloseToIt();
    plantSmallerRuns();
    int soFar = stage.requests.size() - before;
    plantLoneErrors(soFar * plot.between(105, 130) / 100);
  }

  /** It has a lull, in which the section works, that is just short enough not to end it. */
  private void plantTheOutage(int peopleOnEachSide) {
    int lull = plot.outage.start() + plot.between(30 * MINUTE, 45 * MINUTE);
    meetErrors(new Period(plot.outage.start(), lull), peopleOnEachSide);
    meetErrors(new Period(lull + LONGEST_GAP, plot.outage.end()), peopleOnEachSide);
    stage.stranger().at(lull + LONGEST_GAP / 2).gets(section);
    earlyInTheOutage().asks(section, 599).asks(section, 599);
    earlyInTheOutage().asks(section + "find?in=a/b", 503);
  }

  /** Someone is there at the first and the last second, and people try a failing page again. */
  private void meetErrors(Period period, int people) {
    for (int i = 0; i < people; i++) {
      Actor visitor = stage.actor(visits.visitor());
      String page = plot.pages.pageIn(section);
      int second = period.step(i, people);
      for (int tries = plot.between(1, 3); tries > 0 && period.contains(second); tries--) {
        visitor.at(second).asks(page, STATUSES.get(i % STATUSES.size()));
        second += plot.between(5, 60);
      }
    }
  }

  private void plantWhatIsCloseToIt() {
    // One second too early, and one too late.
    stage.stranger().at(plot.outage.start() - LONGEST_GAP - 1).asks(section, 503);
    stage.stranger().at(plot.outage.end() + LONGEST_GAP + 1).asks(section, 503);
    // In other sections. The first would close the gap before the outage.
    stage.stranger().at(plot.outage.start() - LONGEST_GAP / 2).asks(Pages.TONIGHT, 503);
    earlyInTheOutage().asks(section.substring(0, section.length() - 1), 503);
    earlyInTheOutage().asks("/find?in=" + section, 503);
    // No server errors. The first would close that gap too.
    stage.stranger().at(plot.outage.start() - LONGEST_GAP / 2).gets(section);
    earlyInTheOutage().asks(section + "private/", 403);
  }

  /** One is earlier and lasts longer, and one is later. */
  private void plantSmallerRuns() {
    int day = plot.outage.start() / DAY;
    plantARun(section, plot.between(plot.firstDay, day - 1), 25 * MINUTE);
    plantARun(plot.pages.sectionWithout(section), day + 1, 15 * MINUTE);
  }

  private void plantARun(String failingSection, int day, int gap) {
    int start = stage.morningOf(day);
    for (int i = plot.between(20, 22); i > 0; i--) {
      stage
          .actor(visits.visitor())
          .at(start + i * gap)
          .asks(plot.pages.pageIn(failingSection), 500);
    }
  }

  /** The sky map fails now and then, which in a month makes more errors than the outage has. */
  private void plantLoneErrors(int count) {
    for (int i = 0; i < count; i++) {
      int day = plot.between(plot.firstDay, Decoys.LAST_DAY - 1);
      int second = day * DAY + plot.between((plot.calmHour + 1) * HOUR, DAY - 1);
      String path = "/cgi-bin/skymap?" + plot.between(0, 59) + "," + plot.between(0, 39);
      stage.actor(visits.visitor()).at(second).asks(path, 500);
    }
  }

  private Actor earlyInTheOutage() {
    return stage.stranger().at(plot.outage.start() + plot.between(MINUTE, 25 * MINUTE));
  }
}
