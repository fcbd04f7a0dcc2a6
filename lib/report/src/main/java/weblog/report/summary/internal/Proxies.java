package weblog.report.summary.internal;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Group;
import weblog.report.Groups;

/**
 * The hosts that stand in the place of many clients.
 *
 * @param hosts the busiest of them, with their requests
 * @param cdn the CDN that they belong to, or null
 */
public record Proxies(Groups hosts, String cdn) {
  private static final double CDN_SHARE = 0.25;
  private static final double PROXY_SHARE = 0.5;

  /** With less, a public address is more likely the gateway of a school or an office. */
  private static final double PUBLIC_PROXY_SHARE = 0.9;

  private static final int LEAST_REQUESTS = 100;
  private static final int MOST_PROXIES = 12;
  private static final int MANY_BROWSERS = 10;

  /** Finds them where they carry so much of the log that its counts of hosts mean little. */
  static Proxies of(LogSummary log) {
    Groups top = log.clients().top();
    long visitors = Math.max(LEAST_REQUESTS, log.overview().visitorsRequests());
    Groups edges =
        top.with("cdn", host -> Networks.cdnOf(host.text("host"))).where(h -> h.get("cdn") != null);
    if (edges.total().requests() >= CDN_SHARE * Math.max(LEAST_REQUESTS, log.total().requests())) {
      return new Proxies(edges, Counts.head(edges.by("cdn").top(1)).text("cdn"));
    }
    Groups busiest = top.limit(MOST_PROXIES).where(host -> host.requests() >= 0.03 * visitors);
    if (busiest.total().requests() >= PROXY_SHARE * visitors) {
      Groups proxies = behaviourOf(log, busiest).where(host -> carriesOthers(log, host, visitors));
      boolean local = proxies.stream().allMatch(host -> Networks.isLocal(host.text("host")));
      if (proxies.total().requests() >= (local ? PROXY_SHARE : PUBLIC_PROXY_SHARE) * visitors) {
        // These have their health checks too, which were left out to judge them.
        List<Object> names = proxies.values("host");
        return new Proxies(busiest.where(host -> names.contains(host.get("host"))), null);
      }
    }
    return new Proxies(top.limit(0), null);
  }

  /** Tells whether a host is no client, but passes others' requests on. */
  public boolean include(String host) {
    return Networks.cdnOf(host) != null || hosts.values("host").contains(host);
  }

  private static Groups behaviourOf(LogSummary log, Groups hosts) {
    Dataset<Row> theirs =
        log.requests()
            .where(Counts.isIn("host", hosts.values("host")))
            .where("NOT " + Agent.ROUTINE);
    return Counts.top(
        Counts.by(
            theirs,
            List.of("host"),
            "count(DISTINCT IF(agent_kind = 'browser', user_agent, NULL)) AS browsers",
            "count(DISTINCT date, hour) AS hours",
            "count_if(status < 400 AND NOT method <=> 'POST') AS served"),
        MOST_PROXIES);
  }

  /** A scanner may change its agent too, but it comes briefly, and is refused. */
  private static boolean carriesOthers(LogSummary log, Group host, long visitors) {
    boolean local = Networks.isLocal(host.text("host"));
    boolean steady = host.number("hours") >= 0.3 * log.hours().size();
    boolean welcome = host.number("served") >= 0.5 * host.requests();
    boolean manyBrowsers = host.number("browsers") >= MANY_BROWSERS;
    boolean onlyClient =
        host.requests() >= 0.95 * visitors && (local || log.clients().count() <= 3);
    return steady && (local || welcome) && (manyBrowsers || onlyClient);
  }
}
