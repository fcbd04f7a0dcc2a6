package weblog.report.rules.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static weblog.report.rules.internal.TestSite.assertSays;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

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
}
