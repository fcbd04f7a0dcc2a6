package weblog.parse.internal.fields;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import weblog.parse.internal.bytes.TextView;

/** How a server writes the blanks of a user agent where its format cannot hold any. */
public enum AgentEncoding {
  NONE,
  /** IIS: {@code Demo/1.0+(X11;+Linux)}. */
  PLUS,
  /** CloudFront: {@code Demo/1.0%20(X11;%20Linux)}. */
  PERCENT;

  public void decode(TextView agent) {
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
