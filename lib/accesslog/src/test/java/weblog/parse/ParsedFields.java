package weblog.parse;

import java.util.LinkedHashMap;
import java.util.Map;
import weblog.parse.internal.fields.ParsedLine;
import weblog.parse.internal.formats.LineParser;

/** A parsed line's fields as text, to compare in a test. */
public final class ParsedFields {
  private ParsedFields() {}

  /** Parses lines in turn, and returns the fields of the last that are not null, as text. */
  public static Map<String, String> fields(String logFormat, String... lines) {
    LineParser parser = new LineParser(logFormat);
    for (String line : lines) {
      parser.parse(line);
    }
    return fields(parser.parsed());
  }

  public static Map<String, String> fields(ParsedLine e) {
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put("host", e.host.string());
    fields.put("ident", e.ident.string());
    fields.put("user", e.user.string());
    fields.put("time", e.time.isSet() ? e.time.local().atOffset(e.time.offset()).toString() : null);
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
