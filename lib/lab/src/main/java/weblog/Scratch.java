package weblog;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.UUID;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.spark.sql.SparkSession;
import weblog.display.Display;
import weblog.session.internal.Sessions;
import weblog.session.internal.Settings;

/**
 * A place for files that a notebook writes with Spark. It is this machine's temporary folder,
 * unless {@code SCRATCH} names a folder or URI that all machines of a cluster share.
 */
public final class Scratch {
  private static final String VARIABLE = "SCRATCH";

  private Scratch() {}

  /**
   * Returns a session whose executors can reach {@link #newFolder}. That is the running one, but a
   * session on a cluster without {@code SCRATCH} is stopped, and one on this machine takes over.
   */
  public static SparkSession session() {
    SparkSession spark = Sessions.current();
    if (spark.sparkContext().isLocal() || Settings.get(VARIABLE) != null) {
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
    String shared = Settings.get(VARIABLE);
    String parent = shared == null ? "file:" + System.getProperty("java.io.tmpdir") : shared;
    Path folder = new Path(parent, "weblog-" + UUID.randomUUID());
    try {
      FileSystem files =
          folder.getFileSystem(Sessions.current().sparkContext().hadoopConfiguration());
      if (!files.getFileStatus(folder.getParent()).isDirectory()
          || !FileSystem.mkdirs(files, folder, new FsPermission("700"))) {
        throw new IOException("it is no folder that this user can write to");
      }
      files.deleteOnExit(folder);
      return files.makeQualified(folder).toString();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot make a folder in " + parent + ": " + e.getMessage(), e);
    }
  }
}
