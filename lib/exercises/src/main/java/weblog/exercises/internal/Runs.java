package weblog.exercises.internal;

import java.util.ArrayList;
import java.util.List;

/** Cuts requests that are in order of time into runs, such as visits and outages. */
final class Runs {
  static final long HALF_AN_HOUR = 30 * 60;

  /** Tells whether a run ends before the next request. */
  interface End {
    boolean isBetween(List<Request> run, Request next);

    default End orAtMidnight() {
      return (run, next) -> isBetween(run, next) || !last(run).date().equals(next.date());
    }
  }

  private Runs() {}

  /** A gap of exactly so many seconds does not end a run. */
  static End gapOver(long seconds) {
    return (run, next) -> next.second() - last(run).second() > seconds;
  }

  static List<List<Request>> of(List<Request> requests, End end) {
    List<List<Request>> runs = new ArrayList<>();
    int first = 0;
    for (int next = 1; next <= requests.size(); next++) {
      List<Request> run = requests.subList(first, next);
      if (next == requests.size() || end.isBetween(run, requests.get(next))) {
        runs.add(run);
        first = next;
      }
    }
    return runs;
  }

  static Request last(List<Request> run) {
    return run.get(run.size() - 1);
  }
}
