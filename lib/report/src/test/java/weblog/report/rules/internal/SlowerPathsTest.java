package weblog.report.rules.internal;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static weblog.report.rules.internal.TestSite.assertCovers;
import static weblog.report.rules.internal.TestSite.assertSays;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.report.Finding;

@Tag("spark")
class SlowerPathsTest {
  @Test
  void goesByMediansAndNotByAFewSlowRequests() {
    TestSite site = new TestSite(10);
    var slow = site.choose(144, 240, "/shop/b").ms(900);
    site.choose(144, 240, "/a").each(r -> r.ms = r.time.getHour() == 3 ? 60_000 : 50);

    Finding finding = site.finding(SlowerPaths.KIND);
    assertCovers(finding, slow);
    assertSays(finding, "/shop/b got slower", "from 50 to 900 ms", "still slow");
    assertFalse(finding.toString().contains("Slower too"));
  }

  @Test
  void slowNewClientsAreNoSlowerPageAndDaysWithoutALogEndNothing() {
    TestSite site = new TestSite(14);
    site.add(2000, 144, 336, "203.0.113.1", "/a").ms(2000);
    site.add(2000, 144, 336, "203.0.#.2", "/").ms(2000).agent("Mozilla/4.0 (compatible; MSIE 6.0)");
    site.choose(144, 336, "/shop/b").ms(900);
    site.remove(216, 288);
    Finding finding = site.finding(SlowerPaths.KIND);
    assertSays(finding, "/shop/b got slower", "still slow on Sun 17 Mar");
    assertFalse(finding.toString().contains("Slower too"));
  }
}
