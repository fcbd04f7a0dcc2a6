package weblog.parse.internal.fields;

import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.bytes.TextView;

/** Splits a request line into method, path, query and protocol, as far as it has them. */
public final class RequestLine {
  private static final String METHOD_MARKS = "!#$%&'*+-.^_`|~";

  private RequestLine() {}

  /** Fills the parts that the line's format does not log by themselves. */
  public static void split(ParsedLine parsed) {
    if (!parsed.request.isNull()) {
      splitRequest(parsed);
    }
    TextView urlHost = parsed.urlHost;
    if (parsed.vhost.isNull() && urlHost.length() > 0) {
      Addresses.first(urlHost.bytes, urlHost.start, urlHost.end, parsed.vhost);
    }
  }

  /** Splits {@code GET /a?b HTTP/1.1}. The target may hold blanks, and the protocol may lack. */
  private static void splitRequest(ParsedLine parsed) {
    byte[] b = parsed.request.bytes;
    int from = Bytes.skipBlanks(b, parsed.request.start, parsed.request.end);
    int to = Bytes.trimEnd(b, from, parsed.request.end);
    int methodEnd = from;
    while (methodEnd < to && isMethodCharacter(b[methodEnd])) {
      methodEnd++;
    }
    if (methodEnd == from || methodEnd == to || !Bytes.isBlank(b[methodEnd])) {
      return;
    }
    if (Bytes.isDash(b, from, methodEnd)) {
      // Load balancers write "- - -" where there was no request.
      return;
    }
    if (parsed.method.isNull()) {
      parsed.method.set(b, from, methodEnd);
    }
    int target = Bytes.skipBlanks(b, methodEnd, to);
    int lastWord = to;
    while (!Bytes.isBlank(b[lastWord - 1])) {
      lastWord--;
    }
    int targetEnd = to;
    if (isProtocol(b, lastWord, to)) {
      if (parsed.protocol.isNull()) {
        parsed.protocol.set(b, lastWord, to);
      }
      targetEnd = Bytes.trimEnd(b, target, lastWord);
    }
    if (isSquidsError(b, target, targetEnd)) {
      dropPlaceholderMethod(parsed);
    } else if (targetEnd > target) {
      splitTarget(b, target, targetEnd, parsed);
    }
  }

  /** Squid writes {@code NONE error:invalid-request} where it could read no method or target. */
  static boolean isSquidsError(byte[] b, int from, int to) {
    return Bytes.startsWith(b, from, to, "error:");
  }

  static void dropPlaceholderMethod(ParsedLine parsed) {
    if ("NONE".equals(parsed.method.string())) {
      parsed.method.clear();
    }
  }

  /** Splits {@code /a?b}, or {@code https://www.example.com:443/a?b}. */
  static void splitTarget(byte[] b, int from, int to, ParsedLine parsed) {
    int mark = Bytes.find(b, from, to, '?');
    int path = b[from] == '/' ? from : skipSchemeAndHost(b, from, mark, parsed.urlHost);
    if (path > from && path == mark) {
      parsed.path.set("/");
    } else {
      parsed.path.set(b, path, mark);
    }
    if (mark < to) {
      parsed.query.set(b, mark + 1, to);
    }
  }

  /** Returns where the path of a URL starts, or {@code from} if the target is no URL. */
  private static int skipSchemeAndHost(byte[] b, int from, int to, TextView host) {
    int schemeEnd = from;
    while (schemeEnd < to && Bytes.isLetter(b[schemeEnd])) {
      schemeEnd++;
    }
    if (schemeEnd == from || !Bytes.startsWith(b, schemeEnd, to, "://")) {
      return from;
    }
    int start = schemeEnd + "://".length();
    int end = Bytes.find(b, start, to, '/');
    int userEnd = Bytes.find(b, start, end, '@');
    host.set(b, userEnd < end ? userEnd + 1 : start, end);
    return end;
  }

  private static boolean isMethodCharacter(byte c) {
    return Bytes.isLetter(c) || (c > ' ' && (Bytes.isDigit(c) || METHOD_MARKS.indexOf(c) >= 0));
  }

  /** Takes HTTP with any version, and others such as {@code RTSP/1.0} in their strict form. */
  private static boolean isProtocol(byte[] b, int from, int to) {
    if (Bytes.startsWith(b, from, to, "HTTP/") || Bytes.startsWith(b, from, to, "http/")) {
      return true;
    }
    int slash = from;
    while (slash < to && b[slash] >= 'A' && b[slash] <= 'Z') {
      slash++;
    }
    return slash > from
        && to - slash == 4
        && b[slash] == '/'
        && Bytes.isDigit(b[slash + 1])
        && b[slash + 2] == '.'
        && Bytes.isDigit(b[slash + 3]);
  }
}
