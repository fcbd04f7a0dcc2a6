package weblog.exercises.internal;

import static weblog.exercises.internal.Request.DAY;
import static weblog.exercises.internal.Request.HOUR;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import weblog.spark.LogSnapshot;

/**
 * The six hours around a log's worst hour, and the drill, as the lines of three pieces. The worst
 * hour has the most server errors; of equal ones it is the busiest, and then the earliest.
 *
 * @param summary says which hours they are, and what was left out
 */
public record LogPieces(List<List<String>> pieces, String summary) {
  private static final long LENGTH = 6 * HOUR;
  private static final int MOST_REQUESTS = 50_000;
  private static final long START_WITHOUT_TIMES = LocalDate.of(2025, 1, 1).toEpochDay() * DAY;

  /** Spark's watermark starts on 1 January 1970, so what an unset clock wrote would be late. */
  private static final long FIRST_USABLE_SECOND = DAY;

  /** A log that can be read more than once. */
  interface Log {
    void forEach(Consumer<Request> action);
  }

  private record Hour(long failures, long requests) {
    static final Comparator<Hour> WORST_LAST =
        Comparator.comparingLong(Hour::failures).thenComparingLong(Hour::requests);

    Hour plus(Hour other) {
      return new Hour(failures + other.failures, requests + other.requests);
    }
  }

  /** Keeps no more of the log in memory than the pieces. */
  public static LogPieces read(LogSnapshot log) {
    return of(action -> Requests.read(log, action));
  }

  static LogPieces of(Log log) {
    NavigableMap<Long, Hour> hours = countByHour(log);
    long start =
        hours.entrySet().stream()
            .max(Map.Entry.comparingByValue(Hour.WORST_LAST))
            .map(worst -> worst.getKey() - LENGTH / 2)
            .orElse(START_WITHOUT_TIMES);
    long requests =
        hours.subMap(start, start + LENGTH).values().stream().mapToLong(Hour::requests).sum();
    long step = 1 + (requests - 1) / MOST_REQUESTS;
    List<Arrival> own = everyNthRequest(log, start, step);
    List<Arrival> drill = Drill.startingAt(start);
    return new LogPieces(
        cut(Stream.concat(own.stream(), drill.stream()), start),
        summary(start, own.size(), step, drill.size()));
  }

  private static NavigableMap<Long, Hour> countByHour(Log log) {
    NavigableMap<Long, Hour> hours = new TreeMap<>();
    log.forEach(
        request -> {
          if (request.hasTime() && request.second() >= FIRST_USABLE_SECOND) {
            Hour one = new Hour(request.status() / 100 == 5 ? 1 : 0, 1);
            hours.merge(request.clockHour(), one, Hour::plus);
          }
        });
    return hours;
  }

  private static List<Arrival> everyNthRequest(Log log, long start, long step) {
    List<Arrival> kept = new ArrayList<>();
    long[] seen = {0};
    log.forEach(
        request -> {
          boolean isInside = start <= request.second() && request.second() < start + LENGTH;
          if (isInside && seen[0]++ % step == 0) {
            kept.add(new Arrival(request, false));
          }
        });
    return kept;
  }

  private static List<List<String>> cut(Stream<Arrival> arrivals, long start) {
    List<List<String>> pieces = new ArrayList<>();
    Drill.PIECE_ENDS.forEach(end -> pieces.add(new ArrayList<>()));
    for (Arrival arrival : arrivals.sorted(Comparator.comparingLong(Arrival::second)).toList()) {
      int ended =
          (int) Drill.PIECE_ENDS.stream().filter(end -> start + end < arrival.second()).count();
      pieces.get(arrival.isLate() ? ended + 1 : ended).add(arrival.line());
    }
    return pieces;
  }

  private static String summary(long start, int requests, long step, int drillRequests) {
    if (requests == 0) {
      return "No request of this log has a usable time, so the replay holds only the drill.";
    }
    String thinned = step == 1 ? "" : " (one in " + step + ", to keep it quick)";
    return String.format(
        Locale.ROOT,
        "The replay has the six hours from %s: %,d of the log's requests%s, and %d of the drill.",
        Request.text(start),
        requests,
        thinned,
        drillRequests);
  }
}
