package weblog.report.rules.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static weblog.report.rules.internal.TestSite.BROWSER;
import static weblog.report.rules.internal.TestSite.assertSays;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("spark")
class ProxiedClientsTest {
  @Test
  @Tag("matrix")
  void aSchoolsGatewayIsNoProxyOfTheSite() {
    TestSite site = new TestSite(1);
    site.add(1500, 0, 24, "203.0.113.1", "/a").each(r -> r.agent = BROWSER + r.time.getHour());
    assertEquals(List.of(), site.findings(ProxiedClients.KIND));
  }

  @Test
  void countsForwardedClientsOrSaysThatTheyAreHidden() {
    TestSite site = new TestSite(1);
    long clients = site.choose(0, 24, null).all().stream().map(r -> r.host).distinct().count();
    site.choose(0, 24, null)
        .each(r -> r.forwardedFor = r.host + ":" + (50_000 + r.time.getSecond()) + ", 10.0.0.9")
        .each(r -> r.host = "10.0.0.1");
    assertEquals(clients, site.finding(ProxiedClients.KIND).fact("hosts"));

    site.choose(0, 24, null).each(r -> r.forwardedFor = "-");
    site.add(2000, 0, 24, "10.0.0.1", "/").agent("ELB-HealthChecker/2.0");
    assertSays(
        site.finding(ProxiedClients.KIND),
        "100% of the requests come from 1 host, probably a proxy");
  }

  @Test
  @Tag("matrix")
  void aScannerThatForgesHeadersIsNoProxy() {
    TestSite site = new TestSite(1);
    site.add(3000, 3, 4, "203.0.113.1", "/try/#")
        .status(404)
        .each(r -> r.forwardedFor = "127.0.0.1")
        .each(r -> r.agent = BROWSER + r.time.getSecond());
    assertEquals(List.of(), site.findings(ProxiedClients.KIND));
  }
}
