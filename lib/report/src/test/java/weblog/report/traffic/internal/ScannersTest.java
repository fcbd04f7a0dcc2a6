package weblog.report.traffic.internal;

import static weblog.TestSite.BINGBOT;
import static weblog.TestSite.ORIGIN;
import static weblog.TestSite.assertCovers;
import static weblog.TestSite.assertSays;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.TestSite;
import weblog.TestSite.Request;
import weblog.report.Finding;

@Tag("spark")
class ScannersTest {
  @Test
  void joinsScannersAndLeavesOutCrawlersProxiesAndVisitors() {
    TestSite site = new TestSite(2);
    List<Request> worst = site.add(80, 1, 1.1, "203.0.113.1", "/try/#", r -> r.status = 444);
    site.add(50, 2, 2.1, "203.0.113.2", "/try/#", r -> r.status = 403);
    site.add(50, 3, 3.1, "203.0.113.3", "/try/#", r -> r.status = 404);
    site.add(
        200,
        4,
        5,
        "203.0.113.4",
        "/old/#",
        r -> {
          r.status = 404;
          r.agent = BINGBOT;
        });
    site.add(400, 5, 18, "203.0.113.5", "/old/#", r -> r.status = 404);
    site.add(200, 6, 6.1, "162.158.88.115", "/try/#", r -> r.status = 404);
    site.add(
        200,
        7,
        7.1,
        "203.0.113.6",
        "/thumbs/#.jpg",
        r -> {
          r.status = 404;
          r.referrer = ORIGIN + "/a";
        });
    site.add(100, 8, 8.1, "203.0.113.7", "/gone/#", r -> r.status = 404);
    site.add(300, 8, 8.1, "203.0.113.7", "/there/#", r -> {});

    Finding finding = site.finding(new Scanners());
    assertCovers(finding, worst);
    assertSays(
        finding, "203.0.113.1 scanned", "80 different paths", "2 other hosts", "nothing to do");
  }
}
