package weblog.report.rules.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static weblog.report.rules.internal.TestSite.ORIGIN;
import static weblog.report.rules.internal.TestSite.assertSays;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.report.Finding;

@Tag("spark")
class DeadLinksTest {
  @Test
  void findsWhatOwnPagesAskForAndNothingThatOthersDo() {
    TestSite site = new TestSite(2);
    site.add(80, 0, 48, null, "/menu.js").status(404).referrer(ORIGIN + "/a");
    site.add(30, 0, 48, null, "/prices").status(404).referrer(ORIGIN + "/");
    site.add(90, 0, 48, null, "/old").status(404).referrer("https://forum.example/t/1");
    site.add(90, 0, 48, null, "/favicon.ico").status(404).referrer(ORIGIN + "/");
    site.add(90, 0, 48, null, "/self.php").status(404).referrer(ORIGIN + "/self.php");
    site.add(90, 0, 48, "203.0.113.#", "/shell.php").status(404).referrer(ORIGIN + "/");

    Finding finding = site.finding(DeadLinks.KIND);
    assertSays(
        finding,
        "/menu.js is missing",
        ORIGIN + "/a",
        "80 requests",
        "The same goes for /prices (30).");
  }

  @Test
  void aReferrerWithoutAPathIsTheHomePage() {
    TestSite site = new TestSite(2);
    site.choose(0, 48, "/").status(404).referrer(ORIGIN);
    assertEquals(List.of(), site.findings(DeadLinks.KIND));
  }

  @Test
  void aDayWithoutReferrersSaysNothingAgainstALinkOrForAForgery() {
    TestSite site = new TestSite(3);
    site.add(90, 0, 72, null, "/prices").status(404).referrer(ORIGIN + "/");
    site.add(300, 0, 48, null, "/login").method("POST");
    site.choose(0, 48, null).referrer("-");
    assertSays(site.finding(DeadLinks.KIND, Guessing.KIND), "/prices is missing", "90 requests");
  }
}
