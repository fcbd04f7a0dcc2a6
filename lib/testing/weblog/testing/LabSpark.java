package weblog.testing;

import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import weblog.session.spi.Sessions;

/** The session with the lab's own settings, for the tests of the modules that build on it. */
public final class LabSpark {
  private LabSpark() {}

  public static SparkSession session() {
    return Sessions.current();
  }

  public static Dataset<Row> load(Path path) {
    return session().read().format("accesslog").load(path.toString());
  }
}
