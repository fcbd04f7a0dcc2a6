package weblog.exercises.incident.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import weblog.exercises.expected.internal.MarkingRules;
import weblog.exercises.requests.internal.Request;
import weblog.exercises.requests.internal.Requests;
import weblog.exercises.requests.internal.Runs;

/** Finds part 9's events in any log, by the rules that the notebook states. */
public final class Incidents {
  private Incidents() {}

  /** A page broke if it got 200 before its first 404, and never between its first and last. */
  public static List<Event> brokenPages(Requests log) {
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

  /** A scan is one host's 404s within one hour of the clock. Its size is its different paths. */
  public static List<Event> scans(Requests log) {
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

  /** An outage is a run of server errors in one section, with no gap of over 30 minutes. */
  public static List<Event> outages(Requests log) {
    return outages(serverErrors(log), Runs.gapOver(Runs.HALF_AN_HOUR));
  }

  /** Release 0.2's task left out statuses above 599. An answer that does so is still right. */
  static List<List<Event>> outagesByEachRule(Requests log) {
    List<Event> upTo599 = outages(log.where(request -> request.status() <= 599));
    return MarkingRules.areOfRelease02() ? List.of(upTo599) : List.of(outages(log), upTo599);
  }

  static List<Event> outages(Requests errors, Runs.End end) {
    // A path that starts with two slashes is in no folder either.
    return errors
        .dated()
        .groupBy(request -> request.section().replace("//", "/"))
        .entrySet()
        .stream()
        .flatMap(
            section ->
                Runs.of(section.getValue(), end).stream()
                    .map(run -> Event.of(section.getKey(), run, run.size())))
        .toList();
  }

  static Requests serverErrors(Requests log) {
    return log.where(request -> request.status() >= 500);
  }

  /** Of equally large events the earliest counts, and of those the first by name. */
  public static Optional<Event> largest(List<Event> events, int leastSize) {
    return events.stream().filter(event -> event.size() >= leastSize).min(Event.LARGEST_FIRST);
  }

  /**
   * Returns the findings that are right. Release 0.2's tasks had a least size and a rule for ties,
   * which only a log without the story can make matter. Today's have neither, and take both
   * answers.
   */
  static List<Optional<Event>> rightFindings(List<Event> events, int leastSize) {
    List<Optional<Event>> right = new ArrayList<>();
    if (!MarkingRules.areOfRelease02()) {
      long most = largest(events, 0).map(Event::size).orElse(0L);
      events.stream()
          .filter(event -> event.size() == most)
          .sorted(Event.LARGEST_FIRST)
          .map(Optional::of)
          .forEach(right::add);
    }
    right.add(largest(events, leastSize));
    return right;
  }
}
