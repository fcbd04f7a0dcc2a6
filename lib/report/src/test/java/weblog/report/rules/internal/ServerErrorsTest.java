package weblog.report.rules.internal;

import static weblog.report.rules.internal.TestSite.assertCovers;
import static weblog.report.rules.internal.TestSite.assertSays;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.report.Finding;

@Tag("spark")
class ServerErrorsTest {
  @Test
  void neitherAStrayErrorNorOneClientMakesAnOutage() {
    TestSite site = new TestSite(2);
    var outage = site.add(60, 10.1, 10.3, null, "/shop/#").status(503);
    site.add(1, 10.9, 11, null, "/a").status(500);
    site.add(1, 11.6, 12, null, "/a").status(500);
    site.add(90, 30, 30.005, "203.0.113.9", "/try/#").status(500);
    site.add(2, 30.01, 30.05, null, "/a").status(500);
    site.add(30, 40, 40.2, null, "/shop/#").status(503);

    Finding finding = site.finding(Outages.KIND, FailingPaths.KIND, ServerErrors.KIND);
    assertCovers(finding, outage);
    assertSays(finding, "failed under /shop/", "most often 503", "1 more time");
  }
}
