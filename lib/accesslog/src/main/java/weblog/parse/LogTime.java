package weblog.parse;

import java.nio.charset.StandardCharsets;
import java.time.OffsetDateTime;
import java.util.Optional;
import weblog.parse.internal.fields.LoggedTime;

/** Parses the times that web servers log, the same in every time zone and locale. */
public final class LogTime {
  private LogTime() {}

  /**
   * Parses a time such as {@code 01/Aug/1995:00:00:01 -0400}, with or without brackets, or one in
   * ISO 8601. The result is empty for any other text, and for a day that does not exist.
   */
  public static Optional<OffsetDateTime> parse(String text) {
    if (text == null) {
      return Optional.empty();
    }
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    LoggedTime time = new LoggedTime();
    return time.read(bytes, 0, bytes.length)
        ? Optional.of(time.local().atOffset(time.offset()))
        : Optional.empty();
  }
}
