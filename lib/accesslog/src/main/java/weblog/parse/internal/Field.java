package weblog.parse.internal;

/** The things that servers log, and how each is read into an {@link ParsedLine}. */
enum Field {
  HOST("host", FieldExtent.LIST),
  IDENT("ident", FieldExtent.WORD),
  USER("user", FieldExtent.FREE),
  REQUEST("request", FieldExtent.FREE),
  METHOD("method", FieldExtent.WORD),
  /** A path with its query. */
  TARGET("path", FieldExtent.FREE),
  PATH("path", FieldExtent.PATH),
  QUERY("query", FieldExtent.FREE),
  /** A query with its question mark, or nothing. */
  MARKED_QUERY("query", FieldExtent.FREE),
  PROTOCOL("protocol", FieldExtent.WORD),
  STATUS("status", FieldExtent.NUMBER),
  SIZE("size", FieldExtent.NUMBER),
  REFERRER("referrer", FieldExtent.FREE),
  USER_AGENT("user agent", FieldExtent.FREE),
  VHOST("virtual host", FieldExtent.NAME),
  /** The {@code Host} header, which holds whatever the client sent. */
  HOST_HEADER("virtual host", FieldExtent.FREE),
  FORWARDED_FOR("forwarded list", FieldExtent.FREE),
  SECONDS("duration", FieldExtent.NUMBER),
  MILLISECONDS("duration", FieldExtent.NUMBER),
  MICROSECONDS("duration", FieldExtent.NUMBER),
  NANOSECONDS("duration", FieldExtent.NUMBER),
  TIME("time", FieldExtent.FREE),
  EPOCH_SECONDS("time", FieldExtent.NUMBER),
  EPOCH_MILLISECONDS("time", FieldExtent.NUMBER),
  EPOCH_MICROSECONDS("time", FieldExtent.NUMBER);

  /** Fields with the same column compete for it. Also the field's name in a reject's reason. */
  final String column;

  final FieldExtent shape;

  Field(String column, FieldExtent shape) {
    this.column = column;
    this.shape = shape;
  }

  /** Stores a value. Returns false if it cannot be one of this field. */
  boolean read(byte[] b, int from, int to, ParsedLine parsed) {
    boolean absent = from == to || Bytes.isDash(b, from, to);
    switch (this) {
      case HOST -> Addresses.first(b, from, to, parsed.host);
      case VHOST, HOST_HEADER -> Addresses.first(b, from, to, parsed.vhost);
      case IDENT -> {
        parsed.ident.setLogged(b, from, to);
        // An address here means that the line has a field in front which the format lacks.
        return !Addresses.isIp(b, from, to);
      }
      case USER -> {
        boolean empty = to - from == 2 && Bytes.startsWith(b, from, to, "\"\"");
        parsed.user.setLogged(b, from, empty ? from : to);
      }
      case REQUEST -> parsed.request.setLogged(b, from, to);
      case METHOD -> parsed.method.setLogged(b, from, to);
      case TARGET -> {
        if (!absent) {
          RequestLine.splitTarget(b, from, to, parsed);
        }
      }
      case PATH -> parsed.path.setLogged(b, from, to);
      case QUERY -> {
        if (!absent) {
          parsed.query.set(b, from, to);
        }
      }
      case MARKED_QUERY -> {
        if (!absent) {
          parsed.query.set(b, from + 1, to);
        }
        return absent || b[from] == '?';
      }
      case PROTOCOL -> parsed.protocol.setLogged(b, from, to);
      case REFERRER -> parsed.referrer.setLogged(b, from, to);
      case USER_AGENT -> parsed.userAgent.setLogged(b, from, to);
      case FORWARDED_FOR -> parsed.forwardedFor.setLogged(b, from, to);
      case STATUS -> {
        parsed.status = to - from > 3 ? ParsedLine.ABSENT : (int) Bytes.number(b, from, to);
        return absent || parsed.status >= 0;
      }
      case SIZE -> {
        parsed.size = absent ? 0 : Bytes.number(b, from, to);
        return parsed.size >= 0;
      }
      case SECONDS, MILLISECONDS, MICROSECONDS, NANOSECONDS -> {
        parsed.durationMs = Durations.scaled(b, from, to, powerOfTenInMillis());
        return absent || !Double.isNaN(parsed.durationMs);
      }
      case TIME -> {
        return parsed.time.read(b, from, to) && !offsetFollows(b, to);
      }
      case EPOCH_SECONDS -> {
        return parsed.time.readEpoch(b, from, to, 1_000_000);
      }
      case EPOCH_MILLISECONDS -> {
        return parsed.time.readEpoch(b, from, to, 1000);
      }
      case EPOCH_MICROSECONDS -> {
        return parsed.time.readEpoch(b, from, to, 1);
      }
    }
    return true;
  }

  boolean read(String value, ParsedLine parsed) {
    byte[] b = Bytes.of(value);
    return read(b, 0, b.length, parsed);
  }

  /** A time must not end at the blank before its offset, which the next field would then take. */
  private static boolean offsetFollows(byte[] b, int at) {
    int end = at + " +0000".length();
    return end <= b.length
        && b[at] == ' '
        && (b[at + 1] == '+' || b[at + 1] == '-')
        && Bytes.skipDigits(b, at + 2, end) == end;
  }

  private int powerOfTenInMillis() {
    return switch (this) {
      case SECONDS -> 3;
      case MICROSECONDS -> -3;
      case NANOSECONDS -> -6;
      default -> 0;
    };
  }
}
