package weblog.parse.internal.lines;

import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.fields.Addresses;
import weblog.parse.internal.fields.LoggedTime;

/**
 * What containers, syslog and grep write in front of a line. A line can have several, one after
 * another: Heroku's {@code 2024-03-05T10:00:00+00:00 app[web.1]:} is a {@link #TIMESTAMP} and a
 * {@link #SYSLOG_TAG}.
 */
public enum LinePrefix {
  /** Kubernetes' files under /var/log/pods. */
  CRI("2024-03-05T10:00:00.123456789Z stdout F "),
  /** {@code docker logs -t}, rsyslog and {@code journalctl -o short-iso}. */
  TIMESTAMP("2024-03-05T10:00:00.123456789Z "),
  /** The length of the message, which syslog over TCP and Heroku's drains send first. */
  SYSLOG_LENGTH("258 <134>"),
  /** RFC 5424, with its version, time, host, program, process, message id and data. */
  SYSLOG_HEADER("<134>1 2024-03-05T10:00:00Z web1 nginx 731 - - "),
  SYSLOG_PRIORITY("<134>"),
  SYSLOG_TIME("Mar  5 10:00:00 "),
  /** {@code docker compose logs}. */
  COMPOSE("web-1  | "),
  /** {@code kubectl logs --prefix}. */
  KUBECTL("[pod/web-7d4b9c/nginx] "),
  /** With or without the line's number. */
  GREP("access.log.1:"),
  /** The program, with or without its host and process. */
  SYSLOG_TAG("web1 nginx[731]: ");

  private static final LinePrefix[] ALL = values();
  private static final int NONE = -1;

  public final String example;

  LinePrefix(String example) {
    this.example = example;
  }

  /** Returns the end of the line's first prefix, or -1 if it has none. */
  public static int end(byte[] b, int from, int to) {
    int wordEnd = Bytes.findBlank(b, from, to);
    for (LinePrefix prefix : ALL) {
      int end = prefix.end(b, from, wordEnd, to);
      if (end != NONE) {
        return end;
      }
    }
    return NONE;
  }

  private int end(byte[] b, int from, int wordEnd, int to) {
    return switch (this) {
      case CRI -> criEnd(b, from, wordEnd, to);
      case TIMESTAMP -> isTimestamp(b, from, wordEnd) ? wordEnd : NONE;
      case SYSLOG_LENGTH -> lengthEnd(b, from, wordEnd, to);
      case SYSLOG_HEADER -> syslogHeaderEnd(b, from, wordEnd, to);
      case SYSLOG_PRIORITY -> priorityEnd(b, from, wordEnd);
      case SYSLOG_TIME -> syslogTimeEnd(b, from, wordEnd, to);
      case COMPOSE -> composeEnd(b, wordEnd, to);
      case KUBECTL -> isPodName(b, from, wordEnd) ? wordEnd : NONE;
      case SYSLOG_TAG -> tagEnd(b, from, wordEnd, to);
      case GREP -> fileNameEnd(b, from, wordEnd);
    };
  }

  /** Tells whether a word starts as {@code 2024-03-05T10:00:00} does. */
  static boolean isTimestamp(byte[] b, int from, int to) {
    return to - from >= 19
        && b[from + 4] == '-'
        && b[from + 10] == 'T'
        && b[from + 13] == ':'
        && Bytes.skipDigits(b, from, to) == from + 4;
  }

  /** Only a whole line, F, has this prefix: {@link ContainerLines} joins the parts, P. */
  private static int criEnd(byte[] b, int from, int wordEnd, int to) {
    int end = wordEnd + " stdout F".length();
    boolean cri =
        isTimestamp(b, from, wordEnd)
            && (Bytes.startsWith(b, wordEnd, to, " stdout F")
                || Bytes.startsWith(b, wordEnd, to, " stderr F"));
    return cri && (end == to || b[end] == ' ') ? end : NONE;
  }

  private static int priorityEnd(byte[] b, int from, int to) {
    if (b[from] != '<') {
      return NONE;
    }
    int close = Bytes.skipDigits(b, from + 1, to);
    return close > from + 1 && close < to && b[close] == '>' ? close + 1 : NONE;
  }

  private static int lengthEnd(byte[] b, int from, int wordEnd, int to) {
    boolean isNumber = Bytes.skipDigits(b, from, to) == wordEnd && wordEnd + 1 < to;
    return isNumber && priorityEnd(b, wordEnd + 1, to) != NONE ? wordEnd : NONE;
  }

  private static int syslogHeaderEnd(byte[] b, int from, int wordEnd, int to) {
    int version = priorityEnd(b, from, wordEnd);
    if (version == NONE || version + 1 != wordEnd || b[version] != '1') {
      return NONE;
    }
    int at = wordEnd;
    for (int word = 0; word < 5; word++) {
      at = Bytes.findBlank(b, Bytes.skipBlanks(b, at, to), to);
    }
    at = Bytes.skipBlanks(b, at, to);
    if (Bytes.startsWith(b, at, to, "- ")) {
      return at + 1;
    }
    // Structured data, such as [origin ip="192.0.2.1"][meta id="7"].
    while (at < to && b[at] == '[') {
      at = Math.min(to, Bytes.find(b, at, to, ']') + 1);
    }
    return at;
  }

  private static int syslogTimeEnd(byte[] b, int from, int wordEnd, int to) {
    if (wordEnd - from != 3 || LoggedTime.monthNumber(b, from) == 0) {
      return NONE;
    }
    int day = Bytes.skipBlanks(b, wordEnd, to);
    int dayEnd = Bytes.skipDigits(b, day, to);
    int time = Bytes.skipBlanks(b, dayEnd, to);
    int timeEnd = Bytes.findBlank(b, time, to);
    boolean isTime = timeEnd - time >= 8 && b[time + 2] == ':' && b[time + 5] == ':';
    return dayEnd > day && isTime ? timeEnd : NONE;
  }

  private static int composeEnd(byte[] b, int wordEnd, int to) {
    int bar = Bytes.skipBlanks(b, wordEnd, to);
    return Bytes.startsWith(b, bar, to, "| ") ? bar + 1 : NONE;
  }

  private static boolean isPodName(byte[] b, int from, int to) {
    return Bytes.startsWith(b, from, to, "[pod/") && b[to - 1] == ']';
  }

  private static int tagEnd(byte[] b, int from, int wordEnd, int to) {
    if (isTag(b, from, wordEnd)) {
      return wordEnd;
    }
    int second = Bytes.skipBlanks(b, wordEnd, to);
    int secondEnd = Bytes.findBlank(b, second, to);
    boolean firstIsHost = Bytes.findEither(b, from, wordEnd, '"', '{') == wordEnd;
    return isTag(b, second, secondEnd) && firstIsHost ? secondEnd : NONE;
  }

  /** {@code nginx:} is a tag. {@code unix:} and {@code fe80::} are clients. */
  private static boolean isTag(byte[] b, int from, int to) {
    return to - from > 1
        && b[to - 1] == ':'
        && Bytes.findEither(b, from, to, ':', '"') == to - 1
        && !Bytes.startsWith(b, from, to, "unix:");
  }

  /** {@code access.log:192.0.2.1} has a file's name. {@code example.com:443} has none. */
  private static int fileNameEnd(byte[] b, int from, int wordEnd) {
    int colon = Bytes.find(b, from, wordEnd, ':');
    boolean driveLetter = colon == from + 1 && Bytes.startsWith(b, colon, wordEnd, ":\\");
    if (driveLetter) {
      colon = Bytes.find(b, colon + 1, wordEnd, ':');
    }
    if (colon == from || colon + 1 >= wordEnd || b[from] == '[' || b[from] == '"') {
      return NONE;
    }
    int digitsEnd = Bytes.skipDigits(b, colon + 1, wordEnd);
    int digits = digitsEnd - (colon + 1);
    boolean port = digits > 0 && digits <= 5 && (digitsEnd == wordEnd || b[digitsEnd] == ',');
    boolean address =
        Addresses.isIp(b, from, Bytes.find(b, from, wordEnd, ','))
            || Bytes.find(b, from, colon, ',') < colon
            || Bytes.startsWith(b, from, wordEnd, "unix:")
            || Bytes.startsWith(b, colon, wordEnd, "://");
    if (port || address) {
      return NONE;
    }
    return isLineNumber(b, colon + 1, digitsEnd, wordEnd) ? digitsEnd + 1 : colon + 1;
  }

  /** The 12 of {@code 12:192.0.2.1} is one. The 2001 of {@code 2001:db8::1} is none. */
  private static boolean isLineNumber(byte[] b, int from, int digitsEnd, int wordEnd) {
    if (digitsEnd == from || !Bytes.startsWith(b, digitsEnd, wordEnd, ":") || b[from] == '0') {
      return false;
    }
    boolean startsAsPublicIpv6 = digitsEnd - from == 4 && b[from] == '2';
    return !startsAsPublicIpv6 || !Addresses.isIp(b, from, wordEnd);
  }
}
