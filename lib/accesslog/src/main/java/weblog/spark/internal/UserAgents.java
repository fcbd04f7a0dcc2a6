package weblog.spark.internal;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import ua_parser.Parser;

/** Names user agents with uap-java, which is loaded only when this class is first used. */
public final class UserAgents {
  private static final Parser PARSER = new Parser();

  /** uap-java's patterns slow down on long text, and a real agent names itself well before this. */
  private static final int MAX_LENGTH = 500;

  private static final String UNKNOWN = "Other";

  /** Scripts and feed readers, which uap-java does not count as spiders. */
  private static final Pattern PROGRAM =
      Pattern.compile(
          "(?i)curl|wget|python|java/|go-http|libwww|okhttp|headless|rss|feed|\\+https?://");

  private static final Pattern PRODUCT =
      Pattern.compile("(?!Mozilla/)[A-Za-z][\\w.! -]{1,39}(?=/|\\(|$)");

  private UserAgents() {}

  /** Returns the browser, system and crawler. */
  public static Row parse(String agent) {
    String text = agent.substring(0, Math.min(agent.length(), MAX_LENGTH));
    String family = PARSER.parseUserAgent(text).family;
    if (!PROGRAM.matcher(text).find() && !"Spider".equals(PARSER.parseDevice(text).family)) {
      return RowFactory.create(family, PARSER.parseOS(text).family, null);
    }
    Matcher product = PRODUCT.matcher(text);
    boolean nameless = family.equals(UNKNOWN) && product.lookingAt();
    return RowFactory.create(null, null, nameless ? product.group().strip() : family);
  }
}
