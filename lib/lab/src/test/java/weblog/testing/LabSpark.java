package weblog.testing;

import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import weblog.session.internal.Sessions;

/** The session of this module's tests, which has the lab's own settings. */
public final class LabSpark {
  private LabSpark() {}

  public static SparkSession session() {
    return Sessions.current();
  }

  public static Dataset<Row> load(Path path) {
    return session().read().format("accesslog").load(path.toString());
  }
}
