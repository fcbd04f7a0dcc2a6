package weblog.report.rules.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static weblog.report.rules.internal.TestSite.assertSays;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("spark")
class MixedOffsetsTest {
  @Test
  void summerTimeIsNoMixButTwoServersAnHourApartAre() {
    TestSite site = new TestSite(2);
    site.choose(26, 48, null).each(r -> r.offset = "+0100").each(r -> r.time = r.time.plusHours(1));
    assertEquals(List.of(), site.findings(MixedOffsets.KIND));

    site.add(100, 2, 20, null, "/").each(r -> r.offset = "+0100").file("paris.log");
    assertSays(site.finding(MixedOffsets.KIND), "(+00:00, +01:00)", "in UTC");
  }
}
