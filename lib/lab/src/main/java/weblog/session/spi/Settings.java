package weblog.session.spi;

import java.util.Map;
import java.util.regex.Pattern;

/** What the make targets tell a kernel. It is all in the environment, which no cell can change. */
public final class Settings {
  private static final Pattern ABSOLUTE = Pattern.compile("/|[A-Za-z][A-Za-z0-9+.-]*:/");

  private Settings() {}

  /**
   * Returns the file, folder, glob or URI of the dataset. A relative path starts from where Jupyter
   * was started, and not from the notebook's folder, in which the kernel runs.
   */
  public static String log() {
    String log = get("WEBLOG_LOG");
    if (log == null) {
      throw new IllegalStateException(
          "No dataset is set. Start the notebooks with make lab or make run, or set WEBLOG_LOG.");
    }
    String start = get("WEBLOG_STARTED_IN");
    boolean startIsKnown = start != null && start.startsWith("/");
    return startIsKnown && !ABSOLUTE.matcher(log).lookingAt() ? start + "/" + log : log;
  }

  /** Returns the options with which the dataset is read. */
  public static Map<String, String> readOptions() {
    String format = get("LOG_FORMAT");
    return format == null ? Map.of() : Map.of("logFormat", format);
  }

  /** Returns what people call the dataset. */
  public static String datasetName() {
    String name = get("WEBLOG_DATASET");
    return name == null ? log() : name;
  }

  /** Returns the cluster's address, or null. */
  public static String master() {
    return get("WEBLOG_MASTER");
  }

  public static boolean isGrading() {
    return get("WEBLOG_GRADING") != null;
  }

  /** Returns the value of a variable, or null if it is unset or empty. */
  public static String get(String variable) {
    String value = System.getenv(variable);
    return value == null || value.isEmpty() ? null : value;
  }
}
