package example;

import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.desc;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.to_date;

import java.io.IOException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Prints a summary of an access log, and stores its requests as Parquet, a folder a date. */
public final class LogSummary {
  /** The columns of {@link #toRow}. A TIMESTAMP_NTZ is a time on a clock, with no time zone. */
  private static final StructType SCHEMA =
      StructType.fromDDL("host STRING, time TIMESTAMP_NTZ, endpoint STRING, status INT, size LONG");

  private LogSummary() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 2) {
      System.err.println("Give two arguments: the log, and a new folder for the Parquet files.");
      System.exit(2);
    }
    // No master is named here. spark-submit says where to run, so one jar serves everywhere.
    try (SparkSession spark = SparkSession.builder().appName("log-summary").getOrCreate()) {
      Dataset<String> lines = spark.read().textFile(args[0]);
      // Cached, because every action below would otherwise parse the log again.
      Dataset<Row> requests = requests(lines).cache();

      long requestCount = requests.count();
      System.out.println("requests: " + requestCount);
      System.out.println("lines left out: " + (lines.count() - requestCount));
      sizes(requests).show();
      requests.groupBy("status").count().orderBy("status").show(1000);
      topTen(requests, "host").show(false);
      topTen(requests, "endpoint").show(false);
      store(requests, args[1]);
    }
  }

  /** Returns a row for each line that the parser can read. The parser runs on the executors. */
  static Dataset<Row> requests(Dataset<String> lines) {
    JavaRDD<LogLine> parsed =
        lines.javaRDD().flatMap(line -> Parser.parse(line).stream().iterator());
    return lines.sparkSession().createDataFrame(parsed.map(LogSummary::toRow), SCHEMA);
  }

  private static Row toRow(LogLine line) {
    return RowFactory.create(line.host(), line.time(), line.endpoint(), line.status(), line.size());
  }

  static Dataset<Row> sizes(Dataset<Row> requests) {
    return requests.agg(min("size"), avg("size"), max("size"));
  }

  /** Ties go by name, so that every run gives the same ten. */
  static Dataset<Row> topTen(Dataset<Row> requests, String column) {
    return requests.groupBy(column).count().orderBy(desc("count"), col(column)).limit(10);
  }

  /** Spark refuses a folder that exists, so a second run cannot overwrite the first. */
  private static void store(Dataset<Row> requests, String folder) {
    requests.withColumn("date", to_date(col("time"))).write().partitionBy("date").parquet(folder);
  }
}
