package weblog.report.rules.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static weblog.report.rules.internal.TestSite.assertCovers;
import static weblog.report.rules.internal.TestSite.assertSays;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.report.Finding;

@Tag("spark")
class OutagesTest {
  @Test
  void tellsASectionThatStaysDownOnceAndStillSeesABurstElsewhere() {
    TestSite site = new TestSite(6);
    site.add(50, 0, 30, null, "/en/store/");
    site.add(200, 0, 144, null, "/en/news");
    var down = site.add(300, 30, 144, null, "/en/store/").status(500);
    down.each(r -> r.path += List.of("", "", "hat", "cap").get(r.time.getHour() % 4));
    site.add(1, 90, 91, null, "/en/store/hat");
    site.add(60, 0, 99, null, "/cgi-bin/probe#.cgi").status(502);
    var burst = site.choose(100, 101, "/site.css").status(503);
    var pages = site.add(30, 100.01, 100.9, null, "/x").status(503);
    List<Finding> found = site.findings(Outages.KIND, FailingPaths.KIND, ServerErrors.KIND);
    assertEquals(2, found.size(), found.toString());
    assertCovers(found.get(0), down);
    assertSays(found.get(0), "The section /en/store/ has been down since Tue 5 Mar", "3 paths");
    assertEquals(burst.all().size() + pages.all().size(), found.get(1).requests());
  }

  @Test
  @Tag("matrix")
  void tellsTheWholeSiteThoughItsFilesWereServed() {
    TestSite site = new TestSite(4);
    var down = site.choose(20.5, 80, null).all().stream().filter(r -> !r.path.endsWith("css"));
    var failed = new TestSite.Some(down.toList()).status(502);
    Finding finding = site.finding(FindingRules.ALL.toArray(Kind<?>[]::new));
    assertCovers(finding, failed);
    assertSays(finding, "The site was down from Mon 4 Mar 2024 20:32");
  }
}
