package weblog.sample;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Makes story 2 of story 1's visits. It plants the events and their decoys, and takes out of the
 * visits whatever could upset them, so that they hold on every seed.
 */
final class Decoys {
  static final int MIN_LINES = 10_000;

  /** The log ends after the first hour of this day, which has no error. */
  static final int LAST_DAY = Rhythm.DAYS - 1;

  static final int HOURS = LAST_DAY * 24 + 1;

  /** What is planted waits in memory, so it grows no further than for a log of this size. */
  private static final int MAX_PLANNED_LINES = 1_000_000;

  private static final Pattern READABLE = Pattern.compile("\\w+ +\\S+ +HTTP");

  private final Plot plot;
  private final Visits visits;
  private final Stage stage;
  private final BrokenPages brokenPages;

  Decoys(Plot plot, Visits visits, Demand demand, long lines) {
    this.plot = plot;
    this.visits = visits;
    stage = new Stage(plot);
    brokenPages = new BrokenPages(plot, stage, demand, lines);
    int plannedLines = (int) Math.min(lines, MAX_PLANNED_LINES);
    new Scans(plot, stage).plant(plannedLines);
    new Outages(plot, stage, visits).plant(plannedLines);
    new EdgeCases(plot, stage).plant(plannedLines);
  }

  /** Returns them in no order of time. */
  List<Request> planted() {
    return stage.requests;
  }

  /** Returns the requests of a new visit, of which there is at least one. */
  List<Request> visitStartingAt(int second) {
    List<Request> visit = new ArrayList<>();
    while (visit.isEmpty()) {
      for (Request request : visits.startingAt(second)) {
        if (upsetsNothing(request) && brokenPages.admits(request)) {
          visit.add(request);
        }
      }
    }
    visit.addAll(brokenPages.clicksAfter(visit.get(0)));
    return visit;
  }

  /** Server errors and unreadable requests are all planted, so that their numbers are known. */
  private boolean upsetsNothing(Request request) {
    int lowestBarredStatus = plot.isCalm(request.second()) ? 400 : 500;
    return request.status() < lowestBarredStatus && READABLE.matcher(request.request()).lookingAt();
  }
}
