package weblog.report.rules.internal;

import java.util.List;
import java.util.stream.Stream;
import weblog.report.summary.internal.Clients.Host;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;

/** Says that a proxy or CDN stands in the place of the clients, and what is counted as a host. */
final class ProxiedClients {
  static final Kind<?> KIND =
      Kind.of("proxy", Kind.CAVEAT, ProxiedClients::find, ProxiedClients::tell)
          .lookingFor("a proxy in the place of the clients");

  private record Proxied(long requests, boolean forwarded) implements Event {}

  private static List<Proxied> find(Search search) {
    LogSummary log = search.log;
    if (!log.proxies().hosts().isEmpty()) {
      return List.of(new Proxied(Lists.sum(log.proxies().hosts(), Host::requests), false));
    }
    boolean forwarded = log.overview().hasForwardedClients();
    return forwarded ? List.of(new Proxied(log.overview().forwarded(), true)) : List.of();
  }

  private static void tell(Draft draft, List<Proxied> one) {
    draft.about("source", "the log", draft.log.total().counting(one.get(0).requests));
    if (one.get(0).forwarded) {
      draft
          .with("forwarded", true)
          .with("hosts", draft.log.clients().count())
          .says("{requests|request} came through a proxy. So a host here is the client that the")
          .says(" proxy names in X-Forwarded-For, and there are {hosts} of them.");
      return;
    }
    String cdn = draft.log.proxies().cdn();
    List<Host> hosts = draft.log.proxies().hosts();
    draft
        .with("forwarded", false)
        .with("cdn", cdn)
        .withPercent()
        .says("{percent}% of the requests come from ")
        .saysIf(cdn == null, "{|host}, probably a proxy or a load balancer. If so,", hosts.size())
        .saysIf(cdn != null, "the addresses of a CDN, " + cdn + ". So")
        .says(" the hosts here are not the real clients, and blocking one would block visitors.")
        .says(" Have the server log X-Forwarded-For, or the client's real address.")
        .table(
            "The busiest of them", hosts, "host, requests", h -> Stream.of(h.host(), h.requests()));
  }
}
