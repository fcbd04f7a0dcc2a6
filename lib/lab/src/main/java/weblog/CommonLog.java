package weblog;

import org.apache.spark.sql.Dataset;
import weblog.display.Display;
import weblog.table.spi.CommonFormat;

/**
 * The dataset for notebooks that parse the Common Log Format by hand. A log in another format, such
 * as JSON, is rewritten for them, and a note says so.
 */
public final class CommonLog {
  private CommonLog() {}

  /** Returns files for {@code spark.read().text}: the log's own, or a temporary copy. */
  public static String[] files() {
    return announced().files().toArray(String[]::new);
  }

  /**
   * Returns the lines as the library decodes them, without blank ones and {@code #} directives.
   * Parsed, they are the requests of {@link Lab#logsDf}.
   */
  public static Dataset<String> lines() {
    return announced().lines();
  }

  private static CommonFormat announced() {
    CommonFormat log = CommonFormat.current();
    if (log.isRewritten()) {
      Display.note(
          "This part is about the Common Log Format, and this log is in another format, or has a"
              + " LOG_FORMAT. So the part goes on with the same requests, rewritten in the common"
              + " format. A request without a time is dated 1970 there.");
    }
    return log;
  }
}
