package weblog.exercises.internal;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * A request in the replay.
 *
 * @param isLate whether its line comes one piece later than the others of its time
 */
record Arrival(Request request, boolean isLate) {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("dd/MMM/uuuu:HH:mm:ss", Locale.ENGLISH);
  private static final Pattern BREAKS_A_HOST = Pattern.compile("[^\\w.:-]");
  private static final Pattern BREAKS_A_PATH = Pattern.compile("[\\p{Z}\\p{Cc}\"\\\\]");

  long second() {
    return request.second();
  }

  /** Writes it in the Common Log Format. A character that would end its field becomes "_". */
  String line() {
    return "%s - - [%s +0000] \"GET %s HTTP/1.1\" %s -"
        .formatted(
            BREAKS_A_HOST.matcher(request.host()).replaceAll("_"),
            TIME.format(LocalDateTime.ofEpochSecond(second(), 0, ZoneOffset.UTC)),
            BREAKS_A_PATH.matcher(request.path()).replaceAll("_"),
            request.status() == 0 ? "-" : request.status());
  }
}
