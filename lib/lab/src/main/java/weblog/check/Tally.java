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
  long requests;
  long notFound;

  /** For each host, a bit for each day of the month on which it was seen. */
  final Map<String, int[]> daysOfHost = new HashMap<>();

  final long[] requestsByDay = new long[32];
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
    int day = time.getDayOfMonth();
    requests++;
    requestsByDay[day]++;
    daysOfHost.computeIfAbsent(host, unused -> new int[1])[0] |= 1 << day;
    if (status != 200) {
      String path = LabRules.path(line);
      not200ByPath.merge(path, 1L, Long::sum);
      if (status == 404) {
        notFound++;
        notFoundByPath.merge(path, 1L, Long::sum);
        notFoundByHost.merge(host, 1L, Long::sum);
        notFoundByDay.merge(day, 1L, Long::sum);
        notFoundByHour.merge(time.getHour(), 1L, Long::sum);
      }
    }
  }

  Map<Integer, Long> hostsByDay() {
    long[] counts = new long[requestsByDay.length];
    for (int[] days : daysOfHost.values()) {
      for (int rest = days[0]; rest != 0; rest &= rest - 1) {
        counts[Integer.numberOfTrailingZeros(rest)]++;
      }
    }
    Map<Integer, Long> hosts = new TreeMap<>();
    for (int day = 1; day < counts.length; day++) {
      if (counts[day] > 0) {
        hosts.put(day, counts[day]);
      }
    }
    return hosts;
  }

  Map<Integer, Double> requestsPerHostByDay() {
    Map<Integer, Double> averages = new TreeMap<>();
    hostsByDay().forEach((day, hosts) -> averages.put(day, (double) requestsByDay[day] / hosts));
    return averages;
  }
}
