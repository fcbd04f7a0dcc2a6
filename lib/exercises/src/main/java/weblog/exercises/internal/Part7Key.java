package weblog.exercises.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import weblog.check.spi.Expected;

/** Part 7: the rows that its queries must give, and what their plans must not do. */
final class Part7Key {
  private static final Table HOURS = Table.of("hour INT, requests BIGINT, errors BIGINT");
  private static final Table ENDINGS = Table.of("ending STRING, count BIGINT");
  private static final Table OUTCOMES = Table.of("outcome STRING, count BIGINT");
  private static final Table STATUSES = Table.of("status INT, count BIGINT");

  /** As the notebook's {@code statusNamesDf} has them. */
  private static final Map<Integer, String> OUTCOME_OF_STATUS =
      Map.of(200, "served", 304, "served", 301, "redirected", 302, "redirected", 404, "missing");

  private final MarkingRules rules;

  Part7Key(MarkingRules rules) {
    this.rules = rules;
  }

  Map<String, Task<?>> tasks() {
    return Map.of(
        "7a", requestsAndErrorsByHour(),
        "7a.plan", PlanRules.task(PlanRules::oneShuffle),
        "7b", requestsByEnding(),
        "7b.plan", PlanRules.task(PlanRules::noJavaFunction),
        "7c", requestsByOutcome(),
        "7c.plan", PlanRules.task(PlanRules::requestsStayInPlace),
        "7d", statusesOfBusiestHour(),
        "7d.plan", PlanRules.task(PlanRules::filesOfOneDate));
  }

  private static Task<?> requestsAndErrorsByHour() {
    String errors = "An error is any status of 400 or more.";
    return Task.of(log -> byHour(log, status -> status >= 400), rows -> HOURS.inAnyOrder(1, rows))
        .slip(
            errors, log -> byHour(log, status -> status > 400), request -> request.status() == 400)
        .slip(
            errors, log -> byHour(log, status -> status == 404), request -> request.status() > 404)
        .slip(
            errors,
            log -> byHour(log, status -> status / 100 == 4),
            request -> request.status() >= 500)
        .slip(
            errors, log -> byHour(log, status -> status >= 500), request -> request.status() == 404)
        .otherwise(
            "Count all requests of each hour of the day, and those with a status of 400 or more. An hour without an error has 0.");
  }

  private static List<List<?>> byHour(Requests log, IntPredicate isError) {
    Map<Integer, Long> errors =
        log.dated().where(request -> isError.test(request.status())).countBy(Request::hour);
    List<List<?>> rows = new ArrayList<>();
    log.dated()
        .countBy(Request::hour)
        .forEach(
            (hour, requests) -> rows.add(List.of(hour, requests, errors.getOrDefault(hour, 0L))));
    return rows;
  }

  private static Task<?> requestsByEnding() {
    String query = "The query, from the first ? on, is no part of the file's name.";
    return Task.of(
            log -> log.countBy(request -> ending(withoutQuery(request.path()))),
            counts -> ENDINGS.inAnyOrder(1, counts.entrySet()))
        .slip(
            query,
            log -> log.countBy(request -> ending(request.path())),
            request -> !ending(request.path()).equals(ending(withoutQuery(request.path()))))
        .slip(
            "An ending keeps its case.",
            log ->
                log.countBy(
                    request -> ending(withoutQuery(request.path())).toLowerCase(Locale.ROOT)),
            request -> ending(withoutQuery(request.path())).matches(".*[A-Z].*"))
        .otherwise(
            "Drop the query from the first ? on, and then each folder. The ending follows the last dot of the rest, in its own case. With no dot it is empty.");
  }

  private static String withoutQuery(String path) {
    return path.contains("?") ? path.substring(0, path.indexOf('?')) : path;
  }

  /** Gives {@code gif} for {@code /a.b/c.gif}, and nothing for {@code /a.b/c}. */
  private static String ending(String file) {
    int dot = file.lastIndexOf('.');
    return dot > file.lastIndexOf('/') ? file.substring(dot + 1) : "";
  }

  private Task<?> requestsByOutcome() {
    String other = "A request whose status is not in statusNamesDf counts under \"other\".";
    Predicate<Request> isNamed = request -> OUTCOME_OF_STATUS.containsKey(request.status());
    return Task.of(log -> log.countBy(Part7Key::outcome), this::outcomes)
        .slip(other, log -> log.where(isNamed).countBy(Part7Key::outcome), isNamed.negate())
        .slip(
            other,
            log -> log.countBy(request -> OUTCOME_OF_STATUS.get(request.status())),
            isNamed.negate())
        .otherwise("Count the requests of each outcome. " + other);
  }

  private static String outcome(Request request) {
    return OUTCOME_OF_STATUS.getOrDefault(request.status(), "other");
  }

  private Expected outcomes(Map<String, Long> counts) {
    return Either.of(
        rules.outcomeCounts(counts, OUTCOME_OF_STATUS.values()),
        rows -> OUTCOMES.inAnyOrder(1, rows.entrySet()));
  }

  private static Task<?> statusesOfBusiestHour() {
    return Task.of(Part7Key::inBusiestHour, counts -> STATUSES.inAnyOrder(1, counts.entrySet()))
        .otherwise(
            "Count only the busiest hour: from its first second, and without the first of the next hour.");
  }

  /** Of several hours that are equally busy, the notebook takes the earliest. */
  private static Map<Integer, Long> inBusiestHour(Requests log) {
    Map<Long, Long> requests = log.dated().countBy(Request::clockHour);
    return requests.keySet().stream()
        .min(Comparator.comparing((Long hour) -> -requests.get(hour)).thenComparing(hour -> hour))
        .map(
            hour ->
                log.dated().where(request -> request.clockHour() == hour).countBy(Request::status))
        .orElseGet(HashMap::new);
  }
}
