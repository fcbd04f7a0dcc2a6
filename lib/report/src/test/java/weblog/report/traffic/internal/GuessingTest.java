package weblog.report.traffic.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static weblog.TestSite.ORIGIN;
import static weblog.TestSite.assertSays;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.TestSite;
import weblog.report.Finding;

@Tag("spark")
class GuessingTest {
  @Test
  void findsGuessersButNoApiClientCronJobOrChallengedUser() {
    TestSite site = new TestSite(2);
    site.add(386, 5, 5.005, "203.0.113.1", "/account/login", r -> r.method = "POST");
    site.add(120, 9, 9.5, "203.0.113.2", "/admin/", r -> r.status = 401);
    site.add(
        900,
        0,
        3,
        "203.0.113.3",
        "/api/events",
        r -> {
          r.method = "POST";
          r.agent = "okhttp/4.12.0";
        });
    site.add(
        900,
        0,
        3,
        "203.0.113.4",
        "/xmlrpc.php",
        r -> {
          r.method = "POST";
          r.agent = "WordPress/6.5; " + ORIGIN;
        });
    site.add(200, 6, 7, "203.0.113.5", "/intranet", r -> r.status = 401);
    site.add(100, 6, 7, "203.0.113.5", "/intranet", r -> {});
    site.add(
        400,
        0,
        48,
        null,
        "/signin",
        r -> {
          r.method = "POST";
          r.status = 302;
          r.referrer = ORIGIN + "/signin";
        });
    site.add(
        300,
        8,
        9,
        "203.0.113.6",
        "/wp-login.php",
        r -> {
          r.method = "POST";
          r.status = 404;
        });

    List<Finding> found = site.findings(new Guessing());
    assertEquals(
        List.of("/account/login", "/admin/"), found.stream().map(f -> f.fact("path")).toList());
    assertSays(found.get(0), "386 POSTs", "203.0.113.1 alone sent 386 within 1 minute");
    assertSays(found.get(1), "120 requests from 1 host with a 401");
  }

  @Test
  @Tag("matrix")
  void findsGuessesThatManyHostsShare() {
    TestSite site = new TestSite(2);
    site.add(
        500,
        0,
        48,
        null,
        "/user/login",
        r -> {
          r.method = "POST";
          r.status = 403;
        });
    assertSays(site.finding(new Guessing()), "/user/login got 500 POSTs", "refused 500");
  }
}
