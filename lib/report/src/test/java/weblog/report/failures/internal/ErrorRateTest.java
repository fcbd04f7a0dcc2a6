package weblog.report.failures.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static weblog.TestSite.assertSays;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.TestSite;

@Tag("spark")
class ErrorRateTest {
  @Test
  void tellsScatteredErrorsUnlessAnotherFindingExplainsThem() {
    TestSite site = new TestSite(1);
    site.add(1440, 0, 24, null, "/item/#", r -> r.status = 404);
    assertSays(site.finding(new ErrorRate()), "66.7% of the requests got an error", "404");

    site.change(0, 24, null, r -> r.path = r.status == 404 ? "/item" : r.path);
    assertEquals("failing-path", site.finding(new FailingPaths(), new ErrorRate()).kind());
  }
}
