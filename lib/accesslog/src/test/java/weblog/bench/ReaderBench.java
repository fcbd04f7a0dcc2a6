package weblog.bench;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.regexp_extract;
import static org.apache.spark.sql.functions.try_to_timestamp;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The Spark side of the reader's benchmark, on Spark's default settings. For each line "HOW PATH"
 * on stdin it lists the files, makes every row, and prints a line. "sums PATH" prints a digest of
 * the five columns, and "heap -" the megabytes in use after a collection. "plan-HOW PATH" only
 * lists and plans, and "folders PATH" writes the files for that.
 */
public final class ReaderBench {
  private static final int FOLDERS = 100;
  private static final int FILES_A_FOLDER = 100;

  private ReaderBench() {}

  public static void main(String[] args) throws IOException {
    SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .config("spark.ui.enabled", false)
            .config("spark.sql.session.timeZone", "UTC")
            .getOrCreate();
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String[] words = line.split(" ", 2);
      System.out.println(run(spark, words[0], words[1]));
    }
    spark.stop();
  }

  private static String run(SparkSession spark, String how, String path) {
    if (how.equals("heap")) {
      ManagementFactory.getMemoryMXBean().gc();
      return String.valueOf(
          ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20);
    }
    if (how.equals("folders")) {
      IntStream.range(0, FOLDERS)
          .parallel()
          .forEach(n -> writeFolder(spark, new Path(path, "site" + n)));
      return "done";
    }
    if (how.startsWith("plan-")) {
      Dataset<Row> log = read(spark, how.substring("plan-".length()), path);
      return log.queryExecution().toRdd().getNumPartitions() > 0 ? "done" : "no files";
    }
    if (how.equals("sums")) {
      return read(spark, "five", path)
          .filter("status IS NOT NULL")
          .selectExpr(
              "count(*)",
              "sum(length(host))",
              "sum(unix_seconds(time))",
              "sum(status)",
              "sum(content_size)")
          .first()
          .mkString(" ");
    }
    read(spark, how, path).write().format("noop").mode("overwrite").save();
    return "done";
  }

  private static void writeFolder(SparkSession spark, Path folder) {
    String line = "h - - [05/Mar/2024:10:00:00 +0000] \"GET / HTTP/1.1\" 200 12\n";
    try {
      FileSystem fs = folder.getFileSystem(spark.sparkContext().hadoopConfiguration());
      for (int n = 0; n < FILES_A_FOLDER; n++) {
        Path file = new Path(folder, "access.log." + n);
        try (OutputStream out = fs.create(file, (short) 1)) {
          out.write(line.getBytes(StandardCharsets.UTF_8));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Dataset<Row> read(SparkSession spark, String how, String path) {
    return switch (how) {
      case "text" -> spark.read().text(path);
      case "text-tree" -> spark.read().option("recursiveFileLookup", true).text(path);
      case "json" ->
          spark
              .read()
              .schema(
                  "remote_addr STRING, time_iso8601 TIMESTAMP, request_uri STRING, status INT, body_bytes_sent LONG")
              .json(path);
      case "all" -> spark.read().format("accesslog").load(path);
      case "five" ->
          read(spark, "all", path).select("host", "time", "path", "status", "content_size");
      case "csv" ->
          spark
              .read()
              .option("sep", " ")
              .schema(
                  "a STRING, b STRING, c STRING, d STRING, e STRING, f STRING, g STRING, h STRING, i STRING, j STRING")
              .csv(path);
      case "regex" ->
          spark
              .read()
              .text(path)
              .select(
                  field("^(\\S+)\\s"),
                  try_to_timestamp(
                      field("\\[(\\d\\d/\\w{3}/\\d{4}:\\d\\d:\\d\\d:\\d\\d [+-]\\d{4})\\]"),
                      lit("dd/MMM/yyyy:HH:mm:ss Z")),
                  field("^[^\"]*\"\\w+\\s+(\\S+)\\s+HTTP"),
                  field("\"\\s(\\d{3})\\s[\\d-]").try_cast("int"),
                  field("\"\\s\\d{3}\\s(\\d+)(?:\\s|$)").try_cast("long"));
      default -> throw new IllegalArgumentException("No such way to read: " + how);
    };
  }

  private static Column field(String pattern) {
    return regexp_extract(col("value"), pattern, 1);
  }
}
