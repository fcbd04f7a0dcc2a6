package weblog.report.failures.internal;

import static weblog.TestSite.assertCovers;
import static weblog.TestSite.assertSays;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weblog.TestSite;
import weblog.TestSite.Request;
import weblog.report.Finding;

@Tag("spark")
class AbandonedRequestsTest {
  @Test
  void findsAPathThatHungButNoStreamAndNoHastyClient() {
    TestSite site = new TestSite(2);
    List<Request> hung =
        site.change(
            20,
            30,
            "/a",
            r -> {
              r.status = 499;
              r.ms = 30_000;
            });
    site.add(
        200,
        0,
        48,
        null,
        "/chat/poll",
        r -> {
          r.status = 499;
          r.ms = 30_000;
        });
    site.add(200, 0, 48, null, "/suggest", r -> r.status = 499);

    Finding finding = site.finding(new AbandonedRequests());
    assertCovers(finding, hung);
    assertSays(finding, "/a did not answer", "after 30 seconds. Find out");
  }
}
