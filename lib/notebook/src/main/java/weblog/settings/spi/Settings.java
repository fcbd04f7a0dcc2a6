package weblog.settings.spi;

import java.util.Map;
import java.util.regex.Pattern;

/**
 * What the make targets tell a kernel. It is all in the environment, which no cell can change. Only
 * this class spells the variables in Java, as {@code runtime/settings.py} does in Python.
 */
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

  /** Returns the folder that a cluster's machines share, or null. */
  public static String sharedScratch() {
    return get("SCRATCH");
  }

  /** Returns the kernel's own folder for the workers of a cluster on this machine. */
  public static String sparkHome() {
    String home = get("SPARK_HOME");
    if (home == null) {
      throw new IllegalStateException("A cluster on this machine needs SPARK_HOME to be set.");
    }
    return home;
  }

  /** Tells whether this process's user id has no account. Java then calls the user "?". */
  public static boolean isAnonymousUser() {
    return System.getProperty("user.name").equals("?");
  }

  /** Returns whether a person watches: "auto" for "ask each request", and null for no. */
  public static String interactive() {
    return get("WEBLOG_INTERACTIVE");
  }

  public static boolean wantsWarmUp() {
    return !"0".equals(get("WEBLOG_WARM_UP"));
  }

  /** Grading switches charts off where nobody will look at them. */
  public static boolean drawsCharts() {
    return get("WEBLOG_NO_CHARTS") == null;
  }

  /** Tells whether {@code make report} reads the outputs, and not a person. */
  public static boolean isForReportPage() {
    return get("WEBLOG_REPORT") != null;
  }

  /** Tells whether a failed check fails its cell. */
  public static boolean isStrict() {
    String strict = get("WEBLOG_STRICT");
    return strict != null && !strict.equals("0");
  }

  public static boolean isGrading() {
    return get("WEBLOG_GRADING") != null;
  }

  /** Returns the number of the marking rules, such as "2" for release 0.2's, or null. */
  public static String rules() {
    return get("WEBLOG_RULES");
  }

  /** Returns the file that says where checks are recorded, or null. */
  public static String ledger() {
    return get("WEBLOG_LEDGER");
  }

  /** Returns the file with the results of an instructor's own exercises, or null. */
  public static String recordedResults() {
    return get("WEBLOG_RECORDED");
  }

  /** Tells whether those results are being written, and not compared with. */
  public static boolean isRecording() {
    return recordedResults() != null && get("WEBLOG_RECORDING") != null;
  }

  /** Returns the value of a variable, or null if it is unset or empty. */
  public static String get(String variable) {
    String value = System.getenv(variable);
    return value == null || value.isEmpty() ? null : value;
  }
}
