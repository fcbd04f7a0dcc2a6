package weblog.report.rules.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static weblog.report.rules.internal.TestSite.assertSays;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("spark")
class HeavyFilesTest {
  @Test
  void findsARarelyAskedFileButNotTheSitesMainDownload() {
    TestSite site = new TestSite(1);
    site.add(24, 0, 24, null, "/film.mp4").bytes(50_000_000);
    site.add(400, 0, 24, null, "/setup.exe").bytes(4_000_000);
    assertSays(
        site.finding(HeavyFiles.KIND),
        "/film.mp4 is 42.8% of all bytes sent: 1.2 GB in 24 requests. If");
  }

  @Test
  void aFileThatIsExposedIsNotToBeCached() {
    TestSite site = new TestSite(1);
    site.add(9, 0, 24, null, "/backup.zip").bytes(50_000_000);
    assertEquals("exposed-file", site.finding(ExposedFiles.KIND, HeavyFiles.KIND).kind());
  }
}
