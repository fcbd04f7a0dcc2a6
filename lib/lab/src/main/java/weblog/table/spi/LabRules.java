package weblog.table.spi;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.regexp_extract;

import java.util.Objects;
import org.apache.spark.sql.Column;
import weblog.parse.spi.Endpoint;
import weblog.spark.LogCursor;

/** How the reader's columns become the lab's: once for Spark, and once for plain Java. */
public final class LabRules {
  private static final String NO_HOST = "-";

  private LabRules() {}

  /** Returns the five columns of {@code logsDf}. */
  static Column[] columns() {
    Column classicPath = regexp_extract(col("request"), Endpoint.CLASSIC_REQUEST, 1);
    Column pathAndQuery = concat_ws("?", coalesce(col("path"), lit("")), col("query"));
    return new Column[] {
      coalesce(col("host"), lit(NO_HOST)).as("host"),
      coalesce(classicPath, pathAndQuery).as("path"),
      coalesce(col("status"), lit(0)).as("status"),
      coalesce(col("content_size"), lit(0L)).as("content_size"),
      col("local_time").cast("timestamp").as("time")
    };
  }

  public static String host(LogCursor line) {
    return Objects.requireNonNullElse(line.host(), NO_HOST);
  }

  /** A format that has no request line gives its path and query. */
  public static String path(LogCursor line) {
    String request = line.request();
    return request == null
        ? Endpoint.ofParts(line.path(), line.query())
        : Endpoint.ofRequest(request);
  }

  public static int status(LogCursor line) {
    return Objects.requireNonNullElse(line.status(), 0);
  }

  public static long contentSize(LogCursor line) {
    return Objects.requireNonNullElse(line.contentSize(), 0L);
  }
}
