package weblog.check;

import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import weblog.spark.LogCursor;
import weblog.spark.LogSnapshot;
import weblog.table.internal.LabRules;

/** Counts a dataset in one pass without Spark. Its memory grows with distinct keys, not lines. */
final class Tally {
  /** The day, and the hour, under which a request that has no time is counted. */
  static final int NO_TIME = 32;

  long requests;
  long notFound;

  /** For each host, a bit for each day of the month on which it was seen. */
  final Map<String, long[]> daysOfHost = new HashMap<>();

  final long[] requestsByDay = new long[NO_TIME + 1];
  final Map<Integer, Long> not200ByStatus = new HashMap<>();
  final Map<String, Long> not200ByPath = new HashMap<>();
  final Map<String, Long> notFoundByPath = new HashMap<>();
  final Map<String, Long> notFoundByHost = new HashMap<>();
  final Map<Integer, Long> notFoundByDay = new TreeMap<>();
  final Map<Integer, Long> notFoundByHour = new TreeMap<>();

  private Tally() {}

  static Tally of(LogSnapshot log) {
    Tally tally = new Tally();
    try (LogCursor line = log.open()) {
      while (line.next()) {
        if (line.error() == null) {
          tally.add(line);
        }
      }
    }
    return tally;
  }

  private void add(LogCursor line) {
    String host = LabRules.host(line);
    int status = LabRules.status(line);
    LocalDateTime time = line.localTime();
    int day = time == null ? NO_TIME : time.getDayOfMonth();
    requests++;
    requestsByDay[day]++;
    daysOfHost.computeIfAbsent(host, unused -> new long[1])[0] |= 1L << day;
    if (status != 200) {
      String path = LabRules.path(line);
      not200ByStatus.merge(status, 1L, Long::sum);
      not200ByPath.merge(path, 1L, Long::sum);
      if (status == 404) {
        notFound++;
        notFoundByPath.merge(path, 1L, Long::sum);
        notFoundByHost.merge(host, 1L, Long::sum);
        notFoundByDay.merge(day, 1L, Long::sum);
        notFoundByHour.merge(time == null ? NO_TIME : time.getHour(), 1L, Long::sum);
      }
    }
  }

  /** Counts by the first digit of the status. */
  Map<Integer, Long> requestsByStatusClass() {
    Map<Integer, Long> classes = new TreeMap<>();
    not200ByStatus.forEach((status, count) -> classes.merge(status / 100, count, Long::sum));
    long ok = requests - sum(not200ByStatus);
    if (ok > 0) {
      classes.merge(2, ok, Long::sum);
    }
    return classes;
  }

  Map<Integer, Long> requestsByDay() {
    return daysThatHaveAny(requestsByDay);
  }

  Map<Integer, Long> hostsByDay() {
    long[] counts = new long[requestsByDay.length];
    for (long[] days : daysOfHost.values()) {
      for (long rest = days[0]; rest != 0; rest &= rest - 1) {
        counts[Long.numberOfTrailingZeros(rest)]++;
      }
    }
    return daysThatHaveAny(counts);
  }

  Map<Integer, Double> requestsPerHostByDay() {
    Map<Integer, Double> averages = new TreeMap<>();
    hostsByDay().forEach((day, hosts) -> averages.put(day, (double) requestsByDay[day] / hosts));
    return averages;
  }

  Map<Integer, Double> percentNotFoundByDay() {
    Map<Integer, Double> shares = new TreeMap<>();
    requestsByDay()
        .forEach((day, all) -> shares.put(day, 100.0 * notFoundByDay.getOrDefault(day, 0L) / all));
    return shares;
  }

  static long sum(Map<?, Long> counts) {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }

  private static Map<Integer, Long> daysThatHaveAny(long[] counts) {
    Map<Integer, Long> days = new TreeMap<>();
    for (int day = 1; day < counts.length; day++) {
      if (counts[day] > 0) {
        days.put(day, counts[day]);
      }
    }
    return days;
  }
}
