package weblog.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import weblog.parse.internal.Entry;
import weblog.parse.internal.LineParser;

/** Lines and files to test with. */
public final class Logs {
  public static final String TIME = "[05/Mar/2024:10:00:00 +0000]";

  private Logs() {}

  /** Returns a common-format line without its end. */
  public static String line(String path) {
    return "192.0.2.1 - - " + TIME + " \"GET " + path + " HTTP/1.1\" 200 12";
  }

  public static Path write(Path file, String... lines) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(file, String.join("\n", lines) + "\n");
  }

  /** Returns a real log from beside the checkout, or skips the test. */
  public static Path real(String name) {
    Path file = Path.of("../../shared/data", name).toAbsolutePath().normalize();
    assumeTrue(Files.exists(file), "needs the real log " + file);
    return file;
  }

  /** Parses lines in turn, and returns the fields of the last that are not null, as text. */
  public static Map<String, String> fields(String logFormat, String... lines) {
    LineParser parser = new LineParser(logFormat);
    for (String line : lines) {
      parser.parse(line);
    }
    return fields(parser.entry());
  }

  public static Map<String, String> fields(Entry e) {
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put("host", e.host.string());
    fields.put("ident", e.ident.string());
    fields.put("user", e.user.string());
    fields.put(
        "time", e.clock.isSet() ? e.clock.local().atOffset(e.clock.offset()).toString() : null);
    fields.put("request", e.request.string());
    fields.put("method", e.method.string());
    fields.put("path", e.path.string());
    fields.put("query", e.query.string());
    fields.put("protocol", e.protocol.string());
    fields.put("status", e.status < 0 ? null : String.valueOf(e.status));
    fields.put("size", e.size < 0 ? null : String.valueOf(e.size));
    fields.put("referrer", e.referrer.string());
    fields.put("agent", e.userAgent.string());
    fields.put("vhost", e.vhost.string());
    fields.put("forwarded", e.forwardedFor.string());
    fields.put("ms", Double.isNaN(e.durationMs) ? null : String.valueOf(e.durationMs));
    fields.put("error", e.error);
    e.extra.forEach((key, value) -> fields.put("extra:" + key, value));
    fields.values().removeIf(value -> value == null);
    return fields;
  }

  /** Reads {@code name=value|name=value}. */
  public static Map<String, String> expected(String pairs) {
    Map<String, String> fields = new LinkedHashMap<>();
    for (String pair : pairs.split("\\|", -1)) {
      fields.put(pair.split("=", 2)[0], pair.split("=", 2)[1]);
    }
    return fields;
  }
}
