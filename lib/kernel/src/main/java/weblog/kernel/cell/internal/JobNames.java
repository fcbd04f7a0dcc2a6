package weblog.kernel.cell.internal;

import org.apache.spark.SparkContext;
import org.apache.spark.SparkStatusTracker;
import weblog.html.Html;

/** Names jobs for their cell in the Spark UI, as in "Cell 7: display(topDf);". */
public final class JobNames {
  private static final String DESCRIPTION = "spark.job.description";
  private static final String OUR_NAMES = "(?s)Cell \\d+: .*";
  private static final int CODE_CHARACTERS = 80;

  private static volatile SparkContext spark;
  private static volatile String name;
  private static volatile String hiddenGroup;

  private JobNames() {}

  public static void startCell(int number, String code) {
    String firstLine =
        code.lines()
            .map(String::strip)
            .filter(
                line -> !line.isEmpty() && !line.startsWith("//") && !line.startsWith("import "))
            .findFirst()
            .orElse("");
    name = "Cell " + number + ": " + Html.shorten(firstLine, CODE_CHARACTERS);
  }

  /** Names the group of jobs that belong to no cell, and so get no progress bar. */
  public static void hideGroup(String group) {
    hiddenGroup = group;
  }

  static int[] hiddenJobs(SparkStatusTracker tracker) {
    return hiddenGroup == null ? new int[0] : tracker.getJobIdsForGroup(hiddenGroup);
  }

  static void useFor(SparkContext context) {
    spark = context;
    applyToThisThread();
  }

  /** Spark keeps a description for each thread. One that a cell has set itself stays. */
  static void applyToThisThread() {
    if (spark != null && name != null) {
      String current = spark.getLocalProperty(DESCRIPTION);
      if (current == null || current.matches(OUR_NAMES)) {
        spark.setJobDescription(name);
      }
    }
  }
}
