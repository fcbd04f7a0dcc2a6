package weblog.testing;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The session that a module's tests share. It runs queries with Spark's default settings. */
public final class Spark {
  private Spark() {}

  public static SparkSession session() {
    return SparkSession.builder()
        .master("local[2]")
        .config("spark.ui.enabled", false)
        .config("spark.sql.session.timeZone", "UTC")
        .config("spark.sql.warehouse.dir", Path.of("target/warehouse").toAbsolutePath().toString())
        .getOrCreate();
  }

  public static DataFrameReader reader() {
    return session().read().format("accesslog");
  }

  public static Dataset<Row> load(Path path) {
    return reader().load(path.toString());
  }

  /** Returns the value of an SQL expression for each row, as text. */
  public static List<String> strings(Dataset<Row> df, String expression) {
    return df.selectExpr("CAST(" + expression + " AS STRING)")
        .as(Encoders.STRING())
        .collectAsList();
  }
}
