package weblog.report.summary.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgentTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          browser  |                  | Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0
          browser  |                  | Mozilla/4.0 (compatible; MSIE 8.0; Windows NT 6.1; Trident/4.0)
          browser  |                  | Mozilla/5.0 (Linux; Android 10; CUBOT X30) AppleWebKit/537.36 Chrome/99.0 Mobile Safari/537.36
          browser  |                  | Lynx/2.8.9rel.1 libwww-FM/2.14
          app      |                  | Dalvik/2.1.0 (Linux; U; Android 13; Pixel 7)
          own      | WordPress        | WordPress/6.5; https://www.example.com
          monitor  | kube-probe       | kube-probe/1.29
          monitor  | ELB-HealthChecker| ELB-HealthChecker/2.0
          monitor  | jetmon           | jetmon/1.0 (Jetpack Site Uptime Monitor by WordPress.com)
          packages | Debian APT-HTTP  | Debian APT-HTTP/1.3 (1.0.1ubuntu2)
          crawler  | bingbot          | Mozilla/5.0 (compatible; bingbot/2.0; +http://www.bing.com/bingbot.htm)
          script   | curl             | curl/8.5.0
          script   | Other            | Mozilla/5.0
          """)
  void tellsPeopleFromPrograms(String kind, String robot, String text) {
    Agent agent = Agent.of(text);
    assertEquals(Arrays.asList(kind, robot), Arrays.asList(agent.kind(), agent.robot()));
  }
}
