package weblog;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.UUID;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import weblog.display.Display;
import weblog.session.spi.Sessions;
import weblog.settings.spi.Settings;

/**
 * A place for files that a notebook writes with Spark: this machine's temporary folder, or on a
 * cluster the folder or URI that {@code SCRATCH} names, which all its machines must share.
 */
public final class Scratch {
  private Scratch() {}

  /**
   * Returns a session whose executors can reach {@link #newFolder}. That is the running one, but a
   * session on a cluster without {@code SCRATCH} is stopped, and one on this machine takes over.
   */
  public static SparkSession session() {
    SparkSession spark = Sessions.current();
    if (spark.sparkContext().isLocal() || Settings.sharedScratch() != null) {
      return spark;
    }
    Display.note(
        "From here on Spark runs on this machine, as the cluster's executors cannot reach its"
            + " temporary folder. To stay on the cluster, name a shared folder, as in"
            + " SCRATCH=hdfs://namenode:8020/tmp. To run earlier cells again, start at the first.");
    return Sessions.on(null);
  }

  /** Makes an empty folder that only this user can open, and that is deleted when Java ends. */
  public static String newFolder() {
    SparkContext context = session().sparkContext();
    String parent =
        context.isLocal()
            ? "file:" + System.getProperty("java.io.tmpdir")
            : Settings.sharedScratch();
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
}
