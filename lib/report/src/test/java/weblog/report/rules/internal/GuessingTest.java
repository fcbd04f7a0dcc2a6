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
    assertSays(found.get(1), "120 attempts from 1 host", "an outdated password");
  }

  @Test
  @Tag("matrix")
  void findsGuessesThatManyHostsShare() {
    TestSite site = new TestSite(2);
    site.add(500, 0, 48, null, "/user/login").method("POST").status(403);
    assertSays(site.finding(Guessing.KIND), "/user/login got 500 POSTs", "refused 500");
  }

  @Test
  void findsSlowGuessesSpamAndPasswordsInQueriesButNoApiAndNoPeople() {
    TestSite site = new TestSite(3);
    site.add(300, 0, 72, "203.0.113.1", "/panel/").method("POST");
    site.add(240, 0, 72, "192.0.2.#", "/guest")
        .method("POST")
        .status(302)
        .referrer(ORIGIN + "/guest");
    site.add(30, 5, 5.5, "203.0.113.2", "/db/?u=root&db_pwd=try#");
    site.add(230, 0, 72, "198.18.0.#", "/api").method("POST").referrer(ORIGIN + "/a").bytes(80);
    site.add(400, 0, 72, null, "/vote").method("POST").status(302).referrer(ORIGIN + "/vote");
    site.add(100, 5, 6, "203.0.113.3", "/sms?to=#&password=same").agent("curl/8.5.0");
    List<Finding> found = site.findings(Guessing.KIND);
    assertEquals(
        List.of("/panel/", "/guest", "/db/"), found.stream().map(f -> f.fact("path")).toList());
    assertSays(found.get(1), "240 came from hosts that never loaded a style", "form spam");
    assertSays(found.get(2), "30 different passwords");
  }

  @Test
  @Tag("matrix")
  void peopleLoadNoStylesWhereThoseAreOnAnotherServer() {
    TestSite site = new TestSite(3);
    site.choose(0, 72, "/site.css").each(r -> r.path = "/a");
    site.add(240, 0, 72, "192.0.2.#", "/login")
        .method("POST")
        .status(302)
        .referrer(ORIGIN + "/login");
    assertEquals(List.of(), site.findings(Guessing.KIND));
  }
}
