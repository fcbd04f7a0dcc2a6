package weblog.report.rules.internal;

import java.util.ArrayList;
import java.util.List;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Span;

/** Something that a rule has found. */
interface Event {
  /** Returns the requests that it accounts for, so that no later kind tells them again. */
  default List<Scope> scopes() {
    return List.of();
  }

  /** Tells whether the events of earlier kinds have said it all. */
  default boolean isToldBy(List<Scope> earlier) {
    return !scopes().isEmpty()
        && scopes().stream().allMatch(own -> earlier.stream().anyMatch(own::isWithin));
  }

  /** Events of one kind with an equal story make one finding. */
  default Object story() {
    return "";
  }

  /** Keeps an endpoint's event and drops those of its paths, unless one of them is half of it. */
  static <E extends OnPath> List<E> pathsOrEndpoints(List<E> events) {
    List<E> kept = new ArrayList<>();
    for (List<E> alike : Lists.groups(events, event -> event.place().endpoint())) {
      List<E> whole = Lists.where(alike, e -> e.place().equals(e.place().endpoint()));
      List<E> paths = Lists.where(alike, event -> !whole.contains(event));
      long all = Lists.sum(whole, OnPath::requests);
      kept.addAll(paths.stream().anyMatch(path -> 2 * path.requests() >= all) ? paths : whole);
    }
    return Lists.descending(kept, OnPath::requests);
  }

  /** One that happened on a path. */
  interface OnPath extends Event {
    Place place();

    Span span();

    default long requests() {
      return span().requests();
    }

    /** Returns the answer that its requests got. */
    default int status() {
      return 200;
    }

    @Override
    default List<Scope> scopes() {
      return List.of(Scope.ofPath(place(), status(), span()));
    }
  }
}
