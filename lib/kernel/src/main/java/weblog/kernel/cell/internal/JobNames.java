package weblog.kernel.cell.internal;

import org.apache.spark.SparkContext;
import weblog.html.Html;

/** Names jobs for their cell in the Spark UI, as in "Cell 7: display(topDf);". */
public final class JobNames {
  /** The tag of the jobs that belong to no cell, and so get no progress bar. */
  public static final String OF_NO_CELL = "weblog-background";

  private static final String DESCRIPTION = "spark.job.description";
  private static final String OUR_NAMES = "(?s)Cell \\d+: .*";
  private static final int CODE_CHARACTERS = 80;

  /** A JVM has one at a time. Asking Spark for it would make a cell wait for Spark's start. */
  private static volatile SparkContext spark;

  private JobNames() {}

  static String of(int cellNumber, String code) {
    String firstLine =
        code.lines()
            .map(String::strip)
            .filter(line -> !line.matches("|//.*|import .*|%%\\w+( \\w+)?"))
            .findFirst()
            .orElse("");
    return "Cell " + cellNumber + ": " + Html.shorten(firstLine, CODE_CHARACTERS);
  }

  static void useFor(SparkContext context) {
    spark = context;
    applyToThisThread(RunningCell.current());
  }

  /** Spark keeps a description for each thread. One that a cell has set itself stays. */
  static void applyToThisThread(RunningCell cell) {
    if (spark != null) {
      String current = spark.getLocalProperty(DESCRIPTION);
      if (current == null || current.matches(OUR_NAMES)) {
        cell.jobName().ifPresent(spark::setJobDescription);
      }
    }
  }
}
