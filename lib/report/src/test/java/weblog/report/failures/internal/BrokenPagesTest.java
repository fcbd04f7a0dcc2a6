package weblog.report.failures.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static weblog.TestSite.BINGBOT;
import static weblog.TestSite.ORIGIN;
import static weblog.TestSite.assertCovers;
import static weblog.TestSite.assertSays;
import static weblog.TestSite.hour;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.TestSite;
import weblog.TestSite.Request;
import weblog.report.Finding;

@Tag("spark")
class BrokenPagesTest {
  @Test
  void findsShortAndOpenOutagesAndJoinsThoseThatBeganTogether() {
    TestSite site = new TestSite(3);
    List<Request> open = site.change(50, 72, "/site.css", r -> r.status = 404);
    site.change(50, 72, "/a", r -> r.status = 404);
    site.add(300, 10, 11, null, "/offer", r -> r.referrer = ORIGIN + "/a");
    List<Request> brief = site.change(10.25, 10.5, "/offer", r -> r.status = 404);

    List<Finding> found = site.findings(new BrokenPages());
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
    site.change(30, 40, "/shop/c", r -> r.status = 404);
    List<Request> redirected = site.change(40, 72, "/shop/c", r -> r.status = 301);
    Random chance = new Random(2);
    site.change(0, 72, "/a", r -> r.status = chance.nextInt(4) == 0 ? 200 : 404);
    site.add(50, 0, 72, null, "/never", r -> r.status = 404);
    site.add(50, 0, 30, null, "/deleted", r -> {});
    site.add(
        50,
        30,
        72,
        null,
        "/deleted",
        r -> {
          r.status = 404;
          r.agent = BINGBOT;
        });

    Finding moved = site.finding(new BrokenPages());
    assertEquals("/shop/c", moved.fact("path"));
    assertEquals(redirected.get(0).time, moved.fact("mended"));
  }
}
