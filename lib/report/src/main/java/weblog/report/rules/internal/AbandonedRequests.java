package weblog.report.rules.internal;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import weblog.report.summary.internal.Examined.Suspect;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Span;

/** A time in which clients gave up waiting for a path, which nginx logs as status 499. */
final class AbandonedRequests {
  static final Kind<?> KIND =
      Kind.of("abandoned", 5, AbandonedRequests::find, AbandonedRequests::tell)
          .lookingFor("clients that give up", "time", "status")
          .limitedBy(Map.of("requests", 20, "share", 0.3));

  private static final String SPELLS =
      """
      WITH hourly AS (
        SELECT *, avg(int(status <=> 499)) OVER (PARTITION BY site, path, date, hour) AS share
        FROM chosen
        -- These stay open until the client leaves.
        WHERE path NOT RLIKE r'(?i)poll|stream|socket|subscribe|signalr|/(events?|sse|ws|watch|sync)\\b'
      )
      SELECT site, path, status, min(moment) AS first, max(moment) AS last, count(*) AS requests,
        count(DISTINCT host) AS hosts, percentile_approx(duration_ms, 0.5) AS waited_ms
      FROM hourly WHERE status = 499 AND share >= :share AND moment IS NOT NULL
      GROUP BY site, path, status, session_window(moment, '2 hours')
      HAVING requests >= :requests AND last - first >= INTERVAL 9 MINUTES
        AND (hosts >= 3 OR NOT :knows_clients)
        -- A client that leaves within a second did not wait. It went on to the next page.
        AND nvl(waited_ms >= 1000, true)""";

  private record Spell(Place place, Span span, int status, long hosts, Double waitedMs)
      implements Event.OnPath {}

  private static List<Spell> find(Search search) {
    Predicate<Suspect> left = path -> path.abandoned() >= search.limit("requests");
    List<Spell> spells = search.among(left, SPELLS, Spell.class);
    return Event.pathsOrEndpoints(Lists.firstOfEach(spells, Spell::place));
  }

  private static void tell(Draft draft, List<Spell> spells) {
    Spell worst = spells.get(0);
    Double seconds = worst.waitedMs == null ? null : worst.waitedMs / 1000;
    draft
        .about(worst.place, worst.span)
        .with("status", 499)
        .with("all_requests", Lists.sum(spells, Spell::requests))
        .says(" did not answer in time from {start} to {end}: {requests|request}")
        .fromHosts(worst.hosts)
        .says(" ended with a 499, as the client gave up")
        .says(seconds == null ? "." : ", usually after {|second}.", seconds)
        .others(" Clients also gave up on", spells, Spell::requests)
        .says(" Find out what the application was waiting for.")
        .chartOf(worst.place, "499", 499)
        .spans("Where clients gave up", spells);
  }
}
