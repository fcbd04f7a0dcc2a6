package weblog.report.rules.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static weblog.report.rules.internal.TestSite.BINGBOT;
import static weblog.report.rules.internal.TestSite.ORIGIN;
import static weblog.report.rules.internal.TestSite.assertCovers;
import static weblog.report.rules.internal.TestSite.assertSays;
import static weblog.report.rules.internal.TestSite.hour;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.report.Finding;

@Tag("spark")
class BrokenPagesTest {
  @Test
  void findsShortAndOpenOutagesAndJoinsThoseThatBeganTogether() {
    TestSite site = new TestSite(3);
    var open = site.choose(50, 72, "/site.css").status(404);
    site.choose(50, 72, "/a").status(404);
    site.add(300, 10, 11, null, "/offer").referrer(ORIGIN + "/a");
    var brief = site.choose(10.25, 10.5, "/offer").status(404);

    List<Finding> found = site.findings(BrokenPages.KIND);
    assertEquals(List.of("/site.css", "/offer"), found.stream().map(f -> f.fact("path")).toList());
    assertCovers(found.get(0), open);
    assertSays(found.get(0), "still broken on Wed 6 Mar 2024", "With it broke /a (");
    assertCovers(found.get(1), brief);
    assertEquals(hour(10.5), found.get(1).fact("mended"));
    assertEquals(ORIGIN + "/a", found.get(1).fact("linked_from"));
  }

  @Test
  @Tag("matrix")
  void aRedirectMendsAndALookAlikeIsNoOutage() {
    TestSite site = new TestSite(3);
    site.choose(30, 40, "/shop/c").status(404);
    var redirected = site.choose(40, 72, "/shop/c").status(301);
    Random chance = new Random(2);
    site.choose(0, 72, "/a").each(r -> r.status = chance.nextInt(4) == 0 ? 200 : 404);
    site.add(50, 0, 72, null, "/never").status(404);
    site.add(50, 0, 30, null, "/deleted");
    site.add(50, 30, 72, null, "/deleted").status(404).agent(BINGBOT);

    Finding moved = site.finding(BrokenPages.KIND);
    assertEquals("/shop/c", moved.fact("path"));
    assertEquals(redirected.all().get(0).time, moved.fact("mended"));
  }

  @Test
  void aLoweredThresholdCountsAndOneMadeUpReferrerIsNoLink() {
    TestSite site = new TestSite(1);
    site.add(400, 0, 20, null, "/offer");
    site.add(3, 21, 22, null, "/offer").status(404);
    site.add(1, 22, 23, null, "/offer").status(404).referrer("http://spam.example/");
    var found = FindingRules.run(site.summary(), Map.of("broken-page.requests", 4));
    assertSays(found.get(0), "/offer broke", "4 requests");
    assertNull(found.get(0).fact("linked_from"));
  }
}
