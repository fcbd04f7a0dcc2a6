package weblog.report.rules.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static weblog.report.rules.internal.TestSite.assertSays;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("spark")
class ErrorRateTest {
  @Test
  void tellsScatteredErrorsUnlessAnotherFindingExplainsThem() {
    TestSite site = new TestSite(1);
    site.add(1440, 0, 24, null, "/item/#").status(404);
    assertSays(site.finding(ErrorRate.KIND), "66.7% of the requests got an error", "404");

    site.choose(0, 24, null).each(r -> r.path = r.status == 404 ? "/item" : r.path);
    assertEquals("failing-path", site.finding(FailingPaths.KIND, ErrorRate.KIND).kind());
  }

  @Test
  @Tag("matrix")
  void connectionsThatStayUnusedAreNoErrorsOfTheSite() {
    TestSite site = new TestSite(1);
    site.add(1440, 0, 24, null, "").status(400);
    assertEquals(List.of(), site.findings(ErrorRate.KIND));
  }
}
