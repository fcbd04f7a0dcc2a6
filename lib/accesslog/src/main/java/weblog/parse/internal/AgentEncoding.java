package weblog.parse.internal;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;

/** How a server writes the blanks of a user agent where its format cannot hold any. */
enum AgentEncoding {
  NONE,
  /** IIS: {@code Demo/1.0+(X11;+Linux)}. */
  PLUS,
  /** CloudFront: {@code Demo/1.0%20(X11;%20Linux)}. */
  PERCENT;

  void decode(TextView agent) {
    if (this == NONE || agent.isNull()) {
      return;
    }
    String logged = agent.string();
    if (this == PERCENT) {
      String escaped = logged.replace("%2520", "%20").replaceAll("%(?!\\p{XDigit}{2})", "%25");
      agent.set(URLDecoder.decode(escaped.replace("+", "%2B"), StandardCharsets.UTF_8));
    } else if (!logged.contains(" ")) {
      // A crawler gives its address as "+http://...", and that plus sign is its own.
      agent.set(logged.replace('+', ' ').replace("  http", " +http").replace("( http", "(+http"));
    }
  }
}
