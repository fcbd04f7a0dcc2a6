package weblog.parse.internal;

/**
 * Scans the common and combined formats, with or without a virtual host in front and more fields
 * behind. The time is the anchor: a client can put blanks and brackets in the user name before it,
 * but not the bare quote that follows it.
 */
final class CommonScanner {
  private static final String ANONYMOUS = " - - [";

  private CommonScanner() {}

  /**
   * Returns whether the line is a request.
   *
   * @param headers whether to read the referrer and what follows it, which never rejects a line
   */
  static boolean scan(byte[] b, int from, int to, boolean headers, ParsedLine parsed) {
    int request = usualHead(b, from, to, parsed);
    if (request < 0) {
      request = anyHead(b, from, to, parsed);
    }
    if (request < 0) {
      return false;
    }
    int end = requestToSize(b, request, to, parsed);
    if (end < 0) {
      return parsed.reject("no status and size after the request");
    }
    if (headers) {
      headers(b, end, to, parsed);
    }
    return true;
  }

  /** Reads the head that nearly all lines have, and returns where the request starts, or -1. */
  private static int usualHead(byte[] b, int from, int to, ParsedLine parsed) {
    int hostEnd = Bytes.findBlank(b, from, to);
    int time = hostEnd + ANONYMOUS.length();
    int timeEnd = time + LoggedTime.COMMON_LENGTH;
    if (b[from] != '"'
        && Bytes.startsWith(b, hostEnd, to, ANONYMOUS)
        && Bytes.startsWith(b, timeEnd, to, "] \"")
        && parsed.time.read(b, time, timeEnd)) {
      Addresses.first(b, from, hostEnd, parsed.host);
      return timeEnd + 3;
    }
    return -1;
  }

  private static int anyHead(byte[] b, int from, int to, ParsedLine parsed) {
    String reason = "no [time] followed by a quoted request";
    int open = -1;
    for (int i = Bytes.findEither(b, from, to, '[', ']');
        i < to;
        i = Bytes.findEither(b, i + 1, to, '[', ']')) {
      if (b[i] == '[') {
        open = i;
        continue;
      }
      int quote = Bytes.skipBlanks(b, i + 1, to);
      if (open > from && quote < to && b[quote] == '"') {
        if (!parsed.time.read(b, open + 1, i)) {
          reason = "no such date or time";
        } else if (client(b, from, Bytes.trimEnd(b, from, open), parsed)) {
          return quote + 1;
        } else {
          reason = "unknown fields before the time";
          break;
        }
      }
    }
    parsed.reject(reason);
    return -1;
  }

  /**
   * Reads {@code [vhost] host ident user}. The user may hold blanks; old logs lack the last two.
   */
  private static boolean client(byte[] b, int from, int to, ParsedLine parsed) {
    if (b[from] == '"') {
      return false;
    }
    int host = from;
    int hostEnd = Addresses.listEnd(b, host, to);
    int ident = Bytes.skipBlanks(b, hostEnd, to);
    int identEnd = Addresses.listEnd(b, ident, to);
    int user = Bytes.skipBlanks(b, identEnd, to);
    int wordEnd = Bytes.findBlank(b, user, to);
    if (wordEnd < to) {
      // Four words or more: a virtual host in front, or blanks in the user.
      int fourth = Bytes.skipBlanks(b, wordEnd, to);
      boolean noIdent = Bytes.isDash(b, ident, identEnd);
      boolean vhost =
          Bytes.isDash(b, user, wordEnd)
              ? !noIdent || Bytes.isDash(b, fourth, to)
              : Addresses.isIp(b, ident, identEnd) && Bytes.findBlank(b, fourth, to) == to;
      if (vhost) {
        Addresses.first(b, host, hostEnd, parsed.vhost);
        host = ident;
        hostEnd = identEnd;
        ident = user;
        identEnd = wordEnd;
        user = fourth;
      } else if (!noIdent && !Addresses.isIp(b, host, hostEnd)) {
        return false;
      }
    }
    Addresses.first(b, host, hostEnd, parsed.host);
    if (user < to) {
      parsed.ident.setLogged(b, ident, identEnd);
      Escapes.SERVER.decode(parsed.ident);
    } else {
      user = ident;
    }
    if (user < to) {
      Field.USER.read(b, user, to, parsed);
      Escapes.SERVER.decode(parsed.user);
    }
    return true;
  }

  /** The request ends at the first quote that a status and a size follow. Returns their end. */
  private static int requestToSize(byte[] b, int from, int to, ParsedLine parsed) {
    int quote = Bytes.findEither(b, from, to, '"', '\\');
    int end = quote < to && b[quote] == '"' ? statusAndSize(b, quote + 1, to, parsed) : -1;
    if (end >= 0) {
      parsed.request.setLogged(b, from, quote);
      return end;
    }
    // The second pass is for servers that escaped nothing, where a request can end in a backslash.
    for (int pass = 0; pass < 2; pass++) {
      for (int i = from; i < to; i = quote + 1) {
        quote = pass == 0 ? Escapes.findQuote(b, i, to) : Bytes.find(b, i, to, '"');
        end = statusAndSize(b, quote + 1, to, parsed);
        if (end >= 0) {
          parsed.request.setLogged(b, from, quote);
          Escapes.SERVER.decode(parsed.request);
          return end;
        }
      }
    }
    return -1;
  }

  private static int statusAndSize(byte[] b, int from, int to, ParsedLine parsed) {
    int status = Bytes.skipBlanks(b, from, to);
    if (status == from || status >= to) {
      return -1;
    }
    int statusEnd = b[status] == '-' ? status + 1 : status + 3;
    int size = Bytes.skipBlanks(b, statusEnd, to);
    if (size == statusEnd || size >= to) {
      return -1;
    }
    int end = b[size] == '-' ? size + 1 : Bytes.skipDigits(b, size, to);
    parsed.status = (int) Bytes.number(b, status, statusEnd);
    parsed.size = b[size] == '-' ? 0 : Bytes.number(b, size, end);
    boolean valid = (parsed.status >= 0 || b[status] == '-') && parsed.size >= 0;
    return valid && (end == to || Bytes.isBlank(b[end])) ? end : -1;
  }

  private static void headers(byte[] b, int from, int to, ParsedLine parsed) {
    int end = quoted(b, from, to, parsed.referrer);
    end = quoted(b, end, to, parsed.userAgent);
    TextView third = parsed.forwardedFor;
    end = quoted(b, end, to, third);
    // nginx's main format ends with it. Other formats have a time or a name of their own there.
    if (!third.isNull() && !Addresses.isIp(third.bytes, third.start, third.end)) {
      boolean number = !Double.isNaN(Durations.decimal(third.bytes, third.start, third.end));
      if (number || end < to) {
        third.clear();
      }
    }
  }

  /** Reads a quoted field, which the end of the line may cut short, and returns its end. */
  private static int quoted(byte[] b, int from, int to, TextView out) {
    int open = Bytes.skipBlanks(b, from, to);
    if (open + 1 >= to || b[open] != '"') {
      return to;
    }
    int close = Bytes.findEither(b, open + 1, to, '"', '\\');
    boolean plain = close == to || (b[close] == '"' && endsWord(b, close, to));
    if (!plain) {
      close = Escapes.findQuote(b, close, to);
      while (close < to && !endsWord(b, close, to)) {
        close = Escapes.findQuote(b, close + 1, to);
      }
    }
    out.setLogged(b, open + 1, close);
    if (!plain) {
      Escapes.SERVER.decode(out);
    }
    return Math.min(close + 1, to);
  }

  private static boolean endsWord(byte[] b, int at, int to) {
    return at + 1 == to || Bytes.isBlank(b[at + 1]);
  }
}
