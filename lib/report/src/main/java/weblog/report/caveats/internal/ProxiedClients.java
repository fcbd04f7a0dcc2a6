package weblog.report.caveats.internal;

import java.util.List;
import weblog.report.Finding;
import weblog.report.internal.Amounts;
import weblog.report.rules.internal.Inquiry;
import weblog.report.rules.internal.Rule;
import weblog.report.summary.internal.Counts;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Proxies;

/** Says that a proxy or CDN stands in the place of the clients, and what is counted as a host. */
public final class ProxiedClients implements Rule {
  @Override
  public String topic() {
    return "a proxy in the place of the clients";
  }

  @Override
  public List<Finding> find(Inquiry inquiry) {
    LogSummary log = inquiry.log();
    if (!log.proxies().hosts().isEmpty()) {
      return List.of(tellHidden(log, log.proxies()));
    }
    return log.countsForwardedClients() ? List.of(tellForwarded(log)) : List.of();
  }

  private static Finding tellForwarded(LogSummary log) {
    long forwarded = Counts.sum(log.overview().statuses(), "forwarded");
    return new Finding("proxy", "source", "the log")
        .covering(log.total().first(), log.total().last(), forwarded)
        .with("hosts", log.clients().count())
        .with("forwarded", true)
        .says("{requests|request} came through a proxy. So a host here is the client that the")
        .says(" proxy names in X-Forwarded-For, and there are {hosts} of them.");
  }

  private static Finding tellHidden(LogSummary log, Proxies proxies) {
    long requests = proxies.hosts().total().requests();
    Finding finding =
        new Finding("proxy", "source", "the log")
            .covering(log.total().first(), log.total().last(), requests)
            .with("percent", Amounts.percent(requests, log.total().requests()))
            .with("cdn", proxies.cdn())
            .with("forwarded", false)
            .says("{percent}% of the requests come from ");
    if (proxies.cdn() == null) {
      finding.says("{|host}, probably a proxy or a load balancer. If so,", proxies.hosts().size());
    } else {
      finding.says("the addresses of a CDN, " + proxies.cdn() + ". So");
    }
    return finding
        .says(" the hosts here are not the real clients, and blocking one would block visitors.")
        .says(" Have the server log X-Forwarded-For, or the client's real address.")
        .evidence("The busiest of them", proxies.hosts().limit(10).select("host", "requests"));
  }
}
