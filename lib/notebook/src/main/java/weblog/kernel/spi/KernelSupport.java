package weblog.kernel.spi;

import java.util.Map;
import jdk.jshell.JShell;
import org.apache.spark.SparkContext;

/** What lib/kernel adds to a notebook, as a service. Without it, these methods do nothing. */
public interface KernelSupport {
  /** Shows a MIME bundle under an id, or replaces the one that has this id. */
  interface Output {
    void publish(Map<String, Object> bundle, String id, boolean update);
  }

  /** Tells whether a person is watching. */
  default boolean isInteractive() {
    return false;
  }

  /** Follows the statements of the shell that runs the cells. */
  default void follow(JShell shell) {}

  /** Shows the progress of Spark's jobs, and lets Stop end them. It is safe to call again. */
  default void watch(SparkContext spark, Output output) {}
}
