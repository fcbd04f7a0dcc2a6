package weblog.report.rules.internal;

import java.util.List;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Span;

/** Something that a rule has found. */
public interface Event {
  /** Returns the requests that it accounts for, so that no later kind tells them again. */
  default List<Scope> scopes() {
    return List.of();
  }

  /** Tells whether the events of earlier kinds have said it all. */
  default boolean isToldBy(List<Scope> earlier) {
    return !scopes().isEmpty()
        && scopes().stream().allMatch(own -> earlier.stream().anyMatch(told -> told.contains(own)));
  }

  /** Events of one kind with an equal story make one finding. */
  default Object story() {
    return "";
  }

  /** One that happened on a path. */
  interface OnPath extends Event {
    Place place();

    Span span();

    default long requests() {
      return span().requests();
    }
  }
}
