package weblog.report.rules.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static weblog.report.rules.internal.TestSite.ORIGIN;
import static weblog.report.rules.internal.TestSite.assertSays;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("spark")
class ExposedFilesTest {
  @Test
  void findsFilesThatCameWithTheirOwnContents() {
    TestSite site = new TestSite(1);
    site.add(2, 3, 4, "203.0.113.1", "/.git/config").bytes(270);
    site.add(1, 3, 4, "203.0.113.1", "/backup.sql.gz").bytes(48_000_000);
    site.add(1, 3, 4, "203.0.113.1", "/.env").status(404);
    site.add(1, 3, 4, "203.0.113.1", "/debug.log").bytes(0);
    site.add(1, 3, 4, "127.0.0.1", "/error.log").bytes(900);
    site.add(5, 3, 4, null, "/course/schema.sql").bytes(1500).referrer(ORIGIN + "/a");
    site.add(5, 3, 4, null, "/tool-1.2.tar.gz").bytes(99_000);

    assertSays(
        site.finding(ExposedFiles.KIND),
        "/.git/config looks private",
        "270 B",
        "The same goes for /backup.sql.gz (1).");
  }

  @Test
  void saysNothingWhereEveryPathGetsTheSamePage() {
    TestSite site = new TestSite(1);
    site.add(1, 3, 4, "203.0.113.1", "/.env").bytes(5000);
    site.add(1, 5, 6, "203.0.113.2", "/dump.sql").bytes(1802);
    site.add(3, 5, 6, "203.0.113.2", "/guess/#").bytes(1800);
    assertEquals(List.of(), site.findings(ExposedFiles.KIND));
  }
}
