package weblog.parse;

import java.io.Serializable;
import java.time.OffsetDateTime;
import java.util.Optional;
import weblog.parse.internal.Entry;
import weblog.parse.internal.LabFields;
import weblog.parse.internal.LineParser;

/**
 * The nine fields of a request in the common log format, by the lab's rules. No field is null.
 *
 * @param host the client, or {@code -}
 * @param ident the client's identity, nearly always {@code -}
 * @param user the user who logged in, or {@code -}
 * @param time the time and offset as logged
 * @param method such as {@code GET}, or empty
 * @param endpoint the target with its query; empty unless the request is a word, one token and
 *     {@code HTTP...}
 * @param protocol such as {@code HTTP/1.0}, or empty
 * @param status the status code, or 0 where none was logged
 * @param size the bytes of the response, with 0 for {@code -}
 */
public record LogLine(
    String host,
    String ident,
    String user,
    OffsetDateTime time,
    String method,
    String endpoint,
    String protocol,
    int status,
    long size)
    implements Serializable {

  private static final ThreadLocal<LineParser> PARSER =
      ThreadLocal.withInitial(() -> new LineParser(null));

  /** Parses a line of a common, combined or JSON log. The result is empty if it is no request. */
  public static Optional<LogLine> parse(String line) {
    LineParser parser = PARSER.get();
    parser.startFile();
    Entry entry = parser.entry();
    if (line == null || !parser.parse(line) || entry.error != null) {
      return Optional.empty();
    }
    return Optional.of(
        new LogLine(
            LabFields.host(entry),
            LabFields.or(entry.ident, "-"),
            LabFields.or(entry.user, "-"),
            entry.clock.local().atOffset(entry.clock.offset()),
            LabFields.or(entry.method, ""),
            LabFields.path(entry),
            LabFields.or(entry.protocol, ""),
            LabFields.status(entry),
            LabFields.size(entry)));
  }
}
