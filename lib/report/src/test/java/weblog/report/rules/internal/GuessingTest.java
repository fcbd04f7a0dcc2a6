package weblog.report.rules.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static weblog.report.rules.internal.TestSite.ORIGIN;
import static weblog.report.rules.internal.TestSite.assertSays;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.report.Finding;

@Tag("spark")
class GuessingTest {
  @Test
  void findsGuessersButNoApiClientCronJobOrChallengedUser() {
    TestSite site = new TestSite(2);
    site.add(386, 5, 5.005, "203.0.113.1", "/account/login").method("POST");
    site.add(120, 9, 9.5, "203.0.113.2", "/admin/").status(401);
    site.add(900, 0, 3, "203.0.113.3", "/api/events").method("POST").agent("okhttp/4.12.0");
    site.add(900, 0, 3, "203.0.113.4", "/xmlrpc.php")
        .method("POST")
        .agent("WordPress/6.5; " + ORIGIN);
    site.add(200, 6, 7, "203.0.113.5", "/intranet").status(401);
    site.add(100, 6, 7, "203.0.113.5", "/intranet");
    site.add(400, 0, 48, null, "/signin").method("POST").status(302).referrer(ORIGIN + "/signin");
    site.add(300, 8, 9, "203.0.113.6", "/wp-login.php").method("POST").status(404);

    List<Finding> found = site.findings(Guessing.KIND);
    assertEquals(
        List.of("/account/login", "/admin/"), found.stream().map(f -> f.fact("path")).toList());
    assertSays(found.get(0), "386 POSTs", "203.0.113.1 alone sent 386 within 1 minute");
    assertSays(found.get(1), "120 requests from 1 host with a 401");
  }

  @Test
  @Tag("matrix")
  void findsGuessesThatManyHostsShare() {
    TestSite site = new TestSite(2);
    site.add(500, 0, 48, null, "/user/login").method("POST").status(403);
    assertSays(site.finding(Guessing.KIND), "/user/login got 500 POSTs", "refused 500");
  }
}
