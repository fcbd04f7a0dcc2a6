package weblog;

import org.apache.spark.sql.Dataset;

/**
 * The dataset for notebooks that parse the Common Log Format by hand. A log in another format, such
 * as JSON, is rewritten for them, and a note says so.
 *
 * @deprecated Give {@link Lab#commonLogPath} to {@code spark.read().text}.
 */
@Deprecated
public final class CommonLog {
  private CommonLog() {}

  /** Returns files for {@code spark.read().text}: the log's own, or a temporary copy. */
  public static String[] files() {
    return Lab.inCommonFormat().files().toArray(String[]::new);
  }

  /**
   * Returns the lines as the library decodes them, without blank ones and {@code #} directives.
   * Parsed, they are the requests of {@link Lab#logsDf}.
   */
  public static Dataset<String> lines() {
    return Lab.inCommonFormat().lines();
  }
}
