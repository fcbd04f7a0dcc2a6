package weblog.parse.spi;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The endpoint of a {@code LogLine}: {@code /a?b} in {@code GET /a?b HTTP/1.0}. */
public final class Endpoint {
  /**
   * A word, one token and {@code HTTP...}. The one group is the token. Neighbouring parts share no
   * character, so the time is linear without {@code ++}, which Java runs more slowly than {@code
   * +}.
   */
  public static final String CLASSIC_REQUEST = "^\\w+[ \\t]+([^ \\t]+)[ \\t]+HTTP";

  private static final Pattern CLASSIC = Pattern.compile(CLASSIC_REQUEST);

  private Endpoint() {}

  /** Returns the target of a classic request, and the empty string for any other. */
  public static String ofRequest(String request) {
    Matcher classic = CLASSIC.matcher(request);
    return classic.lookingAt() ? classic.group(1) : "";
  }

  /** For a format that has no request line. Either part may be null. */
  public static String ofParts(String path, String query) {
    String knownPath = Objects.requireNonNullElse(path, "");
    return query == null ? knownPath : knownPath + "?" + query;
  }
}
