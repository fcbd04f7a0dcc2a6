package weblog.report.rules.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static weblog.report.rules.internal.TestSite.assertCovers;
import static weblog.report.rules.internal.TestSite.assertSays;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.report.Finding;

@Tag("spark")
class FailingPathsTest {
  @Test
  void findsAFormThatFailsWhereItsPageWorksButNoOutageAndNoRoutine404() {
    TestSite site = new TestSite(2);
    site.add(400, 0, 48, null, "/checkout");
    var failed = site.add(60, 0, 48, null, "/checkout").method("POST").status(500);
    site.choose(20, 32, "/a").status(503);
    site.add(900, 0, 48, null, "/favicon.ico").status(404);
    site.add(100, 0, 48, null, "/private/").status(403);

    Finding finding = site.finding(FailingPaths.KIND);
    assertCovers(finding, failed);
    assertSays(finding, "/checkout always fails: 60 POSTs", "got a 500");
    assertEquals(60L, finding.fact("all_requests"));
  }

  @Test
  @Tag("matrix")
  void findsAHealthCheckThatFailsAndTellsASteadyFailureOnce() {
    TestSite site = new TestSite(2);
    site.add(200, 0, 48, "10.0.0.2", "/health").status(404).agent("ELB-HealthChecker/2.0");
    site.add(100, 8, 12, null, "/search").status(502);
    site.add(100, 32, 36, null, "/search").status(502);

    List<Finding> found = site.findings(Outages.KIND, FailingPaths.KIND, ServerErrors.KIND);
    assertEquals(List.of("/search", "/health"), found.stream().map(f -> f.fact("path")).toList());
    assertSays(found.get(1), "the site's own calls, or a monitor's");
  }

  @Test
  void joinsPathsThatDifferInAnIdUnlessOneFailsAloneOrAnAttackIsTheCause() {
    TestSite site = new TestSite(2);
    site.add(40, 0, 48, null, "/order/10#f3-aa/pdf").status(500);
    site.add(60, 0, 48, null, "/order/20#f3-aa/pdf");
    site.add(30, 0, 48, null, "/item/7").status(500);
    site.add(30, 0, 48, null, "/item/10#");
    site.add(99, 0, 48, "203.0.113.1", "/search/#").status(500).method("POST");
    site.add(99, 0, 48, "203.0.113.1", "/search").status(403);
    assertSays(
        site.finding(FailingPaths.KIND),
        "/order/{id}/pdf often fails: 40 requests",
        "40% of them",
        "for /item/7 (30).");
  }
}
