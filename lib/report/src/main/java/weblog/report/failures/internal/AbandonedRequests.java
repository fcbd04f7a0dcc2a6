package weblog.report.failures.internal;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import weblog.report.Finding;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Scope;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Place;
import weblog.report.summary.internal.Span;

/** A time in which clients gave up waiting for a path, which nginx logs as status 499. */
public final class AbandonedRequests {
  public static final Kind<?> KIND =
      new Kind<>(
          "abandoned",
          5,
          "clients that give up",
          List.of("time", "status"),
          Map.of("requests", 20, "share", 0.3),
          AbandonedRequests::find,
          AbandonedRequests::tell);

  private static final int HOSTS = 3;

  /** These stay open until the client leaves. */
  private static final Pattern STREAM =
      Pattern.compile("(?i)poll|stream|socket|subscribe|signalr|/(events?|sse|ws|watch|sync)\\b");

  private static final String SPELLS =
      """
      WITH hourly AS (
        SELECT *, avg(int(status <=> 499)) OVER (PARTITION BY site, path, date, hour) AS share
        FROM examined WHERE moment IS NOT NULL
      )
      SELECT site, path, min(moment) AS first, max(moment) AS last, count(*) AS requests,
        count(DISTINCT host) AS hosts, percentile_approx(duration_ms, 0.5) AS waited_ms
      FROM hourly WHERE status = 499 AND share >= :share
      GROUP BY site, path, session_window(moment, '2 hours')
      -- A client that leaves within a second did not wait. It went on to the next page.
      HAVING requests >= :requests AND last - first >= INTERVAL 9 MINUTES AND nvl(waited_ms >= 1000, true)""";

  private record Spell(Place place, Span span, long hosts, Double waitedMs)
      implements Event.OnPath {
    @Override
    public List<Scope> scopes() {
      return List.of(Scope.ofPath(place, 499, span));
    }
  }

  private AbandonedRequests() {}

  private static List<Spell> find(Search search) {
    List<Spell> spells =
        search.among(
            path ->
                path.abandoned() >= search.limit("requests") && !STREAM.matcher(path.path()).find(),
            SPELLS,
            Spell.class);
    return Lists.firstOfEach(
        Lists.where(spells, spell -> search.log().hasClients(spell.hosts, HOSTS)), Spell::place);
  }

  private static Finding tell(Wording words, List<Spell> spells) {
    Spell worst = spells.get(0);
    Finding finding =
        words
            .about(worst)
            .with("status", 499)
            .with("all_requests", Lists.sum(spells, Spell::requests))
            .says(" did not answer in time from {start} to {end}: {requests|request}");
    words.fromHosts(finding, worst.hosts).says(" ended with a 499, as the client gave up");
    if (worst.waitedMs != null) {
      finding.says(", usually after {|second}", worst.waitedMs / 1000);
    }
    History history = History.of(words.log().examined().where(worst.place.here()));
    return words
        .others(finding.says("."), " Clients also gave up on", spells, Spell::requests)
        .says(" Find out what the application was waiting for.")
        .evidence(words.timeline("Requests for it", history, "499", history.withStatus(499, 499)))
        .evidence("Where clients gave up", words.spans(spells));
  }
}
