package weblog.versions;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Runs each line of a file as SQL, and prints its rows on one line. {@code LOAD path} makes the
 * view {@code loaded} through the DataFrame API. The test of Spark versions compiles it against
 * each.
 */
public final class RunSql {
  private RunSql() {}

  public static void main(String[] args) throws IOException {
    SparkSession.Builder builder = SparkSession.builder();
    if (System.getProperty("spark.remote") != null) {
      builder.config("spark.api.mode", "connect");
      builder.config("spark.remote", System.getProperty("spark.remote"));
    }
    SparkSession spark = builder.getOrCreate();
    for (String statement : Files.readAllLines(Path.of(args[0]))) {
      if (statement.startsWith("LOAD ")) {
        Dataset<Row> log = spark.read().format("accesslog").load(statement.substring(5));
        log.selectExpr("*", "_metadata AS file").createOrReplaceTempView("loaded");
        System.out.println("rows: []");
      } else if (statement.equals("REGISTER")) {
        weblog.spark.LogFunctions.register(spark);
        System.out.println("rows: []");
      } else {
        System.out.println("rows: " + spark.sql(statement).collectAsList());
      }
    }
    spark.stop();
  }
}
