package weblog.exercises.internal;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import weblog.parse.LogLine;

/**
 * A request in the replay.
 *
 * @param isLate whether its line comes one piece later than the others of its time
 */
record Arrival(Request request, boolean isLate) {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("dd/MMM/uuuu:HH:mm:ss", Locale.ENGLISH);
  private static final Pattern BREAKS_A_HOST = Pattern.compile("[^\\w.:-]|^$");
  private static final Pattern BREAKS_A_PATH = Pattern.compile("[\\p{Z}\\p{Cc}\\p{Cs}\"\\\\]");

  long second() {
    return request.second();
  }

  /**
   * Writes it in the Common Log Format, so plainly that a short pattern finds the same fields as
   * the library's parser. A character that would end its field becomes "_".
   */
  String line() {
    String host = BREAKS_A_HOST.matcher(request.host()).replaceAll("_");
    String line = lineFrom(host);
    // The parser may take a colon for the start of a port.
    boolean keepsItsHost =
        !host.contains(":") || LogLine.parse(line).map(LogLine::host).equals(Optional.of(host));
    return keepsItsHost ? line : lineFrom(host.replace(':', '_'));
  }

  private String lineFrom(String host) {
    return "%s - - [%s +0000] \"GET %s HTTP/1.1\" %s -"
        .formatted(
            host,
            TIME.format(LocalDateTime.ofEpochSecond(second(), 0, ZoneOffset.UTC)),
            BREAKS_A_PATH.matcher(request.path()).replaceAll("_"),
            request.status() == 0 ? "-" : String.format(Locale.ROOT, "%03d", request.status()));
  }
}
