package weblog.parse.internal.lines;

import java.util.Set;
import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.bytes.Escapes;
import weblog.parse.internal.bytes.JsonValues;
import weblog.parse.internal.bytes.TextView;

/** Takes a line out of JSON, as in Docker's {@code {"log":"the line\n","stream":"stdout"}}. */
public final class JsonWrapper {
  static final String DOCKER_START = "{\"log\":\"";

  /** Those of Docker and Fluent Bit, of {@code journalctl -o json}, and of Google Cloud. */
  private static final Set<String> KEYS = Set.of("log", "MESSAGE", "textPayload");

  private final JsonValues values = new JsonValues();

  public static boolean isDockers(byte[] b, int from, int to) {
    return Bytes.startsWith(b, from, to, DOCKER_START);
  }

  /** Returns the line inside, or null if there is none. */
  public TextView unwrap(byte[] b, int from, int to) {
    TextView inner = new TextView();
    if (isDockers(b, from, to)) {
      int start = from + DOCKER_START.length();
      int close = Escapes.findQuote(b, start, to);
      if (close == to) {
        return null;
      }
      inner.set(b, start, close);
      Escapes.JSON.decode(inner);
      return withoutLineEnd(inner);
    }
    values.read(b, from, to);
    for (JsonValues.SeenKey key : values.keys()) {
      if (KEYS.contains(key.name)) {
        values.value(key, inner);
        return withoutLineEnd(inner);
      }
    }
    return null;
  }

  private static TextView withoutLineEnd(TextView text) {
    while (text.length() > 0 && isLineEnd(text.bytes[text.end - 1])) {
      text.end--;
    }
    return text;
  }

  private static boolean isLineEnd(byte c) {
    return c == '\n' || c == '\r';
  }
}
