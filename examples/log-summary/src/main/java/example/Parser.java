package example;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a line in the Common Log Format. It knows nothing of Spark, so it is quick to test. */
final class Parser {
  private static final Pattern LINE =
      Pattern.compile(
          "(\\S+) \\S+ \\S+ \\[([^\\]]+)\\] " // host, ident, user, time
              + "\"(.*?)\" " // the request, whatever it is
              + "(\\d{3}) (\\d{1,18}|-)( |$)"); // status, size
  private static final Pattern REQUEST = Pattern.compile("\\w+ +(\\S+) +HTTP");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("dd/MMM/uuuu:HH:mm:ss Z", Locale.ENGLISH)
          .withResolverStyle(ResolverStyle.STRICT); // Refuses 31 February.

  private Parser() {}

  /** Returns nothing for a line that it cannot read, since an exception would end the whole job. */
  static Optional<LogLine> parse(String line) {
    Matcher fields = LINE.matcher(line);
    if (!fields.lookingAt()) {
      return Optional.empty();
    }
    Matcher request = REQUEST.matcher(fields.group(3));
    try {
      return Optional.of(
          new LogLine(
              fields.group(1),
              LocalDateTime.parse(fields.group(2), TIME),
              request.lookingAt() ? request.group(1) : "",
              Integer.parseInt(fields.group(4)),
              fields.group(5).equals("-") ? 0 : Long.parseLong(fields.group(5))));
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
