package weblog.session.spi;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import weblog.display.Display;
import weblog.settings.spi.Settings;

/** Finds a place for files that the driver and all executors can reach. */
public final class SharedPlace {
  private static final String NAME_A_FOLDER =
      "name a folder that all machines share, as in SCRATCH=hdfs://namenode:8020/tmp.";

  private SharedPlace() {}

  /**
   * Returns the running session. Only if that is the lab's own on {@code MASTER}, and there is no
   * shared place, does a session on this machine take over.
   */
  public static SparkSession session() {
    SparkSession spark = Sessions.current();
    if (place(spark.sparkContext()).isEmpty()) {
      spark = Sessions.on(null);
      if (spark.sparkContext().isLocal()) {
        Display.note(
            "From here on Spark runs on this machine. To run earlier cells again, start at the"
                + " first. To stay on the cluster, "
                + NAME_A_FOLDER);
      }
    }
    return spark;
  }

  /** Makes a private folder there, which is deleted when Java ends. */
  public static String newFolder() {
    SparkContext context = Sessions.current().sparkContext();
    String parent =
        place(context)
            .orElseThrow(
                () -> new IllegalStateException("For executors to write files, " + NAME_A_FOLDER));
    Path folder = new Path(parent, "weblog-" + UUID.randomUUID());
    try {
      FileSystem files = folder.getFileSystem(context.hadoopConfiguration());
      if (!files.getFileStatus(folder.getParent()).isDirectory()
          || !FileSystem.mkdirs(files, folder, new FsPermission("700"))) {
        throw new IOException("it is no folder that this user can write to");
      }
      files.deleteOnExit(folder);
      return files.makeQualified(folder).toString();
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot make a folder in " + parent + ": " + e.getMessage(), e);
    }
  }

  private static Optional<String> place(SparkContext spark) {
    String here = "file:" + System.getProperty("java.io.tmpdir");
    if (spark.master().startsWith("local")) {
      return Optional.of(here);
    } else if (Settings.sharedScratch() != null) {
      return Optional.of(Settings.sharedScratch());
    }
    // No other machine can reach a driver that listens on loopback.
    boolean isAllHere = spark.getConf().get("spark.driver.host").matches("127\\..*|localhost");
    return besideTheLog(spark).or(() -> isAllHere ? Optional.of(here) : Optional.empty());
  }

  private static Optional<String> besideTheLog(SparkContext spark) {
    if (!Settings.log().startsWith("hdfs://")) {
      return Optional.empty();
    }
    String root = Settings.log().replaceFirst("(//[^/]*).*", "$1/");
    return Stream.of("tmp", "user/" + spark.sparkUser(), "")
        .map(folder -> root + folder)
        .filter(folder -> isWritable(new Path(folder), spark))
        .findFirst();
  }

  private static boolean isWritable(Path folder, SparkContext spark) {
    try {
      folder.getFileSystem(spark.hadoopConfiguration()).access(folder, FsAction.WRITE);
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
