package weblog.report.rules.internal;

import org.apache.spark.sql.Column;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Span;

/**
 * The requests that an event accounts for: those of a host, or those for a path with some status.
 *
 * @param section whether the place stands for everything under it, during the span
 * @param status 200 for all that were served, and 500 for any 5xx
 */
record Scope(String host, Place place, boolean section, int status, Span span) {
  static Scope ofHost(String host, int status, Span span) {
    return new Scope(host, null, false, status, span);
  }

  static Scope ofPath(Place place, int status, Span span) {
    return new Scope(null, place, false, Math.min(status, 500), span);
  }

  static Scope ofOutage(Place folder, Span span) {
    return new Scope(null, folder, true, 500, span);
  }

  boolean isWithin(Scope told) {
    if (place == null || told.place == null) {
      return host != null && host.equals(told.host);
    }
    boolean there =
        told.section
            ? told.place.holds(place) && told.span.holds(span)
            : !section && told.place.is(place);
    return there && status == told.status;
  }

  /** Matches the requests at its place, with any status. */
  Column rows() {
    return section ? place.under().and(span.during()) : place.here();
  }
}
