package weblog.exercises.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A run of one host's requests, in order of time.
 *
 * @param number 1 for the host's first visit
 */
record Visit(String host, int number, List<Request> requests) {
  /** The same pattern as in the notebook. */
  private static final Pattern ASSET =
      Pattern.compile("(?i)^[^?]*\\.(gif|jpe?g|png|svg|webp|ico|xbm|css|js|woff2?)(\\?|$)");

  /** Returns the visits as the lab defines them: no gap in one is over 30 minutes. */
  static List<Visit> allOf(Requests log) {
    return log.remembered("visits", () -> allOf(log, Runs.gapOver(Runs.HALF_AN_HOUR)));
  }

  static List<Visit> allOf(Requests log, Runs.End end) {
    List<Visit> visits = new ArrayList<>();
    log.dated()
        .groupBy(Request::host)
        .forEach(
            (host, requests) -> {
              int number = 0;
              for (List<Request> run : Runs.of(requests, end)) {
                visits.add(new Visit(host, ++number, run));
              }
            });
    return visits;
  }

  static boolean isPage(Request request) {
    return wasServed(request) && !ASSET.matcher(request.path()).find();
  }

  static boolean isAsset(Request request) {
    return wasServed(request) && ASSET.matcher(request.path()).find();
  }

  private static boolean wasServed(Request request) {
    return (request.status() == 200 || request.status() == 304) && !request.path().isEmpty();
  }

  long start() {
    return requests.get(0).second();
  }

  long end() {
    return Runs.last(requests).second();
  }

  List<Request> pages() {
    return requests.stream().filter(Visit::isPage).toList();
  }

  boolean hasAsset() {
    return requests.stream().anyMatch(Visit::isAsset);
  }
}
