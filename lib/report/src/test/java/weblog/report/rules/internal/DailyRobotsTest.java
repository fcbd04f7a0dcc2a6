package weblog.report.rules.internal;

import static weblog.report.rules.internal.TestSite.assertSays;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("spark")
class DailyRobotsTest {
  @Test
  void findsAHostThatComesAtOneHourButNoMonitor() {
    TestSite site = new TestSite(6);
    for (int night = 3; night < 6 * 24; night += 24) {
      site.add(8, night, night + 0.5, "203.0.113.1", "/gone/#").status(404);
      site.add(20, night, night + 0.5, "203.0.113.2", "/job/#").status(404).agent("cron-job.org");
    }
    assertSays(
        site.finding(DailyRobots.KIND),
        "203.0.113.1 is a robot: on 6 days",
        "from 03:00",
        "8 missing paths");
  }
}
