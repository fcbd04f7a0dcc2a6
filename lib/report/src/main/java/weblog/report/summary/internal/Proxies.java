package weblog.report.summary.internal;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.Column;
import weblog.report.summary.internal.Clients.Host;

/**
 * The hosts that stand in the place of many clients.
 *
 * @param hosts the busiest of them, with their requests
 * @param cdn the CDN that they belong to, or null
 */
public record Proxies(List<Host> hosts, String cdn) implements Serializable {
  private static final double CDN_SHARE = 0.25;
  private static final double PROXY_SHARE = 0.5;

  /** With less, a public address is more likely the gateway of a school or an office. */
  private static final double PUBLIC_PROXY_SHARE = 0.9;

  private static final int LEAST_REQUESTS = 100;

  /** Without its health checks, which say nothing about a host. */
  private static final String BEHAVIOUR =
      """
      SELECT host, count(*) AS requests, count(DISTINCT date, hour) AS hours,
        count(DISTINCT IF(agent_kind = 'browser', user_agent, NULL)) AS browsers,
        count_if(status < 400 AND NOT method <=> 'POST') AS served
      FROM requests WHERE NOT is_routine GROUP BY host""";

  private record Behaviour(String host, long requests, long hours, long browsers, long served) {}

  /** Finds them where they carry so much of the log that its counts of hosts mean little. */
  static Proxies of(Requests log, Clients clients) {
    long total = Math.max(LEAST_REQUESTS, log.overview().history().total().requests());
    List<Host> edges = Lists.where(clients.top(), host -> Networks.cdnOf(host.host()) != null);
    if (Lists.sum(edges, Host::requests) >= CDN_SHARE * total) {
      var cdns = Lists.sumBy(edges, host -> Networks.cdnOf(host.host()), Host::requests);
      return new Proxies(edges, cdns.get(0).getKey());
    }
    long visitors = Math.max(LEAST_REQUESTS, log.overview().visitorsRequests());
    List<Host> busiest = Lists.where(clients.top(), host -> host.requests() >= 0.03 * visitors);
    if (Lists.sum(busiest, Host::requests) < PROXY_SHARE * visitors) {
      return new Proxies(List.of(), null);
    }
    Column listed = Queries.isIn("host", busiest, Host::host);
    var all = Records.of(log.rows().sparkSession().sql(BEHAVIOUR).where(listed), Behaviour.class);
    var proxies = Lists.where(all, host -> carriesOthers(log, clients, host, visitors));
    List<String> names = proxies.stream().map(Behaviour::host).toList();
    double share = names.stream().allMatch(Networks::isLocal) ? PROXY_SHARE : PUBLIC_PROXY_SHARE;
    boolean much = Lists.sum(proxies, Behaviour::requests) >= share * visitors;
    return new Proxies(Lists.where(busiest, host -> much && names.contains(host.host())), null);
  }

  /** Tells whether a host is no client, but passes others' requests on. */
  public boolean include(String host) {
    return Networks.cdnOf(host) != null || hosts.stream().anyMatch(one -> one.host().equals(host));
  }

  /** A scanner may change its agent too, but it comes briefly, and is refused. */
  private static boolean carriesOthers(
      Requests log, Clients clients, Behaviour host, long visitors) {
    boolean local = Networks.isLocal(host.host);
    boolean steady = host.hours >= 0.3 * log.overview().history().hours().size();
    boolean welcome = host.served >= 0.5 * host.requests;
    boolean onlyClient = host.requests >= 0.95 * visitors && (local || clients.count() <= 3);
    return steady && (local || welcome) && (host.browsers >= 10 || onlyClient);
  }
}
