package weblog.parse.internal.formats;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.bytes.Escapes;
import weblog.parse.internal.fields.AgentEncoding;
import weblog.parse.internal.fields.Field;
import weblog.parse.internal.fields.FieldNames;
import weblog.parse.internal.fields.LineDetail;
import weblog.parse.internal.fields.LoggedTime;
import weblog.parse.internal.fields.ParsedLine;

/**
 * Scans the W3C extended format of IIS and CloudFront, under the last {@code #Fields} seen.
 *
 * <pre>
 * #Fields: date time c-ip cs-method cs-uri-stem sc-status
 * 2024-03-05 10:00:00 192.0.2.1 GET /a 200
 * </pre>
 */
final class W3cScanner {
  static final String FIELDS_NAME = "#Fields";

  static final FieldNames NAMES =
      new FieldNames()
          .add(Field.HOST, "c-ip", "c-dns")
          .add(Field.USER, "cs-username")
          .add(Field.TIME_OR_EPOCH, "timestamp(ms)", "timestamp")
          .add(Field.METHOD, "cs-method")
          .add(Field.PATH, "cs-uri-stem")
          .add(Field.TARGET, "cs-uri")
          .add(Field.QUERY, "cs-uri-query")
          .add(Field.PROTOCOL, "cs-protocol-version", "cs-version")
          .add(Field.STATUS, "sc-status", "c-status")
          .add(Field.SIZE, "sc-bytes", "bytes")
          .add(Field.REFERRER, "cs(referer)", "cs(referrer)", "cs-referer")
          .add(Field.USER_AGENT, "cs(user-agent)", "cs-user-agent")
          .add(Field.HOST_HEADER, "x-host-header", "cs-host", "cs(host)")
          .add(Field.FORWARDED_FOR, "x-forwarded-for", "cs(x-forwarded-for)")
          .add(Field.MILLISECONDS, "timetakenms")
          .add(Field.TIME_TAKEN, "time-taken");

  private static final String FIELDS = FIELDS_NAME + ":";
  private static final String DATE = "#Date:";
  private static final String SOFTWARE = "#Software:";
  private static final Pattern COUNTS_MILLISECONDS = Pattern.compile("microsoft|\\biis\\b|sgos");
  private static final Pattern DIRECTIVE =
      Pattern.compile("#(Fields|Date|Version|Software|Remark|Start-Date|End-Date):");
  private static final Pattern CLOUDFRONT_FIELD =
      Pattern.compile("x-edge-.*|x-host-header|time-to-first-byte|fle-.*|timestamp\\(ms\\)");

  private final boolean agents;
  private final boolean extras;

  // What the directives said.
  private String[] names;
  private Field[] fields;
  private int dateAt;
  private int timeAt;
  private int lastNeeded;
  private boolean localTime;
  private boolean cloudFront;
  private byte[] headerDate = {};
  private String software = "";

  // The line in hand.
  private int[] starts;
  private int[] ends;

  W3cScanner(Set<LineDetail> details) {
    agents = details.contains(LineDetail.TRAILING_FIELDS);
    extras = details.contains(LineDetail.EXTRA);
  }

  boolean hasFields() {
    return names != null;
  }

  void forget() {
    names = null;
    software = "";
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

  static boolean isDirective(byte[] b, int from, int to) {
    return b[from] == '#' && DIRECTIVE.matcher(Bytes.string(b, from, to)).lookingAt();
  }

  void directive(byte[] b, int from, int to) {
    if (Bytes.startsWith(b, from, to, DATE)) {
      headerDate = Arrays.copyOfRange(b, Bytes.skipBlanks(b, from + DATE.length(), to), to);
    } else if (Bytes.startsWith(b, from, to, SOFTWARE)) {
      software = Bytes.string(b, from + SOFTWARE.length(), to).strip().toLowerCase(Locale.ROOT);
    } else if (Bytes.startsWith(b, from, to, FIELDS)) {
      setFields(Bytes.string(b, from + FIELDS.length(), to).strip().split("\\s+"));
    }
  }

  private void setFields(String[] written) {
    names = written;
    starts = new int[names.length];
    ends = new int[names.length];
    List<String> known = Arrays.stream(names).map(n -> n.toLowerCase(Locale.ROOT)).toList();
    localTime = !known.contains("time") && known.contains("time-local");
    dateAt = known.indexOf(localTime ? "date-local" : "date");
    timeAt = known.indexOf(localTime ? "time-local" : "time");
    cloudFront = known.stream().anyMatch(CLOUDFRONT_FIELD.asMatchPredicate());

    Map<String, Field> chosen = NAMES.choose(known);
    if (dateAt >= 0 && timeAt >= 0) {
      chosen.values().remove(Field.TIME_OR_EPOCH);
    }
    chosen.replace("time-taken", timeTaken(known));
    if (!chosen.containsValue(Field.QUERY)) {
      // With no field of its own, the query may stand in the stem.
      chosen.replace("cs-uri-stem", Field.TARGET);
    }
    fields = known.stream().map(chosen::get).toArray(Field[]::new);
    List<Field> order = Arrays.asList(fields);
    lastNeeded = order.contains(Field.SIZE) ? order.indexOf(Field.SIZE) : names.length - 1;
    int timestampAt = order.indexOf(Field.TIME_OR_EPOCH);
    for (int needed : new int[] {order.indexOf(Field.STATUS), dateAt, timeAt, timestampAt}) {
      lastNeeded = Math.max(lastNeeded, needed);
    }
  }

  /** The standard says seconds, but IIS and some others write milliseconds. */
  private Field timeTaken(List<String> known) {
    boolean netScaler = software.contains("netscaler") || known.contains("sc-servicename");
    if (cloudFront || netScaler) {
      return Field.SECONDS;
    }
    boolean likeIis = software.isEmpty() || COUNTS_MILLISECONDS.matcher(software).find();
    return likeIis ? Field.TIME_TAKEN : Field.SECONDS_IF_FRACTION;
  }

  /** Returns whether the line is a request. */
  boolean scan(byte[] b, int from, int to, ParsedLine parsed) {
    boolean tabs = Bytes.find(b, from, to, '\t') < to;
    // IIS quotes nothing, so a quote counts only if the line has too many words without it.
    int count = split(b, from, to, tabs, false);
    if (count != names.length) {
      count = split(b, from, to, tabs, true);
    }
    if (count > names.length) {
      return parsed.reject("more values than #Fields names");
    }
    if (count <= lastNeeded) {
      return parsed.reject("fewer values than #Fields names");
    }
    boolean quotedPath = false;
    for (int i = 0; i < count; i++) {
      boolean quoted = ends[i] - starts[i] > 1 && b[starts[i]] == '"' && b[ends[i] - 1] == '"';
      quotedPath |= quoted && fields[i] == Field.PATH;
      // The quotes around a query are the client's, unless the server quotes paths too.
      if (quoted && (fields[i] != Field.QUERY || quotedPath)) {
        starts[i]++;
        ends[i]--;
      }
      if (i != dateAt && i != timeAt && !readValue(i, b, parsed)) {
        return parsed.reject("not a value of " + names[i] + " in #Fields");
      }
    }
    if (!parsed.time.isSet() && !readTime(b, parsed.time)) {
      return parsed.reject("no such date or time under #Fields");
    }
    if (agents) {
      agentEncoding(tabs).decode(parsed.userAgent);
    }
    return true;
  }

  /** Finds the values of a line, and returns how many there are, up to one too many. */
  private int split(byte[] b, int from, int to, boolean tabs, boolean quotes) {
    int count = 0;
    for (int at = from; at < to; count++) {
      if (count == names.length) {
        return count + 1;
      }
      int end = Bytes.find(b, at, to, tabs ? '\t' : ' ');
      if (quotes && b[at] == '"') {
        int close = Bytes.find(b, at + 1, to, '"');
        if (close < to && (close + 1 == to || Bytes.isBlank(b[close + 1]))) {
          end = close + 1;
        }
      }
      starts[count] = at;
      ends[count] = end;
      at = tabs ? end + 1 : Bytes.skipBlanks(b, end, to);
    }
    return count;
  }

  private boolean readValue(int index, byte[] b, ParsedLine parsed) {
    Field field = fields[index];
    if (field != null && field.read(b, starts[index], ends[index], parsed)) {
      return true;
    }
    if (extras) {
      parsed.addExtra(names[index], b, starts[index], ends[index], Escapes.NONE);
    }
    return field == null || field.isDuration();
  }

  /** Returns false for a time that does not exist. A line without a date or a time has none. */
  private boolean readTime(byte[] b, LoggedTime time) {
    boolean dated =
        dateAt >= 0
            ? time.isoDate(b, starts[dateAt], ends[dateAt]) == ends[dateAt]
            : time.isoDate(headerDate, 0, headerDate.length) >= 0;
    if (dateAt >= 0 && !dated) {
      return false;
    }
    if (timeAt < 0) {
      return true;
    }
    if (!localTime) {
      time.markUtc();
    }
    return time.timeOfDay(b, starts[timeAt], ends[timeAt]) == ends[timeAt]
        && (!dated || time.assemble());
  }

  /** CloudFront parts its values by tabs, whichever fields were chosen. */
  private AgentEncoding agentEncoding(boolean tabs) {
    return cloudFront || tabs ? AgentEncoding.PERCENT : AgentEncoding.PLUS;
  }
}
