package weblog.internal;

/** What the make targets tell a kernel. It is all in the environment, which no cell can change. */
public final class Settings {
  private Settings() {}

  /** Returns the file, folder, glob or URI of the dataset. */
  public static String log() {
    String log = get("WEBLOG_LOG");
    if (log == null) {
      throw new IllegalStateException(
          "No dataset is set. Start the notebooks with make lab or make run, or set WEBLOG_LOG.");
    }
    return log;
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

  /** Tells whether a person is watching, and so wants progress bars and Spark's web page. */
  public static boolean isInteractive() {
    return get("WEBLOG_INTERACTIVE") != null;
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
