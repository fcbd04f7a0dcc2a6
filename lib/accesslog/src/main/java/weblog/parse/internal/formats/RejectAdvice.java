package weblog.parse.internal.formats;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.fields.Addresses;
import weblog.parse.internal.fields.LoggedTime;

/**
 * Says what a rejected line looks like, and what to do about it. Lines of one format get the same
 * words, so that rejects can be counted by their reason.
 */
final class RejectAdvice {
  private static final int MAX_CHARACTERS = 2000;

  private static final Pattern JSON_ARRAY =
      Pattern.compile("\\s*\\[\\s*(\\{\\s*(\".*)?)?|\\s*\\{.*},");
  private static final Pattern ERROR_LOG =
      Pattern.compile(
          "(\\d{4}/\\d\\d/\\d\\d \\S+|\\[[^\\]]{19,40}\\]) "
              + "\\[(\\w*:)?(debug|info|notice|warn|error|crit|alert|emerg)\\]");
  private static final Pattern CONTAINER_PART = Pattern.compile("std(out|err) P( |$)");
  private static final Pattern NUMERIC_DATE =
      Pattern.compile("\\[\\d\\d([/.-])\\d\\d\\1\\d{4}([: ])\\d\\d:\\d\\d:\\d\\d( [-+]\\d{4})?\\]");
  private static final Pattern NO_SUCH_DAY = Pattern.compile("\\[\\d\\d/\\w{3}/\\d{4}:");

  /** A field is a time with a blank in it, text in brackets or quotes, or runs to a separator. */
  private static final String FIELD =
      "(\\w+=)?(\\d[\\w/-]{9,10}[ :]\\d\\d:\\d\\d:\\d\\d[.\\d]*(?: [-+]\\d{4})?(?=[%1$s]|$)"
          + "|\\[[^\\]]*+\\](?=[%1$s]|$)|\"(?:[^\"\\\\]|\\\\.)*+\"|[^%1$s]+)";

  private static final List<Pattern> FIELD_PATTERNS =
      List.of("\\t", "\\s", "|", ",", ";").stream()
          .map(separator -> Pattern.compile(FIELD.formatted(separator)))
          .toList();
  private static final Pattern JSON_VALUE =
      Pattern.compile("(\"[^\"]*+\"\\s*:\\s*)(\"(?:[^\"\\\\]|\\\\.)*+\"|[^\\s,{}\\[\\]\"]+)");

  private static final Pattern REQUEST = Pattern.compile("[A-Z]+ \\S.* HTTP/\\S+");
  private static final Pattern METHOD = Pattern.compile("GET|HEAD|POST|PUT|DELETE|PATCH|OPTIONS");
  private static final Pattern STATUS = Pattern.compile("[1-5]\\d\\d");
  private static final Pattern SIZE = Pattern.compile("\\d+|-");

  /** The variables of the format that is being guessed. */
  private final Set<String> named = new HashSet<>();

  private String previous = "";
  private int unknown;

  private RejectAdvice() {}

  /** Takes the line without its wrappers and with them. Returns text to add to the reason. */
  static String forLine(String unwrapped, String whole) {
    String line = start(unwrapped);
    String layout = forJsonLayout(unwrapped);
    if (!layout.isEmpty()) {
      return layout;
    }
    if (ERROR_LOG.matcher(line).lookingAt()) {
      return "; it looks like a line of an error log";
    }
    if (CONTAINER_PART.matcher(line).lookingAt()) {
      return "; it is the first part of a container's line, whose last part is missing";
    }
    Matcher date = NUMERIC_DATE.matcher(line);
    if (date.find()) {
      return forNumericDate(date);
    }
    String format = guess(line, true);
    if (format == null && !NO_SUCH_DAY.matcher(line).find()) {
      format = guess(start(whole).strip(), false);
    }
    return format == null
        ? ""
        : "; it looks like a request in a format of its own: start from logFormat '" + format + "'";
  }

  /** For JSON that is not one object a line. */
  static String forJsonLayout(String line) {
    if (JSON_ARRAY.matcher(line).matches()) {
      return "; the file looks like one JSON array: turn it into lines with jq -c '.[]'";
    }
    return line.equals("{")
        ? "; the JSON looks spread over several lines: put each object on one with jq -c ."
        : "";
  }

  private static String start(String line) {
    return line.substring(0, Math.min(line.length(), MAX_CHARACTERS));
  }

  /** For {@code [03/05/2024:10:00:00 -0000]}, which is in March or in May. */
  private static String forNumericDate(Matcher date) {
    String time =
        String.join(date.group(1), "%m", "%d", "%Y")
            + date.group(2)
            + (date.group(3) == null ? "%T" : "%T %z");
    return "; its date can be read in two ways: start from logFormat '%h %l %u [%{"
        + time
        + "}t] \"%r\" %>s %b', and swap %m and %d if the day comes first";
  }

  /** Returns an nginx format that fits the line, or null if the line shows too little. */
  private static String guess(String line, boolean needsTime) {
    List<Pattern> patterns = new ArrayList<>(FIELD_PATTERNS);
    if (line.startsWith("{")) {
      patterns = List.of(JSON_VALUE);
    }
    for (Pattern fields : patterns) {
      RejectAdvice guess = new RejectAdvice();
      String format =
          fields
              .matcher(line)
              .replaceAll(
                  field -> {
                    String label = field.group(1) == null ? "" : field.group(1);
                    return Matcher.quoteReplacement(label + guess.asVariable(field.group(2)));
                  });
      boolean hasTime = guess.named.contains("time_local");
      boolean hasPath = guess.named.contains("request") || guess.named.contains("request_uri");
      if (guess.named.contains("status") && hasPath && (hasTime || !needsTime)) {
        return format.replace("\t", "\\t");
      }
    }
    return null;
  }

  /** Turns {@code "GET / HTTP/1.1"} into {@code "$request"}. */
  private String asVariable(String field) {
    if (field.equals("|")) {
      return field;
    }
    boolean enclosed =
        field.length() > 1
            && ((field.startsWith("\"") && field.endsWith("\""))
                || (field.startsWith("[") && field.endsWith("]")));
    String value = enclosed ? field.substring(1, field.length() - 1) : field;
    String name = variable(value, field.startsWith("\""));
    if (name == null || !named.add(name)) {
      unknown++;
      name = "field" + unknown;
    }
    previous = name;
    return enclosed ? field.charAt(0) + "$" + name + field.charAt(field.length() - 1) : "$" + name;
  }

  private String variable(String value, boolean quoted) {
    byte[] b = Bytes.of(value);
    if (new LoggedTime().read(b, 0, b.length)) {
      return "time_local";
    } else if (REQUEST.matcher(value).matches()) {
      return "request";
    } else if (Addresses.isIp(b, 0, b.length)) {
      return "remote_addr";
    } else if (METHOD.matcher(value).matches()) {
      return "request_method";
    } else if (value.startsWith("/") && !named.contains("request")) {
      return "request_uri";
    } else if (previous.equals("status") && SIZE.matcher(value).matches()) {
      return "body_bytes_sent";
    } else if (STATUS.matcher(value).matches()) {
      return "status";
    } else if (quoted && previous.equals("http_referer")) {
      return "http_user_agent";
    }
    boolean likeReferrer = value.equals("-") || value.startsWith("http");
    return quoted && likeReferrer && previous.equals("body_bytes_sent") ? "http_referer" : null;
  }
}
