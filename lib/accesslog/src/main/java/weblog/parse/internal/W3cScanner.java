package weblog.parse.internal;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Scans the W3C extended format of IIS and CloudFront, under the last {@code #Fields} seen. */
final class W3cScanner {
  static final String FIELDS = "#Fields:";

  private static final String DATE = "#Date:";
  private static final FieldNames NAMES =
      new FieldNames()
          .add(Field.HOST, "c-ip", "c-dns")
          .add(Field.USER, "cs-username")
          .add(Field.METHOD, "cs-method")
          .add(Field.PATH, "cs-uri-stem")
          .add(Field.TARGET, "cs-uri")
          .add(Field.QUERY, "cs-uri-query")
          .add(Field.PROTOCOL, "cs-protocol-version", "cs-version")
          .add(Field.STATUS, "sc-status")
          .add(Field.SIZE, "sc-bytes", "bytes")
          .add(Field.REFERRER, "cs(referer)", "cs(referrer)")
          .add(Field.USER_AGENT, "cs(user-agent)")
          .add(Field.HOST_HEADER, "x-host-header", "cs-host", "cs(host)")
          .add(Field.FORWARDED_FOR, "x-forwarded-for", "cs(x-forwarded-for)")
          .add(Field.MILLISECONDS, "time-taken");

  private String[] names;
  private Field[] fields;
  private int dateAt;
  private int timeAt;
  private int lastNeeded;
  private boolean cloudFront;
  private byte[] headerDate = {};

  boolean hasFields() {
    return names != null;
  }

  void forget() {
    names = null;
    headerDate = new byte[0];
  }

  /** Tells whether a line starts with a date and an hour, as the lines of both servers do. */
  static boolean resembles(byte[] b, int from, int to) {
    return to - from > 13
        && Bytes.skipDigits(b, from, to) == from + 4
        && b[from + 4] == '-'
        && Bytes.isBlank(b[from + 10])
        && b[from + 13] == ':';
  }

  void directive(byte[] b, int from, int to) {
    if (Bytes.startsWith(b, from, to, DATE)) {
      headerDate = Arrays.copyOfRange(b, Bytes.skipBlanks(b, from + DATE.length(), to), to);
    } else if (Bytes.startsWith(b, from, to, FIELDS)) {
      names = Bytes.string(b, from + FIELDS.length(), to).strip().split("\\s+");
      List<String> known = Arrays.stream(names).map(n -> n.toLowerCase(Locale.ROOT)).toList();
      Map<String, Field> chosen = NAMES.choose(known);
      fields = known.stream().map(chosen::get).toArray(Field[]::new);
      dateAt = known.indexOf("date");
      timeAt = known.indexOf("time");
      cloudFront = known.contains("x-edge-location");
      List<Field> order = Arrays.asList(fields);
      int size = order.contains(Field.SIZE) ? order.indexOf(Field.SIZE) : names.length - 1;
      lastNeeded = Math.max(Math.max(size, order.indexOf(Field.STATUS)), Math.max(dateAt, timeAt));
    }
  }

  /** Returns whether the line is a request. */
  boolean scan(byte[] b, int from, int to, boolean extras, ParsedLine parsed) {
    boolean tabs = Bytes.find(b, from, to, '\t') < to;
    int index = 0;
    for (int at = from; at < to; index++) {
      if (index == names.length) {
        return parsed.reject("more values than #Fields names");
      }
      int close = b[at] == '"' ? Bytes.find(b, at + 1, to, '"') : to;
      boolean quoted = close < to && (close + 1 == to || Bytes.isBlank(b[close + 1]));
      int end = quoted ? close + 1 : Bytes.find(b, at, to, tabs ? '\t' : ' ');
      int quote = quoted ? 1 : 0;
      if (!value(index, b, at + quote, end - quote, extras, parsed)) {
        return parsed.reject("not a value of " + names[index]);
      }
      at = tabs ? end + 1 : Bytes.skipBlanks(b, end, to);
    }
    if (index <= lastNeeded) {
      return parsed.reject("fewer values than #Fields names");
    }
    boolean dated = dateAt >= 0 || parsed.time.isoDate(headerDate, 0, headerDate.length) >= 0;
    if (dated && !parsed.time.assemble()) {
      return parsed.reject("no such date or time");
    }
    decodeAgent(parsed.userAgent);
    return true;
  }

  private boolean value(int index, byte[] b, int from, int to, boolean extras, ParsedLine parsed) {
    Field field = fields[index];
    if (index == dateAt) {
      return parsed.time.isoDate(b, from, to) == to;
    } else if (index == timeAt) {
      return parsed.time.timeOfDay(b, from, to) == to;
    } else if (field == Field.MILLISECONDS && (cloudFront || Bytes.find(b, from, to, '.') < to)) {
      return Field.SECONDS.read(b, from, to, parsed);
    } else if (field != null) {
      return field.read(b, from, to, parsed);
    } else if (extras && !Bytes.isDash(b, from, to)) {
      parsed.extra.put(names[index], Bytes.string(b, from, to));
    }
    return true;
  }

  /** IIS writes an agent's blanks as plus signs, and CloudFront percent-encodes it. */
  private void decodeAgent(TextView agent) {
    if (agent.isNull()) {
      return;
    }
    String logged = agent.string();
    if (cloudFront) {
      String escaped = logged.replace("%2520", "%20").replaceAll("%(?!\\p{XDigit}{2})", "%25");
      agent.set(URLDecoder.decode(escaped.replace("+", "%2B"), StandardCharsets.UTF_8));
    } else if (!logged.contains(" ")) {
      agent.set(logged.replace('+', ' ').replace("  http", " +http").replace("( http", "(+http"));
    }
  }
}
