package weblog.parse.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.math.BigDecimal;
import java.net.URLEncoder;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes a random request by a line of written-formats.txt, and remembers what it wrote. */
public final class RandomRequest {
  private static final Pattern VALUE = Pattern.compile("<(\\w+)(?::(\\w+))?>");
  private static final List<String> PLAIN =
      List.of("a", "/", ":", "[", "]", "|", ",", "=", "%20", "é", "日", "-", "200", "{", "}");
  private static final List<String> ESCAPED = List.of("\"", "\\", "\" 200 1 \"", "\" \"", "x41");

  /** What a reader must find, under the names of {@link weblog.parse.ParsedFields}. */
  final Map<String, String> sent = new HashMap<>();

  final String text;

  private final Random random;
  private final OffsetDateTime time;
  private final String host;
  private final int status;
  private final int millis;

  RandomRequest(String template, Random random) {
    this.random = random;
    time =
        Instant.ofEpochSecond(random.nextInt(1_000_000_000, 2_000_000_000))
            .atOffset(ZoneOffset.UTC);
    host =
        random.nextBoolean()
            ? "192.0.2." + random.nextInt(256)
            : "2001:db8::" + Integer.toHexString(random.nextInt(1 << 16));
    status = random.nextInt(100, 600);
    millis = random.nextInt(1, 100_000);
    sent.put("time", time.toString());
    text =
        VALUE
            .matcher(template)
            .replaceAll(value -> Matcher.quoteReplacement(write(value.group(1), value.group(2))));
  }

  private String write(String name, String escaping) {
    return switch (name) {
      case "tab" -> "\t";
      case "newline" -> "\n";
      case "clf" -> time("dd/MMM/yyyy:HH:mm:ss Z");
      case "haproxy" -> time("dd/MMM/yyyy:HH:mm:ss.SSS");
      case "iso" -> time("yyyy-MM-dd'T'HH:mm:ss.SSSSSSX");
      case "date" -> time("yyyy-MM-dd");
      case "clock" -> time("HH:mm:ss");
      case "epoch" -> String.valueOf(time.toEpochSecond());
      case "host" -> send("host", host);
      case "bracketed" -> send("host", host).contains(":") ? "[" + host + "]" : host;
      case "vhost" -> send("vhost", "www" + random.nextInt(9) + ".example.com");
      case "method" -> send("method", List.of("GET", "POST", "PROPFIND").get(random.nextInt(3)));
      case "status" -> send("status", String.valueOf(status));
      case "size" -> send("size", String.valueOf(random.nextLong(1L << 40)));
      case "ms" -> duration(String.valueOf(millis));
      case "padded" -> duration(String.format(Locale.ROOT, "%6d", millis));
      case "seconds" -> duration(BigDecimal.valueOf(millis, 3).toPlainString());
      case "path" -> send("path", "/" + text(null));
      case "query" -> send("query", text(null));
      case "target" ->
          escaped(
              send("path", "/" + text(escaping)) + "?" + send("query", text(escaping)), escaping);
      case "agent" -> escaped(send("agent", text(escaping) + " " + text(escaping)), escaping);
      default -> throw new IllegalArgumentException("written-formats.txt has <" + name + ">");
    };
  }

  private String send(String field, String value) {
    sent.put(field, value);
    return value;
  }

  private String duration(String written) {
    sent.put("ms", String.valueOf((double) millis));
    return written;
  }

  private String time(String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.US).format(time);
  }

  /** Has quotes and backslashes only where the server escapes them. */
  private String text(String escaping) {
    boolean quotes = escaping != null && List.of("server", "json", "haproxy").contains(escaping);
    StringBuilder text = new StringBuilder("t");
    for (int i = random.nextInt(6); i > 0; i--) {
      List<String> pieces = quotes && random.nextInt(3) == 0 ? ESCAPED : PLAIN;
      text.append(pieces.get(random.nextInt(pieces.size())));
    }
    // CloudFront's agents are decoded twice where they hold %2520, as its older logs need.
    return "percent".equals(escaping) ? text.toString().replace("%20", "+") : text + "t";
  }

  private static String escaped(String text, String escaping) {
    return switch (String.valueOf(escaping)) {
      case "server" -> text.replace("\\", "\\\\").replace("\"", "\\x22");
      case "haproxy" -> text.replace("\"", "#22").replace("é", "#C3#A9");
      case "json" -> json(text);
      case "plus" -> text.replace(' ', '+');
      case "percent" -> URLEncoder.encode(text, UTF_8).replace("+", "%20");
      default -> text;
    };
  }

  public static String json(String text) {
    return new String(JsonStringEncoder.getInstance().quoteAsString(text)).replace("=", "\\u003d");
  }
}
