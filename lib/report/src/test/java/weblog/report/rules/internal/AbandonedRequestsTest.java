package weblog.report.rules.internal;

import static weblog.report.rules.internal.TestSite.assertCovers;
import static weblog.report.rules.internal.TestSite.assertSays;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.report.Finding;

@Tag("spark")
class AbandonedRequestsTest {
  @Test
  void findsAPathThatHungButNoStreamAndNoHastyClient() {
    TestSite site = new TestSite(2);
    var hung = site.choose(20, 30, "/a").status(499).ms(30_000);
    site.add(200, 0, 48, null, "/chat/poll").status(499).ms(30_000);
    site.add(200, 0, 48, null, "/suggest").status(499);

    Finding finding = site.finding(AbandonedRequests.KIND);
    assertCovers(finding, hung);
    assertSays(finding, "/a did not answer", "after 30 seconds. Find out");
  }
}
