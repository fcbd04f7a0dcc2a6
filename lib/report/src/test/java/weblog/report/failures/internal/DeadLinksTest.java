package weblog.report.failures.internal;

import static weblog.TestSite.ORIGIN;
import static weblog.TestSite.assertSays;

import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.TestSite;
import weblog.TestSite.Request;
import weblog.report.Finding;

@Tag("spark")
class DeadLinksTest {
  @Test
  void findsWhatOwnPagesAskForAndNothingThatOthersDo() {
    TestSite site = new TestSite(2);
    site.add(80, 0, 48, null, "/menu.js", missingFrom(ORIGIN + "/a"));
    site.add(30, 0, 48, null, "/prices", missingFrom(ORIGIN + "/"));
    site.add(90, 0, 48, null, "/old", missingFrom("https://forum.example/t/1"));
    site.add(90, 0, 48, null, "/favicon.ico", missingFrom(ORIGIN + "/"));
    site.add(90, 0, 48, null, "/self.php", missingFrom(ORIGIN + "/self.php"));
    List<Request> probes = site.add(90, 0, 48, null, "/shell.php", missingFrom(ORIGIN + "/"));
    probes.forEach(probe -> probe.host = "203.0.113." + probes.indexOf(probe));

    Finding finding = site.finding(new DeadLinks());
    assertSays(
        finding,
        "/menu.js is missing",
        ORIGIN + "/a",
        "80 requests",
        "The same goes for /prices (30).");
  }

  private static Consumer<Request> missingFrom(String referrer) {
    return r -> {
      r.status = 404;
      r.referrer = referrer;
    };
  }
}
