package weblog;

import org.apache.spark.sql.SparkSession;
import weblog.session.spi.SharedPlace;

/**
 * A place for files that a notebook writes with Spark, which all executors must reach.
 *
 * <p>On a cluster it is the folder or URI that {@code SCRATCH} names. Without that, it is in the
 * HDFS that holds the log, or in this machine's temporary folder if all executors are here.
 */
public final class Scratch {
  private Scratch() {}

  /**
   * Returns the running session. Only if that is the lab's own on {@code MASTER}, and there is no
   * shared place, does a session on this machine take over.
   *
   * @deprecated Use {@link Lab#start}, and on a cluster name a shared folder with {@code SCRATCH}.
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester") // Its body is no API for users.
  public static SparkSession session() {
    return SharedPlace.session();
  }

  /** Makes an empty folder that only this user can open, and that is deleted when Java ends. */
  public static String newFolder() {
    return SharedPlace.newFolder();
  }
}
