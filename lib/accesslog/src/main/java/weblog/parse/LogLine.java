package weblog.parse;

import java.io.Serializable;
import java.time.OffsetDateTime;
import java.util.Optional;
import weblog.parse.internal.fields.ParsedLine;
import weblog.parse.internal.formats.LineParser;
import weblog.parse.spi.Endpoint;

/**
 * The nine fields of a request in the common log format, as the classic lab has them. No field is
 * null.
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

  /** Parses a line in any format that needs no header. The result is empty if it is no request. */
  public static Optional<LogLine> parse(String line) {
    LineParser parser = PARSER.get();
    parser.startFile();
    ParsedLine parsed = parser.parsed();
    if (line == null || !parser.parse(line) || parsed.error != null) {
      return Optional.empty();
    }
    return Optional.of(
        new LogLine(
            parsed.host.stringOr("-"),
            parsed.ident.stringOr("-"),
            parsed.user.stringOr("-"),
            parsed.time.local().atOffset(parsed.time.offset()),
            parsed.method.stringOr(""),
            endpointOf(parsed),
            parsed.protocol.stringOr(""),
            Math.max(parsed.status, 0),
            Math.max(parsed.size, 0)));
  }

  private static String endpointOf(ParsedLine parsed) {
    return parsed.request.isNull()
        ? Endpoint.ofParts(parsed.path.string(), parsed.query.string())
        : Endpoint.ofRequest(parsed.request.string());
  }
}
