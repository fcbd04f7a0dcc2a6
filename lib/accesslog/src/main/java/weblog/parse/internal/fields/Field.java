package weblog.parse.internal.fields;

import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.bytes.Escapes;
import weblog.parse.internal.bytes.TextView;

/** The things that servers log, and how each is read into a {@link ParsedLine}. */
public enum Field {
  HOST("host", FieldExtent.LIST),
  /** A client that always has its port, even as {@code 2001:db8::1:50122}. */
  HOST_AND_PORT("host", FieldExtent.WORD),
  /** Under a name, such as {@code client}, that people give to other things too. */
  HOST_IF_ADDRESS("host", FieldExtent.LIST),
  IDENT("ident", FieldExtent.WORD),
  USER("user", FieldExtent.CLIENT_TEXT),
  REQUEST("request", FieldExtent.CLIENT_TEXT),
  REQUEST_OR_TARGET("request", FieldExtent.CLIENT_TEXT),
  METHOD("method", FieldExtent.WORD),
  /** A path with its query, or a whole URL. */
  TARGET("path", FieldExtent.CLIENT_TEXT),
  PATH("path", FieldExtent.PATH),
  QUERY("query", FieldExtent.CLIENT_TEXT),
  /** A query with its question mark, or nothing. */
  MARKED_QUERY("query", FieldExtent.CLIENT_TEXT),
  QUERY_OR_MARKED("query", FieldExtent.CLIENT_TEXT),
  PROTOCOL("protocol", FieldExtent.WORD),
  /** {@code HTTP/1.1}, under a name that may as well hold {@code https}. */
  PROTOCOL_IF_VERSIONED("protocol", FieldExtent.WORD),
  STATUS("status", FieldExtent.NUMBER),
  SIZE("size", FieldExtent.NUMBER),
  REFERRER("referrer", FieldExtent.CLIENT_TEXT),
  USER_AGENT("user agent", FieldExtent.CLIENT_TEXT),
  VHOST("virtual host", FieldExtent.SERVER_NAME),
  /** Under the name {@code host}, where an address may be the client's or the machine's. */
  VHOST_IF_NAME("virtual host", FieldExtent.SERVER_NAME),
  /** The {@code Host} header, which holds whatever the client sent. */
  HOST_HEADER("virtual host", FieldExtent.CLIENT_TEXT),
  FORWARDED_FOR("forwarded list", FieldExtent.CLIENT_TEXT),
  SECONDS("duration", FieldExtent.DURATION),
  MILLISECONDS("duration", FieldExtent.DURATION),
  MICROSECONDS("duration", FieldExtent.DURATION),
  NANOSECONDS("duration", FieldExtent.DURATION),
  /** {@code 0.042} is seconds. A whole number such as {@code 42} has some other unit. */
  SECONDS_IF_FRACTION("duration", FieldExtent.DURATION),
  /** W3C's: {@code 0.042} is seconds, and {@code 42} is IIS's milliseconds. */
  TIME_TAKEN("duration", FieldExtent.DURATION),
  /** {@code 42ms} or {@code 0.042s}. A bare number is not understood. */
  DURATION_WITH_UNIT("duration", FieldExtent.WORD),
  TIME("time", FieldExtent.TIME),
  /** A time as text, or counted from 1970 in the unit that its number of digits shows. */
  TIME_OR_EPOCH("time", FieldExtent.NUMBER),
  EPOCH_SECONDS("time", FieldExtent.NUMBER),
  EPOCH_MILLISECONDS("time", FieldExtent.NUMBER),
  EPOCH_MICROSECONDS("time", FieldExtent.NUMBER);

  /** Fields with the same column compete for it. Also the field's name in a reject's reason. */
  public final String column;

  public final FieldExtent extent;

  Field(String column, FieldExtent extent) {
    this.column = column;
    this.extent = extent;
  }

  /** A duration that is not understood, such as {@code n/a}, is null and rejects no line. */
  public boolean isDuration() {
    return extent == FieldExtent.DURATION || this == DURATION_WITH_UNIT;
  }

  /** Tells whether only {@link LineDetail#TRAILING_FIELDS} needs this field. */
  public boolean isOptionalDetail() {
    return this == REFERRER || this == USER_AGENT || isDuration();
  }

  public boolean givesPath() {
    return this == TARGET || this == REQUEST_OR_TARGET || this == PATH || this == REQUEST;
  }

  /** Stores a value. Returns false if it cannot be one of this field. */
  public boolean read(byte[] b, int from, int to, ParsedLine parsed) {
    return switch (this) {
      case HOST -> firstAddress(b, from, to, parsed.host);
      case HOST_AND_PORT -> Addresses.withoutPort(b, from, to, parsed.host);
      case HOST_IF_ADDRESS -> Addresses.isIp(b, from, to) && firstAddress(b, from, to, parsed.host);
      case VHOST, HOST_HEADER -> firstAddress(b, from, to, parsed.vhost);
      case VHOST_IF_NAME -> !Addresses.isIp(b, from, to) && firstAddress(b, from, to, parsed.vhost);
      // An address here means that the line has a field in front which the format lacks.
      case IDENT -> !Addresses.isIp(b, from, to) && text(b, from, to, parsed.ident);
      case USER -> user(b, from, to, parsed);
      case REQUEST -> text(b, from, to, parsed.request);
      case REQUEST_OR_TARGET -> requestOrTarget(b, from, to, parsed);
      case METHOD -> text(b, from, to, parsed.method);
      case TARGET -> target(b, from, to, parsed);
      case PATH -> text(b, from, to, parsed.path);
      case QUERY -> Bytes.isAbsent(b, from, to) || exactText(b, from, to, parsed.query);
      case MARKED_QUERY -> Bytes.isAbsent(b, from, to) || markedQuery(b, from, to, parsed);
      case QUERY_OR_MARKED -> markedQuery(b, from, to, parsed) || QUERY.read(b, from, to, parsed);
      case PROTOCOL -> text(b, from, to, parsed.protocol);
      case PROTOCOL_IF_VERSIONED ->
          Bytes.find(b, from, to, '/') < to && text(b, from, to, parsed.protocol);
      case REFERRER -> text(b, from, to, parsed.referrer);
      case USER_AGENT -> text(b, from, to, parsed.userAgent);
      case FORWARDED_FOR -> text(b, from, to, parsed.forwardedFor);
      case STATUS -> status(b, from, to, parsed);
      case SIZE -> size(b, from, to, parsed);
      case SECONDS,
          MILLISECONDS,
          MICROSECONDS,
          NANOSECONDS,
          SECONDS_IF_FRACTION,
          TIME_TAKEN,
          DURATION_WITH_UNIT ->
          duration(b, from, to, parsed);
      case TIME -> parsed.time.read(b, from, to) && !offsetFollows(b, to);
      case TIME_OR_EPOCH -> parsed.time.read(b, from, to) || parsed.time.readAnyEpoch(b, from, to);
      case EPOCH_SECONDS -> parsed.time.readEpoch(b, from, to, 1_000_000);
      case EPOCH_MILLISECONDS -> parsed.time.readEpoch(b, from, to, 1000);
      case EPOCH_MICROSECONDS -> parsed.time.readEpoch(b, from, to, 1);
    };
  }

  private static boolean text(byte[] b, int from, int to, TextView out) {
    out.setLogged(b, from, to);
    return true;
  }

  private static boolean exactText(byte[] b, int from, int to, TextView out) {
    out.set(b, from, to);
    return true;
  }

  private static boolean firstAddress(byte[] b, int from, int to, TextView out) {
    Addresses.first(b, from, to, out);
    return true;
  }

  /** Apache writes an empty name as {@code ""}. */
  private static boolean user(byte[] b, int from, int to, ParsedLine parsed) {
    boolean empty = to - from == 2 && Bytes.startsWith(b, from, to, "\"\"");
    return text(b, from, empty ? from : to, parsed.user);
  }

  private static boolean requestOrTarget(byte[] b, int from, int to, ParsedLine parsed) {
    boolean onlyTarget = from < to && b[from] == '/' && Bytes.findBlank(b, from, to) == to;
    return onlyTarget ? target(b, from, to, parsed) : text(b, from, to, parsed.request);
  }

  private static boolean target(byte[] b, int from, int to, ParsedLine parsed) {
    if (RequestLine.isSquidsError(b, from, to)) {
      RequestLine.dropPlaceholderMethod(parsed);
      parsed.addExtra("target", b, from, to, Escapes.NONE);
    } else if (!Bytes.isAbsent(b, from, to)) {
      RequestLine.splitTarget(b, from, to, parsed);
    }
    return true;
  }

  private static boolean markedQuery(byte[] b, int from, int to, ParsedLine parsed) {
    return from < to && b[from] == '?' && exactText(b, from + 1, to, parsed.query);
  }

  private static boolean status(byte[] b, int from, int to, ParsedLine parsed) {
    int end = Bytes.withoutZeroFraction(b, from, to);
    parsed.status = end - from > 3 ? ParsedLine.ABSENT : (int) Bytes.number(b, from, end);
    return parsed.status >= 0 || Bytes.isAbsent(b, from, to) || isMinusOne(b, from, to);
  }

  /** HAProxy writes {@code +243} for a response that is still being sent: its size is unknown. */
  private static boolean size(byte[] b, int from, int to, ParsedLine parsed) {
    if (Bytes.isAbsent(b, from, to)) {
      parsed.size = 0;
      return true;
    }
    parsed.size = Bytes.number(b, from, Bytes.withoutZeroFraction(b, from, to));
    boolean unfinished = b[from] == '+' && Bytes.number(b, from + 1, to) >= 0;
    return parsed.size >= 0 || unfinished || isMinusOne(b, from, to);
  }

  /** Proxies write it where there was no response. */
  private static boolean isMinusOne(byte[] b, int from, int to) {
    return to - from == 2 && b[from] == '-' && b[from + 1] == '1';
  }

  private boolean duration(byte[] b, int from, int to, ParsedLine parsed) {
    boolean hasUnit = from < to && b[to - 1] == 's';
    parsed.durationMs = hasUnit ? Durations.withUnit(b, from, to) : bareMillis(b, from, to);
    return !Double.isNaN(parsed.durationMs);
  }

  private double bareMillis(byte[] b, int from, int to) {
    boolean whole = Bytes.skipDigits(b, from, to) == to;
    return switch (this) {
      case SECONDS -> Durations.scaled(b, from, to, 3);
      case MILLISECONDS -> Durations.scaled(b, from, to, 0);
      case MICROSECONDS -> Durations.scaled(b, from, to, -3);
      case NANOSECONDS -> Durations.scaled(b, from, to, -6);
      case TIME_TAKEN -> Durations.scaled(b, from, to, whole ? 0 : 3);
      case SECONDS_IF_FRACTION ->
          whole && Bytes.number(b, from, to) != 0 ? Double.NaN : Durations.scaled(b, from, to, 3);
      default -> Double.NaN;
    };
  }

  /** A time must not end at the blank before its offset, which the next field would then take. */
  private static boolean offsetFollows(byte[] b, int at) {
    int end = at + " +0000".length();
    return end <= b.length
        && b[at] == ' '
        && (b[at + 1] == '+' || b[at + 1] == '-')
        && Bytes.skipDigits(b, at + 2, end) == end;
  }
}
