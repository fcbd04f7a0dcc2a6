package example;

import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.desc;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.to_date;

import java.io.IOException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Prints a summary of an access log, and stores its requests as Parquet, a folder a date. */
public final class LogSummary {
  private LogSummary() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 2) {
      System.err.println("Give two arguments: the log, and a new folder for the Parquet files.");
      System.exit(2);
    }
    // No master is named here. spark-submit says where to run, so one jar serves everywhere.
    try (SparkSession spark = SparkSession.builder().appName("log-summary").getOrCreate()) {
      // The source is found by its name, in the jar that is given with --jars.
      Dataset<Row> lines = spark.read().format("accesslog").load(args[0]);

      // Cached, because every action below would otherwise parse the log again.
      Dataset<Row> requests =
          lines
              .filter(col("_error").isNull())
              .select("host", "path", "status", "content_size", "local_time")
              .cache();

      System.out.println("requests: " + requests.count());
      System.out.println("other lines: " + lines.filter(col("_error").isNotNull()).count());
      printSummary(requests);
      store(requests, args[1]);
    }
  }

  private static void printSummary(Dataset<Row> requests) {
    requests.agg(min("content_size"), avg("content_size"), max("content_size")).show();
    requests.groupBy("status").count().orderBy("status").show(100);
    topTen(requests, "host").show(false);
    topTen(requests, "path").show(false);
  }

  private static Dataset<Row> topTen(Dataset<Row> requests, String column) {
    return requests.groupBy(column).count().orderBy(desc("count"), col(column)).limit(10);
  }

  /** Spark refuses a folder that exists, so a second run cannot overwrite the first. */
  private static void store(Dataset<Row> requests, String folder) {
    requests
        .withColumn("date", to_date(col("local_time")))
        .write()
        .partitionBy("date")
        .parquet(folder);
  }
}
