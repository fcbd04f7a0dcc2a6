package weblog.report.rules.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static weblog.report.rules.internal.TestSite.BINGBOT;
import static weblog.report.rules.internal.TestSite.ORIGIN;
import static weblog.report.rules.internal.TestSite.assertSays;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weblog.report.Finding;

@Tag("spark")
class FindingRulesTest {
  @Test
  void theNotebookListsEveryThresholdWithItsUsualValue() throws IOException {
    Map<String, Double> listed =
        Pattern.compile("limits\\.put\\(\\\\\"([^\\\\]+)\\\\\", ([\\d.]+)\\)")
            .matcher(Files.readString(Path.of("../../notebooks/report.ipynb")))
            .results()
            .collect(Collectors.toMap(put -> put.group(1), put -> Double.valueOf(put.group(2))));
    assertEquals(FindingRules.usualThresholds(), listed);
  }

  @Test
  void refusesAThresholdThatNoRuleHas() {
    var error =
        assertThrows(
            IllegalArgumentException.class,
            () -> FindingRules.run(null, Map.of("scaner.paths", 3)));
    assertTrue(
        error.getMessage().contains("scaner.paths")
            && error.getMessage().contains("scanner.paths"));
  }

  @Test
  void aHealthySiteRaisesNoAlarm() {
    assertOnlyScanners(0);
  }

  @ParameterizedTest
  @Tag("matrix")
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15})
  void norDoesItOnOtherSeeds(int seed) {
    assertOnlyScanners(seed);
  }

  private static void assertOnlyScanners(int seed) {
    List<Finding> found = FindingRules.run(healthy(seed).summary(), Map.of());
    assertEquals(List.of("scanner"), found.stream().map(Finding::kind).toList(), found.toString());
    assertSays(found.get(0), "nothing to do");
  }

  /** With the usual scanners, robots, monitors, logins and stray errors, in numbers of its own. */
  private static TestSite healthy(int seed) {
    Random chance = new Random(seed * 7919L);
    int days = 2 + chance.nextInt(8);
    int hours = 24 * days;
    IntSupplier some = () -> days * (5 + chance.nextInt(40));
    TestSite site = new TestSite(days, seed);
    int[] strays = {404, 500, 502, 499, 403, 400};
    site.choose(0, hours, null)
        .each(
            r -> r.status = chance.nextInt(60) == 0 ? strays[chance.nextInt(strays.length)] : 200);
    for (int scanner = chance.nextInt(4); scanner >= 0; scanner--) {
      double start = chance.nextInt(hours - 1);
      int status = List.of(404, 403, 444).get(chance.nextInt(3));
      site.add(40 + chance.nextInt(200), start, start + 0.1, "203.0.113." + scanner, "/probe#.php")
          .status(status);
    }
    for (String path : List.of("/favicon.ico", "/wp-login.php", "/.env", "/.git/config")) {
      site.add(some.getAsInt(), 0, hours, null, path)
          .status(404)
          .each(r -> r.referrer = chance.nextBoolean() ? ORIGIN + "/" : "-");
    }
    site.add(4 * some.getAsInt(), 0, hours, "192.0.2.1", "/post/#")
        .agent(BINGBOT)
        .each(r -> r.status = chance.nextInt(3) == 0 ? 404 : 200);
    site.add(hours * (1 + chance.nextInt(30)), 0, hours, "192.0.2.2", "/")
        .agent("Pingdom.com_bot_version_1.4");
    site.add(hours * (1 + chance.nextInt(12)), 0, hours, "192.0.2.3", "/cron.php")
        .agent("Wget/1.21")
        .method("POST");
    site.add(some.getAsInt(), 0, hours, null, "/login")
        .method("POST")
        .referrer(ORIGIN + "/login")
        .each(r -> r.status = chance.nextInt(5) == 0 ? 401 : 302);
    site.add(some.getAsInt(), 0, hours, null, "/photo.jpg").referrer("https://www.google.com/");
    site.add(hours * 6, 0, hours, null, "/api/cart/#").method("POST").referrer(ORIGIN + "/a");
    site.add(some.getAsInt(), 0, hours, "198.18.0.#", "/meet?pwd=#");
    return site;
  }
}
