package weblog.parse.internal;

/** The things that servers log, and how each is read into an {@link Entry}. */
enum Field {
  HOST("host", Shape.LIST),
  IDENT("ident", Shape.WORD),
  USER("user", Shape.FREE),
  REQUEST("request", Shape.FREE),
  METHOD("method", Shape.WORD),
  /** A path with its query. */
  TARGET("path", Shape.FREE),
  PATH("path", Shape.PATH),
  QUERY("query", Shape.FREE),
  /** A query with its question mark, or nothing. */
  MARKED_QUERY("query", Shape.FREE),
  PROTOCOL("protocol", Shape.WORD),
  STATUS("status", Shape.NUMBER),
  SIZE("size", Shape.NUMBER),
  REFERRER("referrer", Shape.FREE),
  USER_AGENT("user agent", Shape.FREE),
  VHOST("virtual host", Shape.NAME),
  /** The {@code Host} header, which holds whatever the client sent. */
  HOST_HEADER("virtual host", Shape.FREE),
  FORWARDED_FOR("forwarded list", Shape.FREE),
  SECONDS("duration", Shape.NUMBER),
  MILLISECONDS("duration", Shape.NUMBER),
  MICROSECONDS("duration", Shape.NUMBER),
  NANOSECONDS("duration", Shape.NUMBER),
  TIME("time", Shape.FREE),
  EPOCH_SECONDS("time", Shape.NUMBER),
  EPOCH_MILLISECONDS("time", Shape.NUMBER),
  EPOCH_MICROSECONDS("time", Shape.NUMBER);

  /** Fields with the same column compete for it. Also the field's name in a reject's reason. */
  final String column;

  final Shape shape;

  Field(String column, Shape shape) {
    this.column = column;
    this.shape = shape;
  }

  /** Stores a value. Returns false if it cannot be one of this field. */
  boolean read(byte[] b, int from, int to, Entry entry) {
    boolean absent = from == to || Bytes.isDash(b, from, to);
    switch (this) {
      case HOST -> Addresses.first(b, from, to, entry.host);
      case VHOST, HOST_HEADER -> Addresses.first(b, from, to, entry.vhost);
      case IDENT -> {
        entry.ident.setLogged(b, from, to);
        // An address here means that the line has a field in front which the format lacks.
        return !Addresses.isIp(b, from, to);
      }
      case USER -> {
        boolean empty = to - from == 2 && Bytes.startsWith(b, from, to, "\"\"");
        entry.user.setLogged(b, from, empty ? from : to);
      }
      case REQUEST -> entry.request.setLogged(b, from, to);
      case METHOD -> entry.method.setLogged(b, from, to);
      case TARGET -> {
        if (!absent) {
          RequestLine.splitTarget(b, from, to, entry);
        }
      }
      case PATH -> entry.path.setLogged(b, from, to);
      case QUERY -> {
        if (!absent) {
          entry.query.set(b, from, to);
        }
      }
      case MARKED_QUERY -> {
        if (!absent) {
          entry.query.set(b, from + 1, to);
        }
        return absent || b[from] == '?';
      }
      case PROTOCOL -> entry.protocol.setLogged(b, from, to);
      case REFERRER -> entry.referrer.setLogged(b, from, to);
      case USER_AGENT -> entry.userAgent.setLogged(b, from, to);
      case FORWARDED_FOR -> entry.forwardedFor.setLogged(b, from, to);
      case STATUS -> {
        entry.status = to - from > 3 ? Entry.ABSENT : (int) Bytes.number(b, from, to);
        return absent || entry.status >= 0;
      }
      case SIZE -> {
        entry.size = absent ? 0 : Bytes.number(b, from, to);
        return entry.size >= 0;
      }
      case SECONDS, MILLISECONDS, MICROSECONDS, NANOSECONDS -> {
        entry.durationMs = Durations.scaled(b, from, to, powerOfTenInMillis());
        return absent || !Double.isNaN(entry.durationMs);
      }
      case TIME -> {
        return entry.clock.read(b, from, to) && !offsetFollows(b, to);
      }
      case EPOCH_SECONDS -> {
        return entry.clock.readEpoch(b, from, to, 1_000_000);
      }
      case EPOCH_MILLISECONDS -> {
        return entry.clock.readEpoch(b, from, to, 1000);
      }
      case EPOCH_MICROSECONDS -> {
        return entry.clock.readEpoch(b, from, to, 1);
      }
    }
    return true;
  }

  boolean read(String value, Entry entry) {
    byte[] b = Bytes.of(value);
    return read(b, 0, b.length, entry);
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
