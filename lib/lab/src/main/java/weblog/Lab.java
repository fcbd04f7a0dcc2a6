package weblog;

import java.net.URI;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import weblog.display.Display;
import weblog.html.Html;
import weblog.kernel.Notebook;
import weblog.session.spi.Sessions;
import weblog.settings.spi.Settings;
import weblog.table.spi.CommonFormat;
import weblog.table.spi.LabLog;
import weblog.table.spi.LabTable;

/** The session and the dataset of a notebook. Every method is safe to call again. */
public final class Lab {
  private Lab() {}

  /**
   * Returns the Spark session, on the cluster if {@code MASTER} is set, and names the dataset. If
   * you have started a session of your own, this is that one.
   */
  public static SparkSession start() {
    return announce(Sessions.on(Settings.master()));
  }

  /** As {@link #start}, but in local mode, even if {@code MASTER} is set. */
  public static SparkSession startLocal() {
    SparkSession spark = Sessions.on(null);
    if (!spark.sparkContext().isLocal()) {
      Display.note("Your own session is running. For local mode, call spark.stop() first.");
    } else if (Settings.master() != null) {
      Display.note("This notebook runs on this machine, not on " + Settings.master() + ".");
    }
    return announce(spark);
  }

  /**
   * As {@link #start}, but on a cluster. Without {@code MASTER}, that is two executor processes on
   * this machine. It takes the place of the lab's local session, and runs until you stop it.
   */
  public static SparkSession startCluster() {
    return announce(Sessions.onCluster());
  }

  /** Returns the dataset as it was given: a file, folder, glob or URI. */
  public static String logPath() {
    return Settings.log();
  }

  /**
   * Returns a path from which {@code spark.read().text} and {@code sc.textFile} read the dataset in
   * the Common Log Format. A log in another format, such as JSON, is rewritten first, with a note.
   */
  public static String commonLogPath() {
    return inCommonFormat().path();
  }

  static CommonFormat inCommonFormat() {
    CommonFormat log = CommonFormat.current();
    if (log.isRewritten()) {
      Display.note(
          "This part is about the Common Log Format, and this log is in another format, or has a"
              + " LOG_FORMAT. So the part goes on with the same requests, rewritten in the common"
              + " format. A request without a time is dated 1970 there.");
    }
    return log;
  }

  /** Returns the dataset's files, in the form that {@code spark.read().text} takes. */
  public static String[] logFiles() {
    return LabLog.current().snapshot().textFiles().toArray(String[]::new);
  }

  /** Returns the dataset's lines, without blank ones and {@code #} directives. */
  public static Dataset<String> logLines() {
    return LabTable.text(LabLog.current().lines());
  }

  /**
   * Returns the lab's table, cached, and says how many lines it has and lacks. Its columns are
   * {@code host}, {@code path}, {@code status}, {@code content_size} and {@code time}.
   */
  public static Dataset<Row> logsDf() {
    return announce(LabLog.current().table());
  }

  /** Returns that table for another log: a file, folder, glob or URI. The checks do not use it. */
  public static Dataset<Row> logsDf(String path) {
    return announce(LabTable.load(Sessions.current().read().format("accesslog").load(path)));
  }

  private static Dataset<Row> announce(LabTable table) {
    Display.note(table.summary());
    return table.requests();
  }

  /** Returns the lines that are no requests, each with its file, byte offset and reason. */
  public static Dataset<Row> rejectsDf() {
    return LabTable.rejects(LabLog.current().lines());
  }

  private static SparkSession announce(SparkSession spark) {
    String text =
        "Spark "
            + spark.version()
            + " on "
            + spark.sparkContext().master()
            + ". Dataset: "
            + Settings.datasetName()
            + ".";
    scala.Option<String> ui = spark.sparkContext().uiWebUrl();
    String link =
        ui.isEmpty()
            ? ""
            : " <a target=\"_blank\" href=\"http://127.0.0.1:"
                + URI.create(ui.get()).getPort()
                + "\">Open the Spark UI</a>";
    Notebook.show(text, Html.paragraph(Html.escape(text) + link));
    return spark;
  }
}
