package weblog.report.rules.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static weblog.report.rules.internal.TestSite.assertSays;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.report.Finding;

@Tag("spark")
class GapsTest {
  @Test
  void frequentShortPausesAreNoGaps() {
    TestSite site = new TestSite(10);
    for (int day = 0; day < 6; day++) {
      site.remove(26 * day + 4, 26 * day + 8);
    }
    assertEquals(List.of(), site.findings(Gaps.KIND));
  }

  @Test
  void joinsGapsAndLeavesOutQuietNights() {
    TestSite site = new TestSite(10);
    for (int night = 0; night < 240; night += 24) {
      site.remove(night, night + 7);
    }
    site.remove(34, 40);
    site.remove(82, 87);
    assertSays(
        site.finding(Gaps.KIND),
        "for 6.1 hours, from Tue 5 Mar 2024 09:56 to Tue 5 Mar 2024 16:00",
        "1 more gap.");
  }

  @Test
  void anOfficeRestsWhateverScannersDoButNotOnAWorkingDay() {
    TestSite site = new TestSite(11);
    for (int day = 0; day < 11; day++) {
      site.remove(24 * day + (day == 5 || day == 6 || day == 9 ? 0 : 18), 24 * day + 32);
    }
    for (int hour = 1; hour < 24 * 9; hour += hour % 3 + 2) {
      site.add(90, hour, hour + 0.1, "203.0.113.1", "/try/#").status(hour % 2 == 0 ? 404 : 301);
    }
    site.remove(24 * 9, 24 * 10);
    site.remove(0, 1);
    Finding gap = site.finding(Gaps.KIND);
    assertSays(gap, "to Thu 14 Mar 2024 08:00");
    assertEquals(1, gap.fact("gaps"));
  }
}
