package weblog.lessons;

import static org.apache.spark.sql.functions.col;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import weblog.Lab;
import weblog.Scratch;
import weblog.display.Display;
import weblog.parse.LogLine;
import weblog.table.spi.CommonFormat;

/**
 * The dataset for release 0.3's part 6, whose parser is two short patterns and knows nothing of
 * escapes such as {@code \xc3\xa9}, of old encodings, or of other formats.
 *
 * @deprecated Give {@link Lab#commonLogPath} to {@code sc.textFile}.
 */
@Deprecated
public final class PlainLog {
  /** The two patterns of that release's notebook. They do not follow later ones. */
  private static final Pattern LINE =
      Pattern.compile(
          "^(\\S+) (\\S+) (\\S+) \\[([^\\]]+)\\] \"(.*?)\" (\\d{3}) (\\d{1,18}|-)( |$)");

  private static final Pattern REQUEST = Pattern.compile("(\\w+) +(\\S+) +(HTTP\\S*)");
  private static final Pattern BREAKS_A_LINE = Pattern.compile("[\\p{Cc}\\u2028\\u2029]");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("dd/MMM/uuuu:HH:mm:ss Z", Locale.ENGLISH);

  private PlainLog() {}

  /**
   * Returns paths for {@code textFile}, in which such a parser finds just the requests of {@link
   * Lab#logsDf}. They are the log's own files if those will do. Otherwise they are a temporary
   * copy, and a note says so.
   */
  public static String[] files() {
    Dataset<String> plain = plain(weblog.CommonLog.lines());
    Dataset<String> own = plain.sparkSession().read().textFile(Lab.logFiles());
    if (fingerprint(own).equals(fingerprint(plain))) {
      return Lab.logFiles();
    }
    Display.note(
        "Some lines of this log need more than a short pattern, so this part reads a temporary"
            + " copy, in which the same requests are written plainly.");
    String folder = Scratch.newFolder() + "/access-log";
    plain.write().text(folder);
    return new String[] {folder};
  }

  private static Row fingerprint(Dataset<String> lines) {
    return lines
        .filter(col("value").rlike(LINE.pattern()))
        .selectExpr("count(*)", "sum(crc32(value))")
        .first();
  }

  private static Dataset<String> plain(Dataset<String> lines) {
    return lines.map((MapFunction<String, String>) PlainLog::plainLine, Encoders.STRING());
  }

  private static String plainLine(String line) {
    Optional<LogLine> request = LogLine.parse(line);
    Matcher fields = LINE.matcher(line);
    boolean fits = fields.lookingAt();
    if (request.isEmpty()) {
      return fits ? "\"left out\" " + line : line;
    }
    return fits && agree(fields, request.get()) ? line : written(request.get());
  }

  private static boolean agree(Matcher fields, LogLine request) {
    Matcher parts = REQUEST.matcher(fields.group(5));
    String endpoint = parts.lookingAt() ? parts.group(2) : "";
    long size = fields.group(7).equals("-") ? 0 : Long.parseLong(fields.group(7));
    return fields.group(1).equals(request.host())
        && fields.group(4).equals(TIME.format(request.time()))
        && endpoint.equals(request.endpoint())
        && Integer.parseInt(fields.group(6)) == request.status()
        && size == request.size();
  }

  private static String written(LogLine request) {
    return String.format(
        Locale.ROOT,
        "%s - - [%s] \"%s\" %03d %d",
        request.host(),
        TIME.format(request.time()),
        request.endpoint().isEmpty() ? "-" : requestLine(request),
        request.status(),
        request.size());
  }

  private static String requestLine(LogLine request) {
    String endpoint =
        BREAKS_A_LINE
            .matcher(request.endpoint())
            .replaceAll(found -> URLEncoder.encode(found.group(), StandardCharsets.UTF_8));
    return CommonFormat.requestLine(request.method(), endpoint, request.protocol());
  }
}
