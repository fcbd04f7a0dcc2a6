package weblog.report.rules.internal;

import static weblog.report.rules.internal.TestSite.ORIGIN;
import static weblog.report.rules.internal.TestSite.assertSays;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("spark")
class EmbeddedFilesTest {
  @Test
  void findsAForumButNoSearchEngineAndNotTheSiteUnderAnotherName() {
    TestSite site = new TestSite(1);
    for (String page :
        List.of(
            "https://forum.example/t/1",
            "https://www.google.com/",
            ORIGIN + "/a",
            "https://alias.example/shop/b")) {
      site.add(100, 0, 24, null, "/photo.jpg").referrer(page).bytes(200_000);
    }
    assertSays(
        site.finding(EmbeddedFiles.KIND),
        "Pages on forum.example embed",
        "100 requests took 20 MB");
  }
}
