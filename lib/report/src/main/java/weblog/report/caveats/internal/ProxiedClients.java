package weblog.report.caveats.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import weblog.report.Finding;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.Clients;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Proxies;

/** Says that a proxy or CDN stands in the place of the clients, and what is counted as a host. */
public final class ProxiedClients {
  public static final Kind<?> KIND =
      new Kind<>(
          "proxy",
          Kind.ABOUT_THE_LOG,
          "a proxy in the place of the clients",
          List.of(),
          Map.of(),
          ProxiedClients::find,
          ProxiedClients::tell);

  private record Proxied(long requests, boolean forwarded) implements Event {}

  private ProxiedClients() {}

  private static List<Proxied> find(Search search) {
    LogSummary log = search.log();
    if (!log.proxies().hosts().isEmpty()) {
      return List.of(new Proxied(Lists.sum(log.proxies().hosts(), Clients.Host::requests), false));
    }
    return log.overview().hasForwardedClients()
        ? List.of(new Proxied(log.overview().forwarded(), true))
        : List.of();
  }

  private static Finding tell(Wording words, List<Proxied> one) {
    Proxied proxied = one.get(0);
    Proxies proxies = words.log().proxies();
    Finding finding =
        words
            .about("source", "the log", words.log().total().counting(proxied.requests))
            .with("forwarded", proxied.forwarded);
    if (proxied.forwarded) {
      return finding
          .with("hosts", words.log().clients().count())
          .says("{requests|request} came through a proxy. So a host here is the client that the")
          .says(" proxy names in X-Forwarded-For, and there are {hosts} of them.");
    }
    finding
        .with("percent", words.percent(proxied.requests))
        .with("cdn", proxies.cdn())
        .says("{percent}% of the requests come from ");
    if (proxies.cdn() == null) {
      finding.says("{|host}, probably a proxy or a load balancer. If so,", proxies.hosts().size());
    } else {
      finding.says("the addresses of a CDN, " + proxies.cdn() + ". So");
    }
    return finding
        .says(" the hosts here are not the real clients, and blocking one would block visitors.")
        .says(" Have the server log X-Forwarded-For, or the client's real address.")
        .evidence(
            "The busiest of them",
            Wording.table(
                Lists.first(proxies.hosts(), 10),
                "host, requests",
                h -> Stream.of(h.host(), h.requests())));
  }
}
