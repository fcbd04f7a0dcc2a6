package weblog.report.rules.internal;

import static org.apache.spark.sql.functions.col;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static weblog.report.rules.internal.TestSite.assertSays;

import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weblog.report.Finding;
import weblog.report.summary.internal.LogSummary;
import weblog.testing.Logs;

/**
 * Real logs and small model-written sites, each with what an administrator would want to be told.
 */
@Tag("matrix")
@Tag("spark")
class SitesTest {
  private LogSummary log;
  private List<Finding> found;

  @Test
  void blog() {
    read("sites/blog.log.xz", "guessing", "guessing", "guessing", "dead-link", "gap", "scanner");
    assertEquals(List.of(206_860L, 8799L), List.of(log.total().requests(), log.clients().count()));
    assertSays(
        only("dead-link"), "jquery.easing.min.js", "1,086 requests", "big-mvbbutton.png (863)");
    assertSays(found.get(1), "/wp-login.php got 2,889 POSTs", "386");
    Dataset<Row> scanner = log.requests().where(col("host").equalTo(only("scanner").fact("host")));
    assertEquals(0, scanner.where("user_agent LIKE '%bingbot%'").count());
  }

  @Test
  void behindCdn() {
    read("sites/behind-cdn.log.xz", "failing-path", "guessing", "proxy");
    assertSays(only("failing-path"), "admin-ajax.php always fails: 1,294 POSTs got a 401");
    assertSays(only("guessing"), "//xmlrpc.php got 1,449 POSTs, 30.3% of the log");
    assertSays(only("proxy"), "Cloudflare");
    assertNull(only("guessing").fact("host"));
  }

  @Test
  void downloads() {
    read("sites/downloads.log.xz", "failing-path");
    assertSays(only("failing-path"), "product_1", "product_2", "33,876 failures", "it is served");
    assertTrue(people() < 0.02 * log.total().requests());
  }

  @Test
  void behindProxy() {
    read("sites/behind-proxy", "broken-page", "proxy");
    assertEquals(200, log.clients().count());
    assertSays(only("broken-page"), "/guide broke", "113 requests from 89 hosts");
  }

  @Test
  void virtualHosts() {
    read("sites/virtual-hosts");
    assertEquals(
        List.of(
            "blog.example.com / 200 0",
            "blog.example.com /logo.png 0 50",
            "shop.example.com / 300 0"),
        texts(log.sql("TABLE by_path"), "concat_ws(' ', vhost, path, served, not_found)"));
  }

  @Test
  void pages() {
    read("sites/pages");
    assertEquals(
        List.of("/index.php", "/offer"),
        texts(log.sql("TABLE by_path").where("file_kind = 'page'"), "path"));
  }

  @Test
  void robots() {
    read("sites/robots");
    assertEquals(List.of(0L, 160L), List.of(people(), log.total().requests()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          slow-guessing       | guessing                    | /dbpanel/ got 4,800 POSTs from 100 hosts
          password-in-query   | guessing                    | 500 different passwords
          form-spam           | guessing                    | /join got 300 POSTs from 250 hosts
          section-down        | server-errors               | /shop/ has been down since Wed 3 Apr 2024 00:06: 840
          ids-in-paths        | failing-path                | /api/items/{id}/ often fails: 73 DELETEs
          referrer-not-logged | dead-link                   | /print.css is missing
          slow-crawler        |                             | []
          office-hours        | scanner                     | nothing to do
          copy-is-no-site     | failing-path repeated-lines | /cart always fails: 305 requests
          damaged-file        | gap repeated-lines          | Each has lines of its own too, so keep both
          repeated-files      | repeated-lines              | access.log.1.gz repeats lines of; 300 repeats
          two-offsets         | server-errors mixed-offsets | 5 Mar 2024 06:00 to Tue 5 Mar 2024 06:59: 106 requests
          file-for-each-site  | broken-page                 | /pricing on shop.example.com broke; 138 requests
          dropped-connections | abandoned scanner           | /checkout; 2024 16:0; 19:58: 101; 200 different paths
          steady-5xx          | failing-path                | /checkout always fails: 600 POSTs
          ../peers/elastic-apache.log  | dead-link heavy-file | /misc/sample.log is 47.4% of all bytes; 24 requests
          ../nasa/Aug95_first20000.log |                      | []
          """)
  void eachSiteGetsItsFindingsAndNoOthers(String name, String kinds, String words) {
    read("sites/" + name, kinds == null ? new String[0] : kinds.split(" "));
    for (String part : words.split("; ", -1)) {
      assertTrue(found.toString().contains(part), found + " lacks " + part);
    }
  }

  /** Runs all rules, which must find these kinds and no others. */
  private void read(String name, String... kinds) {
    log = TestSite.read(Logs.real(name), Map.of());
    found = FindingRules.run(log, Map.of());
    assertEquals(List.of(kinds), found.stream().map(Finding::kind).toList(), found.toString());
  }

  private Finding only(String kind) {
    return found.stream().filter(finding -> finding.kind().equals(kind)).findFirst().orElseThrow();
  }

  private long people() {
    return log.requests().where("agent_kind IN ('browser', 'app')").count();
  }

  private static List<String> texts(Dataset<Row> rows, String expression) {
    return rows.selectExpr(expression).collectAsList().stream()
        .map(row -> row.getString(0))
        .sorted()
        .toList();
  }
}
