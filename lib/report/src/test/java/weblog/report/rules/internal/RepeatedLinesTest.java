package weblog.report.rules.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static weblog.report.rules.internal.TestSite.assertSays;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.report.Finding;

@Tag("spark")
class RepeatedLinesTest {
  @Test
  void findsAPartialCopyButNotTwoServersWithOneMonitor() {
    TestSite site = new TestSite(1);
    for (String file : List.of("access.log", "other.log")) {
      site.add(100, 0, 24, "10.0.0.2", "/health").file(file).agent("kube-probe/1.29");
    }
    for (String file : List.of("shop.log", "shop.log.old")) {
      site.add(60, 3, 9, "203.0.113.1", "/item/#").file(file);
    }
    site.add(200, 9, 24, null, "/item/#").file("shop.log");
    Finding finding = site.finding(RepeatedLines.KIND);
    assertSays(
        finding,
        "shop.log.old repeats lines of",
        "shop.log, and has none of its own",
        "passes over 60 repeats");
  }

  @Test
  void findsEveryLineTwiceInOneFile() {
    TestSite site = new TestSite(0);
    site.add(40, 0, 40, "203.0.113.1", "/item/#");
    site.add(40, 0, 40, "203.0.113.1", "/item/#");
    assertSays(site.finding(RepeatedLines.KIND), "logged twice");
  }

  @Test
  @Tag("matrix")
  void countsEachLineOfThreeCopiesOnceButAScanOfTwoSitesTwice() {
    TestSite site = new TestSite(0);
    for (String file : List.of("a.log", "b.log", "c.log")) {
      site.add(100, 0, 9, "192.0.2.#", "/").file(file);
      site.add(10, 0, 9, "192.0.2.#", "/twice").file(file);
      site.add(10, 0, 9, "192.0.2.#", "/twice").file(file);
    }
    assertEquals(120, site.summary().total().requests());

    TestSite two = new TestSite(1);
    two.add(100, 0, 24, null, "/").file("shop.log");
    List.of("access.log", "shop.log").forEach(f -> two.add(90, 3, 3.1, "192.0.2.1", "/#").file(f));
    assertEquals(1000, two.summary().total().requests());
  }
}
