package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

class LogSummaryTest {
  /** So few lines that you can work out the answers in your head. */
  private static final List<String> LOG =
      List.of(
          "ada - - [01/Aug/2025:10:00:00 -0400] \"GET /a HTTP/1.1\" 200 100",
          "bob - - [01/Aug/2025:10:00:01 -0400] \"GET /b HTTP/1.1\" 200 500",
          "not a request",
          "bob - - [02/Aug/2025:10:00:02 -0400] \"GET /c HTTP/1.1\" 404 -");

  @Test
  void sumsUpTheLinesThatItCanRead() throws IOException {
    try (SparkSession spark = localSession()) {
      Dataset<Row> requests = LogSummary.requests(spark.createDataset(LOG, Encoders.STRING()));

      assertEquals(RowFactory.create(0L, 200.0, 500L), LogSummary.sizes(requests).first());
      assertEquals(
          List.of(RowFactory.create("bob", 2L), RowFactory.create("ada", 1L)),
          LogSummary.topTen(requests, "host").collectAsList());
    }
  }

  /** Runs inside the test's own JVM, and cannot be reached from the network. */
  private static SparkSession localSession() {
    return SparkSession.builder()
        .master("local[2]")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.ui.enabled", false)
        .config("spark.log.level", "WARN")
        .getOrCreate();
  }
}
