package weblog.parse.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Scans the JSON lines of Caddy, of Traefik, and of nginx where the keys are its variables. */
final class JsonScanner {
  private static final int MAX_DEPTH = 3;
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS).build();

  /** nginx without {@code escape=json} writes {@code \xHH}, which JSON does not have. */
  private static final Pattern HEX_ESCAPE = Pattern.compile("(?<!\\\\)\\\\x(?=\\p{XDigit}{2})");

  private static final FieldNames NAMES =
      NginxFormat.variables()
          .add(Field.HOST, "request.client_ip", "request.remote_ip", "request.remote_addr")
          .add(Field.HOST, "ClientHost", "ClientAddr")
          .add(Field.USER, "user_id", "ClientUsername")
          .add(Field.TIME, "ts", "StartLocal", "StartUTC", "time", "timestamp", "@timestamp")
          .add(Field.METHOD, "request.method", "RequestMethod")
          .add(Field.TARGET, "request.uri", "RequestPath")
          .add(Field.PROTOCOL, "request.proto", "RequestProtocol")
          .add(Field.STATUS, "DownstreamStatus")
          .add(Field.SIZE, "size", "DownstreamContentSize")
          .add(Field.REFERRER, "http_referrer", "request.headers.Referer", "request_Referer")
          .add(Field.USER_AGENT, "request.headers.User-Agent", "request_User-Agent")
          .add(Field.FORWARDED_FOR, "request.headers.X-Forwarded-For", "request_X-Forwarded-For")
          .add(Field.HOST_HEADER, "request.host", "RequestHost", "RequestAddr")
          .add(Field.SECONDS, "duration")
          .add(Field.NANOSECONDS, "Duration");

  private JsonScanner() {}

  /** Returns whether the line is a request. */
  static boolean scan(byte[] b, int from, int to, boolean extras, ParsedLine parsed) {
    String line = Bytes.string(b, from, to);
    String json = line.contains("\\x") ? HEX_ESCAPE.matcher(line).replaceAll("\\\\\\\\x") : line;
    Map<String, String> values = new LinkedHashMap<>();
    boolean cutOff = false;
    try (JsonParser parser = JSON.createParser(json)) {
      parser.nextToken();
      flatten(parser, "", 1, values);
      if (parser.nextToken() != null) {
        return parsed.reject("more than one JSON value on the line");
      }
    } catch (IOException e) {
      cutOff = String.valueOf(e.getMessage()).contains("end-of-input");
      if (!cutOff) {
        return parsed.reject("not valid JSON");
      }
    }
    Map<String, Field> chosen = NAMES.choose(values.keySet());
    for (Map.Entry<String, String> pair : values.entrySet()) {
      Field field = chosen.get(pair.getKey());
      String value = json.length() == line.length() ? pair.getValue() : unescaped(pair.getValue());
      if (field != null && !read(field, value, parsed)) {
        return parsed.reject("not a value of " + pair.getKey());
      } else if (field == null && extras && !value.isEmpty() && !value.equals("-")) {
        parsed.extra.put(pair.getKey(), value);
      }
    }
    if (cutOff && (parsed.size == ParsedLine.ABSENT || !chosen.containsValue(Field.STATUS))) {
      return parsed.reject("JSON that is cut off before its status and size");
    }
    // Caddy repeats a failed request, with all its fields, under another logger.
    boolean repeated = values.getOrDefault("logger", "").startsWith("http.log.error");
    if (repeated || !parsed.time.isSet() || !chosen.containsValue(Field.STATUS)) {
      return parsed.reject("JSON that is no request of Caddy, Traefik or nginx");
    }
    return true;
  }

  private static boolean read(Field field, String value, ParsedLine parsed) {
    if (field == Field.TIME) {
      return field.read(value, parsed) || epoch(value).read(value, parsed);
    }
    if (field == Field.SECONDS && value.endsWith("s")) {
      parsed.durationMs = Durations.go(value);
      return !Double.isNaN(parsed.durationMs);
    }
    return (value.isEmpty() && field != Field.REQUEST) || field.read(value, parsed);
  }

  /** Caddy logs seconds unless it is told otherwise, and the digits tell which it was. */
  private static Field epoch(String value) {
    int digits = value.contains(".") ? value.indexOf('.') : value.length();
    return digits <= 11
        ? Field.EPOCH_SECONDS
        : digits <= 14 ? Field.EPOCH_MILLISECONDS : Field.EPOCH_MICROSECONDS;
  }

  private static String unescaped(String value) {
    TextView text = new TextView();
    text.set(value);
    Escapes.SERVER.decode(text);
    return text.string();
  }

  /** Reads an object. Nested keys are joined by dots, and the values of a list by commas. */
  private static void flatten(JsonParser parser, String prefix, int depth, Map<String, String> out)
      throws IOException {
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = prefix + parser.currentName();
      JsonToken token = parser.nextToken();
      if (token == JsonToken.START_OBJECT && depth < MAX_DEPTH) {
        flatten(parser, key + ".", depth + 1, out);
      } else if (token == JsonToken.START_ARRAY) {
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          scalar(parser, key, out);
        }
      } else {
        scalar(parser, key, out);
      }
    }
  }

  private static void scalar(JsonParser parser, String key, Map<String, String> out)
      throws IOException {
    if (parser.currentToken().isStructStart()) {
      parser.skipChildren();
    } else if (parser.currentToken() != JsonToken.VALUE_NULL) {
      out.merge(key, parser.getText(), (first, next) -> first + ", " + next);
    }
  }
}
