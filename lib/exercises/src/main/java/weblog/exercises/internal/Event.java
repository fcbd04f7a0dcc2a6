package weblog.exercises.internal;

import java.util.Comparator;
import java.util.List;

/**
 * A run of failed requests.
 *
 * @param name the page, host or section that they share
 * @param size how many they are, or for a scan how many different paths they ask for
 */
record Event(String name, long first, long last, long size) {
  static final Comparator<Event> LARGEST_FIRST =
      Comparator.comparingLong(Event::size)
          .reversed()
          .thenComparingLong(Event::first)
          .thenComparing(Event::name, Request.ALPHABETICAL);

  /** Takes requests in order of time. */
  static Event of(String name, List<Request> requests, long size) {
    return new Event(name, requests.get(0).second(), Runs.last(requests).second(), size);
  }

  List<?> row() {
    return List.of(name, Request.text(first), Request.text(last), size);
  }
}
