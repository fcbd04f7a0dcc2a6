package weblog.report.rules.internal;

import java.util.Objects;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Span;

/**
 * The requests that an event accounts for: those of a host, or those for a path with some status.
 *
 * @param status 200 for all that were served, and 500 for any 5xx
 */
public record Scope(String host, Place place, int status, Span span) {
  public static Scope ofHost(String host, int status, Span span) {
    return new Scope(host, null, status, span);
  }

  public static Scope ofPath(Place place, int status, Span span) {
    return new Scope(null, place, Math.min(status, 500), span);
  }

  boolean contains(Scope other) {
    return place == null
        ? other.place == null && Objects.equals(host, other.host)
        : place.equals(other.place) && status == other.status;
  }
}
