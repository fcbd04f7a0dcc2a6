package weblog.exercises.internal;

import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weblog.table.spi.TextLines;

/** The parser of part 6's notebook, which knows nothing of escapes, encodings or other formats. */
final class Part6Parser {
  private static final Pattern LINE =
      Pattern.compile("(\\S+) \\S+ \\S+ \\[([^\\]]+)\\] \"(.*?)\" (\\d{3}) (\\d{1,18}|-)( |$)");
  private static final Pattern REQUEST = Pattern.compile("\\w+ +(\\S+) +HTTP");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("dd/MMM/uuuu:HH:mm:ss Z", Locale.ENGLISH)
          .withResolverStyle(ResolverStyle.STRICT);

  private Part6Parser() {}

  /** They have no times, as no exercise of the part asks for one. */
  static Requests requestsIn(TextLines text) {
    return new Requests(action -> text.forEach(line -> parse(line).ifPresent(action)));
  }

  private static Optional<Request> parse(String line) {
    Matcher fields = LINE.matcher(line);
    if (!fields.lookingAt() || !isTime(fields.group(2))) {
      return Optional.empty();
    }
    Matcher request = REQUEST.matcher(fields.group(3));
    String endpoint = request.lookingAt() ? request.group(1) : "";
    int status = Integer.parseInt(fields.group(4));
    return Optional.of(new Request(fields.group(1), endpoint, status, Request.NO_TIME));
  }

  private static boolean isTime(String text) {
    try {
      return TIME.parse(text) != null;
    } catch (DateTimeParseException e) {
      return false;
    }
  }
}
