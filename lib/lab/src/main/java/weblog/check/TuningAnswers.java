package weblog.check;

import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import weblog.check.Requests.Request;

/** The rows that part 7's queries must give, whatever their plans. */
final class TuningAnswers {
  /** As the notebook's {@code statusNamesDf} has them. */
  private static final Map<Integer, String> OUTCOMES =
      Map.of(200, "served", 304, "served", 301, "redirected", 302, "redirected", 404, "missing");

  private TuningAnswers() {}

  static Expectation requestsAndErrorsByHour(Requests log) {
    long[] requests = new long[24];
    long[] errors = new long[24];
    log.forEachDated(
        request -> {
          requests[request.time().getHour()]++;
          if (request.status() >= 400) {
            errors[request.time().getHour()]++;
          }
        });
    KeyedRows rows = new KeyedRows(1, "hour", "requests", "errors");
    for (int hour = 0; hour < 24; hour++) {
      if (requests[hour] > 0) {
        rows.add(hour, requests[hour], errors[hour]);
      }
    }
    return rows.expectation();
  }

  static Expectation requestsByEnding(Requests log) {
    return countsBy(log, "ending", request -> ending(request.path()));
  }

  static Expectation requestsByOutcome(Requests log) {
    return countsBy(log, "outcome", request -> OUTCOMES.getOrDefault(request.status(), "other"));
  }

  /** Of several hours that are equally busy, the notebook takes the earliest. */
  static Expectation statusesOfBusiestHour(Requests log) {
    Map<LocalDateTime, Map<Integer, Long>> statusesByHour = new TreeMap<>();
    log.forEachDated(
        request ->
            statusesByHour
                .computeIfAbsent(
                    request.time().truncatedTo(ChronoUnit.HOURS), hour -> new TreeMap<>())
                .merge(request.status(), 1L, Long::sum));
    Map<Integer, Long> busiest = Collections.emptyMap();
    for (Map<Integer, Long> statuses : statusesByHour.values()) {
      if (total(statuses) > total(busiest)) {
        busiest = statuses;
      }
    }
    return counts("status", busiest);
  }

  /** Gives {@code gif} for {@code /a.b/c.gif?d.e}, and nothing for {@code /a.b/c}. */
  private static String ending(String path) {
    int query = path.indexOf('?');
    String file = query < 0 ? path : path.substring(0, query);
    int dot = file.lastIndexOf('.');
    return dot > file.lastIndexOf('/') ? file.substring(dot + 1) : "";
  }

  private static Expectation countsBy(Requests log, String column, Function<Request, String> key) {
    Map<String, Long> counts = new HashMap<>();
    log.forEach(request -> counts.merge(key.apply(request), 1L, Long::sum));
    return counts(column, counts);
  }

  private static Expectation counts(String column, Map<?, Long> counts) {
    KeyedRows rows = new KeyedRows(1, column, "count");
    counts.forEach((key, count) -> rows.add(key, count));
    return rows.expectation();
  }

  private static long total(Map<Integer, Long> counts) {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }
}
