package weblog.report.rules.internal;

import static weblog.report.rules.internal.TestSite.BINGBOT;
import static weblog.report.rules.internal.TestSite.ORIGIN;
import static weblog.report.rules.internal.TestSite.assertCovers;
import static weblog.report.rules.internal.TestSite.assertSays;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.report.Finding;

@Tag("spark")
class ScannersTest {
  @Test
  void joinsScannersAndLeavesOutCrawlersProxiesAndVisitors() {
    TestSite site = new TestSite(2);
    var worst = site.add(80, 1, 1.1, "203.0.113.1", "/try/#").status(444);
    site.add(50, 2, 2.1, "203.0.113.2", "/try/#").status(403);
    site.add(50, 3, 3.1, "203.0.113.3", "/try/#").status(404);
    site.add(200, 4, 5, "203.0.113.4", "/old/#").status(404).agent(BINGBOT);
    site.add(400, 5, 18, "203.0.113.5", "/old/#").status(404);
    site.add(200, 6, 6.1, "162.158.88.115", "/try/#").status(404);
    site.add(200, 7, 7.1, "203.0.113.6", "/thumbs/#.jpg").status(404).referrer(ORIGIN + "/a");
    site.add(100, 8, 8.1, "203.0.113.7", "/gone/#").status(404);
    site.add(300, 8, 8.1, "203.0.113.7", "/there/#");

    Finding finding = site.finding(Scanners.KIND);
    assertCovers(finding, worst);
    assertSays(
        finding, "203.0.113.1 scanned", "80 different paths", "2 other hosts", "nothing to do");
  }
}
