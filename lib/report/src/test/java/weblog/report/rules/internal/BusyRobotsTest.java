package weblog.report.rules.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static weblog.report.rules.internal.TestSite.BINGBOT;
import static weblog.report.rules.internal.TestSite.assertSays;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.report.Finding;

@Tag("spark")
class BusyRobotsTest {
  @Test
  void findsACrawlerAndAScraperButNothingThatComesByTheClock() {
    TestSite site = new TestSite(1);
    site.add(1100, 0, 24, null, "/tag/#")
        .agent("Mozilla/5.0 (compatible; AhrefsBot/7.0; +http://ahrefs.com/robot/)");
    site.add(1050, 3, 5, "203.0.113.1", "/item/#");
    site.add(1000, 0, 24, "203.0.113.2", "/")
        .agent("Mozilla/5.0+(compatible; UptimeRobot/2.0; http://www.uptimerobot.com/)");
    site.add(1000, 0, 24, "203.0.113.3", "/jobs/run").agent("curl/8.5.0");
    site.add(1000, 0, 24, null, "/tag/#").agent(BINGBOT);

    List<Finding> found = site.findings(BusyRobots.KIND);
    assertEquals(2, found.size(), found.toString());
    assertSays(found.get(0), "The robot AhrefsBot made 1,100 requests");
    assertSays(found.get(1), "One host, 203.0.113.1, made 1,050 requests");
  }
}
