package weblog.exercises.internal;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How many requests a section had from some time on, and how many of them failed. */
record Health(long start, String section, long requests, long failures) {
  private static final long WINDOW_SECONDS = 10 * 60;

  /** Returns a row for each section, for the whole replay. */
  static List<Health> totals(Replayed replay) {
    Map<List<?>, Health> sums = new HashMap<>();
    replay.requests().forEach(request -> count(request, 0, sums));
    return sorted(sums.values());
  }

  /** Returns what the mode append has written at the end: a row for each closed window. */
  static List<Health> inClosedWindows(Replayed replay, long watermarkSeconds) {
    Map<List<?>, Health> sums = new HashMap<>();
    long watermark = 0;
    for (List<Request> piece : replay.pieces()) {
      long nextWatermark = watermark;
      for (Request request : piece) {
        long start = request.second() - request.second() % WINDOW_SECONDS;
        if (!isClosed(start, watermark)) {
          count(request, start, sums);
        }
        nextWatermark = Math.max(nextWatermark, request.second() - watermarkSeconds);
      }
      watermark = nextWatermark;
    }
    long lastWatermark = watermark;
    sums.values().removeIf(window -> !isClosed(window.start, lastWatermark));
    return sorted(sums.values());
  }

  private static boolean isClosed(long windowStart, long watermark) {
    return windowStart + WINDOW_SECONDS <= watermark;
  }

  private static void count(Request request, long start, Map<List<?>, Health> sums) {
    Health one = new Health(start, request.section(), 1, request.status() / 100 == 5 ? 1 : 0);
    sums.merge(List.of(start, one.section), one, Health::plus);
  }

  private Health plus(Health other) {
    return new Health(start, section, requests + other.requests, failures + other.failures);
  }

  private static List<Health> sorted(Collection<Health> rows) {
    return rows.stream()
        .sorted(Comparator.comparingLong(Health::start).thenComparing(Health::section))
        .toList();
  }

  Health withFailures(long number) {
    return new Health(start, section, requests, number);
  }
}
