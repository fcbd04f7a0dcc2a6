package weblog.spark;

import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.apache.spark.sql.types.DataTypes.LongType;
import static org.apache.spark.sql.types.DataTypes.StringType;
import static org.apache.spark.sql.types.DataTypes.TimestampNTZType;

import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import weblog.parse.LogLine;
import weblog.parse.LogTime;
import weblog.spark.internal.UserAgents;

/** User-defined functions for log text. They live in the jar, so they run on a cluster too. */
public final class LogFunctions {
  private static final StructType LINE_TYPE =
      new StructType()
          .add("host", StringType)
          .add("ident", StringType)
          .add("user", StringType)
          .add("time", TimestampNTZType)
          .add("method", StringType)
          .add("endpoint", StringType)
          .add("protocol", StringType)
          .add("status", IntegerType)
          .add("size", LongType);
  private static final StructType AGENT_TYPE =
      new StructType()
          .add("browser", StringType)
          .add("system", StringType)
          .add("crawler", StringType);

  private static final String TIME_NAME = "parse_log_time";
  private static final String LINE_NAME = "parse_log_line";
  private static final String AGENT_NAME = "parse_user_agent";
  private static final UserDefinedFunction TIME =
      named(TIME_NAME, LogFunctions::time, TimestampNTZType);
  private static final UserDefinedFunction LINE = named(LINE_NAME, LogFunctions::line, LINE_TYPE);
  private static final UserDefinedFunction AGENT =
      named(AGENT_NAME, LogFunctions::describeUserAgent, AGENT_TYPE);

  private LogFunctions() {}

  /**
   * Reads a time such as {@code 01/Aug/1995:00:00:01 -0400} as the wall-clock time that was logged,
   * a {@code timestamp_ntz}. Other text gives null.
   */
  public static Column parseLogTime(Column text) {
    return TIME.apply(text);
  }

  /**
   * Reads a line as a struct with the fields of {@link LogLine}, its time as in {@link
   * #parseLogTime}. A line that is no request gives null.
   */
  public static Column parseLogLine(Column line) {
    return LINE.apply(line);
  }

  /**
   * Reads a user agent as a struct: {@code browser} and {@code system} for a person's, {@code
   * crawler} for a robot's or a script's. It takes a while, so group by the agent first. Only this
   * function needs more than Spark on the class path: uap-java.
   */
  public static Column parseUserAgent(Column agent) {
    return AGENT.apply(agent);
  }

  /** As {@link #parseUserAgent}, for one agent and without a query. No agent gives null. */
  public static Row describeUserAgent(String agent) {
    return agent == null || agent.isEmpty() ? null : UserAgents.parse(agent);
  }

  /** Gives SQL {@code parse_log_time}, {@code parse_log_line} and {@code parse_user_agent}. */
  public static void register(SparkSession spark) {
    spark.udf().register(TIME_NAME, TIME);
    spark.udf().register(LINE_NAME, LINE);
    spark.udf().register(AGENT_NAME, AGENT);
  }

  private static UserDefinedFunction named(String name, UDF1<String, ?> function, DataType type) {
    return udf(function, type).withName(name);
  }

  private static LocalDateTime time(String text) {
    return LogTime.parse(text).map(OffsetDateTime::toLocalDateTime).orElse(null);
  }

  private static Row line(String text) {
    return LogLine.parse(text)
        .map(
            line ->
                RowFactory.create(
                    line.host(),
                    line.ident(),
                    line.user(),
                    line.time().toLocalDateTime(),
                    line.method(),
                    line.endpoint(),
                    line.protocol(),
                    line.status(),
                    line.size()))
        .orElse(null);
  }
}
