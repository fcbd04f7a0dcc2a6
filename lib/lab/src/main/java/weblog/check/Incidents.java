package weblog.check;

import static weblog.check.Requests.ALPHABETICAL;

import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import weblog.check.Requests.Request;

/** Finds part 9's events in any log, by the rules that the notebook states. */
final class Incidents {
  private static final int LEAST_404S_OF_A_BROKEN_PAGE = 20;
  private static final int LEAST_PATHS_OF_A_SCAN = 50;
  private static final int LEAST_ERRORS_OF_AN_OUTAGE = 20;
  private static final int LONGEST_GAP_MINUTES = 30;

  /**
   * A run of failed requests.
   *
   * @param name the page, host or section that they share
   * @param size how many they are, or for a scan how many different paths they ask for
   */
  record Event(String name, LocalDateTime first, LocalDateTime last, long size) {
    static Event of(String name, Request request) {
      return new Event(name, request.time(), request.time(), 1);
    }

    Event plus(Event other) {
      return new Event(
          name,
          Collections.min(List.of(first, other.first)),
          Collections.max(List.of(last, other.last)),
          size + other.size);
    }
  }

  /** The hosts that got a broken page's 404, and those of them that never got the page later. */
  record Harm(int hostsThatMetIt, int hostsLost) {}

  private record HostAndHour(String host, LocalDateTime hour) {}

  private Incidents() {}

  /** A page broke if it got 200 before its first 404, and never between its first and last. */
  static Optional<Event> brokenPage(Requests log) {
    Map<String, Event> notFound = new HashMap<>();
    log.forEachDated(
        request -> {
          if (request.status() == 404 && !request.path().isEmpty()) {
            notFound.merge(request.path(), Event.of(request.path(), request), Event::plus);
          }
        });
    Set<String> workedBefore = new HashSet<>();
    Set<String> workedBetween = new HashSet<>();
    log.forEachDated(
        request -> {
          Event failures = request.status() == 200 ? notFound.get(request.path()) : null;
          if (failures == null) {
            return;
          }
          if (request.time().isBefore(failures.first())) {
            workedBefore.add(request.path());
          } else if (request.time().isAfter(failures.first())
              && request.time().isBefore(failures.last())) {
            workedBetween.add(request.path());
          }
        });
    workedBefore.removeAll(workedBetween);
    return largest(workedBefore.stream().map(notFound::get), LEAST_404S_OF_A_BROKEN_PAGE);
  }

  static Harm harm(Requests log) {
    Event broken = brokenPage(log).orElse(null);
    if (broken == null) {
      return new Harm(0, 0);
    }
    Set<String> metIt = new HashSet<>();
    Set<String> gotItLater = new HashSet<>();
    log.forEachDated(
        request -> {
          if (!request.path().equals(broken.name())) {
            return;
          }
          if (request.status() == 404) {
            metIt.add(request.host());
          } else if (request.status() == 200 && request.time().isAfter(broken.last())) {
            gotItLater.add(request.host());
          }
        });
    long lost = metIt.stream().filter(host -> !gotItLater.contains(host)).count();
    return new Harm(metIt.size(), (int) lost);
  }

  /** A scan is one host's 404s on many different paths, within one hour of the clock. */
  static Optional<Event> scan(Requests log) {
    Map<HostAndHour, Event> notFound = new HashMap<>();
    Map<HostAndHour, Set<String>> paths = new HashMap<>();
    log.forEachDated(
        request -> {
          if (request.status() == 404) {
            var key = new HostAndHour(request.host(), request.time().truncatedTo(ChronoUnit.HOURS));
            notFound.merge(key, Event.of(request.host(), request), Event::plus);
            paths.computeIfAbsent(key, unused -> new HashSet<>()).add(request.path());
          }
        });
    notFound.replaceAll(
        (key, all) -> new Event(all.name(), all.first(), all.last(), paths.get(key).size()));
    return largest(notFound.values().stream(), LEAST_PATHS_OF_A_SCAN);
  }

  /** An outage is a run of server errors in one section, with no gap of over 30 minutes. */
  static Optional<Event> outage(Requests log) {
    Map<String, List<Event>> errorsBySection = new HashMap<>();
    log.forEachDated(
        request -> {
          if (request.status() >= 500 && request.status() <= 599) {
            String section = section(request.path());
            errorsBySection
                .computeIfAbsent(section, unused -> new ArrayList<>())
                .add(Event.of(section, request));
          }
        });
    return largest(
        errorsBySection.values().stream().flatMap(Incidents::runs), LEAST_ERRORS_OF_AN_OUTAGE);
  }

  private static Stream<Event> runs(List<Event> errors) {
    errors.sort(Comparator.comparing(Event::first));
    List<Event> runs = new ArrayList<>();
    Event run = errors.get(0);
    for (Event error : errors.subList(1, errors.size())) {
      if (error.first().isAfter(run.last().plusMinutes(LONGEST_GAP_MINUTES))) {
        runs.add(run);
        run = error;
      } else {
        run = run.plus(error);
      }
    }
    runs.add(run);
    return runs.stream();
  }

  /** Gives {@code shop} for {@code /shop/cart?a=/b}, and nothing for {@code /cart?a=/b}. */
  private static String section(String path) {
    int end = path.indexOf('/', 1);
    boolean inFolder = path.startsWith("/") && end > 0 && path.lastIndexOf('?', end) < 0;
    return inFolder ? path.substring(1, end) : "";
  }

  /** Of equally large events the earliest counts, and of those the first by name. */
  private static Optional<Event> largest(Stream<Event> events, int leastSize) {
    return events
        .filter(event -> event.size() >= leastSize)
        .min(
            Comparator.comparingLong(Event::size)
                .reversed()
                .thenComparing(Event::first)
                .thenComparing(Event::name, ALPHABETICAL));
  }
}
