package weblog.table.spi;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.struct;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import weblog.parse.LogLine;
import weblog.session.spi.SharedPlace;
import weblog.settings.spi.Settings;

/** The kernel's dataset in the Common Log Format, whatever format its files are in. */
public final class CommonFormat {
  /** A line of the common or combined format, up to the quote that opens its request. */
  private static final Pattern START =
      Pattern.compile(
          "^[^ \"]++ [^ \"]++ [^ \"]++ \\[\\d\\d/\\w{3}/\\d{4}:[\\d:]{8} [+-]\\d{4}\\] \"");

  private static final Pattern STATUS_AND_SIZE = Pattern.compile("\" \\d{3} [\\d-]");
  private static final Pattern NOT_IN_A_HOST = Pattern.compile("[^\\w.:-]");
  private static final Pattern NOT_IN_A_PATH = Pattern.compile("[ \\p{Cc}\\u2028\\u2029]");
  private static final Pattern METHOD = Pattern.compile("\\w+");
  private static final Pattern PROTOCOL = Pattern.compile("HTTP[\\w./]*");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("dd/MMM/yyyy:HH:mm:ss Z", Locale.ENGLISH);

  /** So many lines of each file decide what format the log is in. */
  private static final int SAMPLED_LINES = 200;

  private static CommonFormat current;

  private final LabLog log;
  private final List<String> ownFiles;
  private final boolean rewritten;
  private String copy;

  private CommonFormat(LabLog log) {
    this.log = log;
    ownFiles = log.snapshot().textFiles();
    rewritten = !Settings.readOptions().isEmpty() || !isMostlyCommon(text(ownFiles));
  }

  public static synchronized CommonFormat current() {
    LabLog log = LabLog.current();
    if (current == null || !current.log.equals(log)) {
      current = new CommonFormat(log);
    }
    return current;
  }

  static boolean isMostlyCommon(TextLines text) {
    long[] lead = {0};
    text.firstOfEachFile(
        SAMPLED_LINES, line -> lead[0] += START.matcher(line).lookingAt() ? 1 : -1);
    return lead[0] >= 0;
  }

  private TextLines text(List<String> globs) {
    return new TextLines(globs, log.lines().sparkSession().sparkContext().hadoopConfiguration());
  }

  /** Tells whether the log is in another format, so that {@link #files} names a copy. */
  public boolean isRewritten() {
    return rewritten;
  }

  /** Returns the log's own files, or those of a rewritten copy. */
  public List<String> files() {
    return rewritten ? List.of(copy()) : ownFiles;
  }

  /** Returns one path for {@link #files}. If there is none, it is that of a copy of their lines. */
  public String path() {
    return OnePath.of(files()).orElseGet(this::copy);
  }

  /** Returns the lines of {@link #files}, to be read without Spark. */
  public TextLines text() {
    return text(files());
  }

  private synchronized String copy() {
    if (copy == null) {
      SparkSession spark = log.lines().sparkSession();
      String folder = SharedPlace.newFolder() + "/access-log";
      (rewritten ? lines() : spark.read().textFile(ownFiles.toArray(String[]::new)))
          .write()
          .text(folder);
      copy = folder + "/part-*";
    }
    return copy;
  }

  /** Returns the lines of {@link #files}, without those that were written after the log's load. */
  public Dataset<String> linesOfFiles() {
    return rewritten ? lines() : LabTable.text(log.lines());
  }

  /** Returns lines of which {@link LogLine#parse} makes just the requests of the lab's table. */
  public Dataset<String> lines() {
    return inCommonFormat(log.lines());
  }

  static Dataset<String> inCommonFormat(Dataset<Row> source) {
    return source
        .select(
            col("_metadata.line").as("line"),
            col("_error"),
            struct(LabRules.columns()).as("lab"),
            col("method"),
            col("protocol"),
            expr("unix_seconds(time)").as("instant"),
            expr("timestampdiff(SECOND, TIMESTAMP_NTZ '1970-01-01', local_time)").as("wall_clock"))
        .map((MapFunction<Row, String>) CommonFormat::line, Encoders.STRING());
  }

  /** Returns a path as a request line can hold it: {@code /a b} becomes {@code /a%20b}. */
  public static String endpoint(String path) {
    return percentEncoded(path, NOT_IN_A_PATH);
  }

  /** Parsers find an endpoint between a method and a protocol, so an odd one gets a stand-in. */
  public static String requestLine(String method, String endpoint, String protocol) {
    return String.join(
        " ",
        matchingOr(method, METHOD, "UNKNOWN"),
        endpoint,
        matchingOr(protocol, PROTOCOL, "HTTP"));
  }

  /** A line that already says the right thing stays as it is. */
  private static String line(Row row) {
    String line = row.getAs("line");
    boolean looksCommon = START.matcher(line).lookingAt();
    if (row.getAs("_error") != null) {
      boolean couldPass =
          LogLine.parse(line).isPresent() || (looksCommon && STATUS_AND_SIZE.matcher(line).find());
      return couldPass ? "\"left out\" " + line.replace('"', '\'') : line;
    }
    Row lab = row.getAs("lab");
    if (looksCommon && LogLine.parse(line).filter(parsed -> agrees(parsed, lab)).isPresent()) {
      return line;
    }
    int status = lab.getAs("status");
    String escaped = endpoint(lab.getAs("path")).replace("\\", "\\\\").replace("\"", "\\\"");
    return "%s - - [%s] \"%s\" %s %s"
        .formatted(
            percentEncoded(lab.getAs("host"), NOT_IN_A_HOST),
            time(row.getAs("instant"), row.getAs("wall_clock")),
            requestLine(row.getAs("method"), escaped, row.getAs("protocol")),
            status == 0 ? "-" : status,
            lab.<Long>getAs("content_size"));
  }

  private static boolean agrees(LogLine parsed, Row lab) {
    return parsed.host().equals(lab.getAs("host"))
        && parsed.endpoint().equals(lab.getAs("path"))
        && parsed.status() == lab.<Integer>getAs("status")
        && parsed.size() == lab.<Long>getAs("content_size");
  }

  /** Both count seconds since 1970. The format needs a time, so a request without one gets 0. */
  private static String time(Long instant, Long wallClock) {
    long clock = Objects.requireNonNullElse(wallClock, 0L);
    long offsetMinutes = Math.round((clock - Objects.requireNonNullElse(instant, clock)) / 60.0);
    ZoneOffset offset = ZoneOffset.ofTotalSeconds((int) offsetMinutes * 60);
    return TIME.format(Instant.ofEpochSecond(clock - offset.getTotalSeconds()).atOffset(offset));
  }

  private static String matchingOr(String text, Pattern pattern, String otherwise) {
    return text != null && pattern.matcher(text).matches() ? text : otherwise;
  }

  private static String percentEncoded(String text, Pattern unwanted) {
    HexFormat hex = HexFormat.of().withPrefix("%").withUpperCase();
    Matcher matcher = unwanted.matcher(text);
    return matcher.replaceAll(
        found -> hex.formatHex(found.group().getBytes(StandardCharsets.UTF_8)));
  }
}
