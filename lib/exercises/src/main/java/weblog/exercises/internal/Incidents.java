package weblog.exercises.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** Finds part 9's events in any log, by the rules that the notebook states. */
final class Incidents {
  private Incidents() {}

  /** A page broke if it got 200 before its first 404, and never between its first and last. */
  static List<Event> brokenPages(Requests log) {
    return notFoundPages(
        log, (page, served) -> workedBefore(page, served) && !workedBetween(page, served));
  }

  /** Returns the 404s of each page that meets a condition on them and on its 200s. */
  static List<Event> notFoundPages(Requests log, BiPredicate<Event, List<Request>> condition) {
    Map<String, List<Request>> notFound =
        log.dated()
            .withStatus(404)
            .where(request -> !request.path().isEmpty())
            .groupBy(Request::path);
    Map<String, List<Request>> served =
        log.dated()
            .withStatus(200)
            .where(request -> notFound.containsKey(request.path()))
            .groupBy(Request::path);
    return notFound.entrySet().stream()
        .map(page -> Event.of(page.getKey(), page.getValue(), page.getValue().size()))
        .filter(page -> condition.test(page, served.getOrDefault(page.name(), List.of())))
        .toList();
  }

  static boolean workedBefore(Event page, List<Request> served) {
    return served.stream().anyMatch(request -> request.second() < page.first());
  }

  static boolean workedBetween(Event page, List<Request> served) {
    return served.stream()
        .anyMatch(request -> page.first() < request.second() && request.second() < page.last());
  }

  /** Returns each host's 404s in each hour of the clock. Their size is their different paths. */
  static List<Event> scans(Requests log) {
    return scans(log.withStatus(404), Request::clockHour, Incidents::differentPaths);
  }

  static List<Event> scans(
      Requests requests, Function<Request, ?> period, ToLongFunction<List<Request>> size) {
    return requests
        .dated()
        .groupBy(request -> List.of(request.host(), period.apply(request)))
        .values()
        .stream()
        .map(scan -> Event.of(scan.get(0).host(), scan, size.applyAsLong(scan)))
        .toList();
  }

  static long differentPaths(List<Request> requests) {
    return requests.stream().map(Request::path).distinct().count();
  }

  /** An outage is a run of server errors in one section. */
  static List<Event> outages(Requests errors, Runs.End end) {
    return errors.dated().groupBy(Request::section).entrySet().stream()
        .flatMap(
            section ->
                Runs.of(section.getValue(), end).stream()
                    .map(run -> Event.of(section.getKey(), run, run.size())))
        .toList();
  }

  static Requests serverErrors(Requests log) {
    return log.where(request -> request.status() / 100 == 5);
  }

  /** Of equally large events the earliest counts, and of those the first by name. */
  static Optional<Event> largest(List<Event> events, int leastSize) {
    return events.stream().filter(event -> event.size() >= leastSize).min(Event.LARGEST_FIRST);
  }
}
