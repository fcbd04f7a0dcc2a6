package weblog.parse.internal;

/**
 * Reads what stands before the time in a line of the common format's family.
 *
 * <pre>
 * 192.0.2.1 - jo ann                    host, ident, user
 * www.example.com:443 192.0.2.1 - -     a virtual host in front
 * 192.0.2.1 www.example.com -           lighttpd's virtual host
 * 192.0.2.1 - [203.0.113.9] - jo        old ingress-nginx's forwarded list
 * 192.0.2.1                             old logs, without ident and user
 * </pre>
 */
final class ClientFields {
  private ClientFields() {}

  /** Returns false if the fields are none of these. */
  static boolean read(byte[] b, int from, int to, ParsedLine parsed) {
    if (b[from] == '"') {
      return false;
    }
    int firstEnd = Addresses.listEnd(b, from, to);
    int second = Bytes.skipBlanks(b, firstEnd, to);
    int secondEnd = Addresses.listEnd(b, second, to);
    int third = Bytes.skipBlanks(b, secondEnd, to);
    int thirdEnd = Bytes.findBlank(b, third, to);
    int fourth = Bytes.skipBlanks(b, thirdEnd, to);

    boolean firstIsIp = Addresses.isIp(b, from, firstEnd);
    boolean firstIsClient = firstIsIp && !Addresses.hasPort(b, from, firstEnd);
    boolean secondIsIp = Addresses.isIp(b, second, secondEnd);
    boolean noIdent = Bytes.isDash(b, second, secondEnd);
    // Two fields stand before an ident and a user.
    boolean twoAddresses =
        fourth < to
            && Bytes.isDash(b, third, thirdEnd)
            && (!noIdent || Bytes.isDash(b, fourth, to));

    if (firstIsClient && secondIsIp) {
      // A forwarded address, a proxy's or the server's own: the line does not say which is which.
      parsed.addExtra("addresses", b, from, secondEnd, Escapes.NONE);
      if (third < to && fourth == to) {
        Addresses.first(b, from, firstEnd, parsed.host);
      }
    } else if (firstIsClient && (twoAddresses || (third < to && isDomain(b, second, secondEnd)))) {
      Addresses.first(b, from, firstEnd, parsed.host);
      virtualHost(b, second, secondEnd, parsed);
    } else if (twoAddresses || (secondIsIp && Bytes.findBlank(b, fourth, to) == to)) {
      virtualHost(b, from, firstEnd, parsed);
      Addresses.first(b, second, secondEnd, parsed.host);
    } else if (fourth < to && !noIdent && !firstIsIp) {
      return false;
    } else {
      Addresses.first(b, from, firstEnd, parsed.host);
      boolean forwarded = noIdent && readForwardedAndUser(b, third, to, parsed);
      return forwarded || identAndUser(b, second, to, parsed);
    }
    return identAndUser(b, third, to, parsed);
  }

  /** Reads {@code ident user}, or {@code user} alone. The user may hold blanks. */
  private static boolean identAndUser(byte[] b, int from, int to, ParsedLine parsed) {
    int identEnd = Addresses.listEnd(b, from, to);
    int user = Bytes.skipBlanks(b, identEnd, to);
    if (user == to) {
      user = from;
    } else if (Field.IDENT.read(b, from, identEnd, parsed)) {
      Escapes.SERVER.decode(parsed.ident);
    } else {
      return false;
    }
    if (user < to) {
      Field.USER.read(b, user, to, parsed);
      Escapes.SERVER.decode(parsed.user);
    }
    return true;
  }

  /** Reads {@code [203.0.113.9] - jo}. */
  private static boolean readForwardedAndUser(byte[] b, int from, int to, ParsedLine parsed) {
    int close = Bytes.find(b, from, to, ']');
    if (!Bytes.startsWith(b, from, to, "[") || !Bytes.startsWith(b, close, to, "] - ")) {
      return false;
    }
    parsed.forwardedFor.set(b, from + 1, close);
    if (!Addresses.holdsIp(parsed.forwardedFor)) {
      parsed.forwardedFor.clear();
    }
    return identAndUser(b, close + 2, to, parsed);
  }

  /** A word that is no server's name, such as {@code INFO} or a number, goes to {@code extra}. */
  private static void virtualHost(byte[] b, int from, int to, ParsedLine parsed) {
    if (isServerName(b, from, to) || Addresses.isIp(b, from, to)) {
      Addresses.first(b, from, to, parsed.vhost);
    } else {
      parsed.addExtra("prefix", b, from, to, Escapes.NONE);
    }
  }

  private static boolean isDomain(byte[] b, int from, int to) {
    return isServerName(b, from, to) && Bytes.find(b, from, to, '.') < to;
  }

  /** nginx calls its catch-all server {@code _}. */
  private static boolean isServerName(byte[] b, int from, int to) {
    boolean named = false;
    for (int i = from; i < to; i++) {
      byte c = b[i];
      if (!Bytes.isLetter(c) && !Bytes.isDigit(c) && c >= 0 && ".-_:*".indexOf(c) < 0) {
        return false;
      }
      boolean capitalInDomain = c == '.' && i + 1 < to && Bytes.isLetter(b[i + 1]);
      named |= (c >= 'a' && c <= 'z') || c == '_' || capitalInDomain;
    }
    return named;
  }
}
