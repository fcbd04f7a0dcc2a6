package weblog.parse.internal.fields;

import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.bytes.Escapes;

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
 *
 * <p>One instance is reused for all lines.
 */
public final class ClientFields {
  /** What the first two fields are. */
  private enum Layout {
    /** A forwarded address, a proxy's or the server's own: the line does not say which is which. */
    TWO_ADDRESSES,
    CLIENT_THEN_SERVER,
    SERVER_THEN_CLIENT,
    CLIENT_THEN_IDENT,
    UNKNOWN
  }

  // The line in hand. A field that it lacks starts at the end.
  private byte[] b;
  private int first;
  private int firstEnd;
  private int second;
  private int secondEnd;
  private int third;
  private int thirdEnd;
  private int fourth;
  private int end;

  /** Returns false if the fields are none of these. */
  public boolean read(byte[] line, int from, int to, ParsedLine parsed) {
    findFields(line, from, to);
    return switch (layout()) {
      case TWO_ADDRESSES -> readTwoAddresses(parsed);
      case CLIENT_THEN_SERVER -> readClientAndServer(first, firstEnd, second, secondEnd, parsed);
      case SERVER_THEN_CLIENT -> readClientAndServer(second, secondEnd, first, firstEnd, parsed);
      case CLIENT_THEN_IDENT -> readClient(parsed);
      case UNKNOWN -> false;
    };
  }

  private void findFields(byte[] line, int from, int to) {
    b = line;
    end = to;
    first = from;
    firstEnd = Addresses.listEnd(b, first, to);
    second = Bytes.skipBlanks(b, firstEnd, to);
    secondEnd = Addresses.listEnd(b, second, to);
    third = Bytes.skipBlanks(b, secondEnd, to);
    thirdEnd = Bytes.findBlank(b, third, to);
    fourth = Bytes.skipBlanks(b, thirdEnd, to);
  }

  private Layout layout() {
    if (b[first] == '"') {
      return Layout.UNKNOWN;
    }
    boolean firstIsIp = Addresses.isIp(b, first, firstEnd);
    boolean secondIsIp = Addresses.isIp(b, second, secondEnd);
    // An address with a port, in this place, is the server's.
    if (firstIsIp && !Addresses.hasPort(b, first, firstEnd)) {
      return layoutAfterClient(secondIsIp);
    }
    if (thirdIsIdent() || (secondIsIp && hasAtMostFourFields())) {
      return Layout.SERVER_THEN_CLIENT;
    }
    boolean hasStrayWords = hasFourthField() && !secondIsDash() && !firstIsIp;
    return hasStrayWords ? Layout.UNKNOWN : Layout.CLIENT_THEN_IDENT;
  }

  private Layout layoutAfterClient(boolean secondIsIp) {
    if (secondIsIp) {
      return Layout.TWO_ADDRESSES;
    }
    boolean secondIsServer = thirdIsIdent() || (hasThirdField() && isDomain(b, second, secondEnd));
    return secondIsServer ? Layout.CLIENT_THEN_SERVER : Layout.CLIENT_THEN_IDENT;
  }

  /** So it is in {@code a b - jo} and {@code a - - -}. In {@code a - - jo}, the user is "- jo". */
  private boolean thirdIsIdent() {
    if (!hasFourthField() || !Bytes.isDash(b, third, thirdEnd)) {
      return false;
    }
    return !secondIsDash() || Bytes.isDash(b, fourth, end);
  }

  private boolean secondIsDash() {
    return Bytes.isDash(b, second, secondEnd);
  }

  private boolean hasThirdField() {
    return third < end;
  }

  private boolean hasFourthField() {
    return fourth < end;
  }

  private boolean hasAtMostFourFields() {
    return Bytes.findBlank(b, fourth, end) == end;
  }

  private boolean readTwoAddresses(ParsedLine parsed) {
    parsed.addExtra("addresses", b, first, secondEnd, Escapes.NONE);
    boolean secondStandsForIdent = hasThirdField() && !hasFourthField();
    if (secondStandsForIdent) {
      Addresses.first(b, first, firstEnd, parsed.host);
    }
    return identAndUser(b, third, end, parsed);
  }

  private boolean readClientAndServer(
      int client, int clientEnd, int server, int serverEnd, ParsedLine parsed) {
    Addresses.first(b, client, clientEnd, parsed.host);
    virtualHost(b, server, serverEnd, parsed);
    return identAndUser(b, third, end, parsed);
  }

  private boolean readClient(ParsedLine parsed) {
    Addresses.first(b, first, firstEnd, parsed.host);
    boolean forwarded = secondIsDash() && readForwardedAndUser(b, third, end, parsed);
    return forwarded || identAndUser(b, second, end, parsed);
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
