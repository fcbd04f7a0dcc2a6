package weblog.parse.internal.formats;

import java.util.List;
import java.util.Set;
import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.bytes.ColourCodes;
import weblog.parse.internal.bytes.Escapes;
import weblog.parse.internal.bytes.TextView;
import weblog.parse.internal.fields.Addresses;
import weblog.parse.internal.fields.ClientFields;
import weblog.parse.internal.fields.Field;
import weblog.parse.internal.fields.LineDetail;
import weblog.parse.internal.fields.LoggedTime;
import weblog.parse.internal.fields.ParsedLine;

/**
 * Scans the common and combined formats, with or without a virtual host in front and more fields
 * behind.
 *
 * <pre>192.0.2.1 - jo [05/Mar/2024:10:00:00 +0000] "GET /a HTTP/1.1" 200 12 "referrer" "agent"
 * </pre>
 *
 * <p>It looks for the time first: a client can put blanks and brackets in the user name before it,
 * but not the bare quote that follows it.
 */
final class CommonScanner {
  private static final String ANONYMOUS = " - - [";
  private static final String TIME_END = "] \"";

  private final ClientFields clientFields = new ClientFields();
  private final Set<LineDetail> details;
  private final boolean trailingFields;
  private final boolean extras;

  /** What ingress-nginx and Traefik add to the combined format. Made on first use. */
  private List<PatternScanner> additions;

  CommonScanner(Set<LineDetail> details) {
    this.details = details;
    extras = details.contains(LineDetail.EXTRA);
    trailingFields = extras || details.contains(LineDetail.TRAILING_FIELDS);
  }

  /**
   * Reads a line that starts as nearly all do, with {@code host - - [time] "}. A host with a colon
   * is left to {@link #scan}, as it may be a prefix such as grep's.
   */
  boolean scanUsual(byte[] b, int from, int to, ParsedLine parsed) {
    int hostEnd = Bytes.findEither(b, from, to, ' ', ':');
    int time = hostEnd + ANONYMOUS.length();
    int timeEnd = time + LoggedTime.COMMON_LENGTH;
    if (b[from] == '"'
        || b[from] == '<'
        || !Bytes.startsWith(b, hostEnd, to, ANONYMOUS)
        || !Bytes.startsWith(b, timeEnd, to, TIME_END)
        || !parsed.time.read(b, time, timeEnd)) {
      return false;
    }
    parsed.host.setLogged(b, from, Bytes.findEither(b, from, hostEnd, ',', '\t'));
    return fromRequestOn(b, timeEnd + TIME_END.length(), to, parsed);
  }

  /** Returns whether the line is a request, and rejects it if not. */
  boolean scan(byte[] b, int from, int to, ParsedLine parsed) {
    int request = upToRequest(b, from, to, parsed);
    return request >= 0 && fromRequestOn(b, request, to, parsed);
  }

  /** Reads the fields up to the time, and returns where the request starts, or -1. */
  private int upToRequest(byte[] b, int from, int to, ParsedLine parsed) {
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
        } else if (clientFields.read(b, from, Bytes.trimEnd(b, from, open), parsed)) {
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

  private boolean fromRequestOn(byte[] b, int from, int to, ParsedLine parsed) {
    int end = requestToSize(b, from, to, parsed);
    if (end < 0) {
      return parsed.reject("no status and size after the request");
    }
    ColourCodes.removeIfLeading(parsed.request);
    if (trailingFields && end < to) {
      afterSize(b, end, to, parsed);
    }
    return true;
  }

  /** The request ends at the first quote that a status and a size follow. Returns their end. */
  private static int requestToSize(byte[] b, int from, int to, ParsedLine parsed) {
    int quote = Bytes.findEither(b, from, to, '"', '\\');
    if (quote < to && b[quote] == '"') {
      int end = statusAndSize(b, quote + 1, to, parsed);
      if (end >= 0) {
        parsed.request.setLogged(b, from, quote);
        return end;
      }
    }
    int end = oddRequestToSize(b, from, to, true, parsed);
    // Where a server escapes nothing, a request can end in a backslash.
    return end >= 0 ? end : oddRequestToSize(b, from, to, false, parsed);
  }

  /** For a request with quotes or backslashes in it, such as {@code "GET /a.gif" HTTP/1.0"}. */
  private static int oddRequestToSize(
      byte[] b, int from, int to, boolean escaped, ParsedLine parsed) {
    int quote = from - 1;
    while (quote < to) {
      quote = escaped ? Escapes.findQuote(b, quote + 1, to) : Bytes.find(b, quote + 1, to, '"');
      int end = statusAndSize(b, quote + 1, to, parsed);
      if (end >= 0) {
        parsed.request.setLogged(b, from, quote);
        Escapes.SERVER.decode(parsed.request);
        return end;
      }
      if (Bytes.startsWith(b, quote, to, "\" \"")) {
        // Another quoted field follows, so this one was not the request.
        break;
      }
    }
    return -1;
  }

  /** Reads {@code 200 12} after a blank, where either can be a dash. Returns its end, or -1. */
  private static int statusAndSize(byte[] b, int from, int to, ParsedLine parsed) {
    int status = Bytes.skipBlanks(b, from, to);
    if (status == from || status >= to) {
      return -1;
    }
    boolean noStatus = b[status] == '-';
    int statusEnd = noStatus ? status + 1 : status + 3;
    int size = Bytes.skipBlanks(b, statusEnd, to);
    if (size == statusEnd && Bytes.startsWith(b, statusEnd, to, ".0 ")) {
      size = Bytes.skipBlanks(b, statusEnd + 2, to);
    }
    if (size == statusEnd || size >= to) {
      return -1;
    }
    boolean noSize = b[size] == '-';
    int end = noSize ? size + 1 : Bytes.skipDigits(b, size, to);
    parsed.status = (int) Bytes.number(b, status, statusEnd);
    parsed.size = noSize ? 0 : Bytes.number(b, size, end);
    boolean valid = (parsed.status >= 0 || noStatus) && parsed.size >= 0;
    return valid && (end == to || Bytes.isBlank(b[end])) ? end : -1;
  }

  /** Reads {@code "referrer" "agent"} and what follows. None of it rejects a line. */
  private void afterSize(byte[] b, int from, int to, ParsedLine parsed) {
    int end = quoted(b, from, to, parsed.referrer);
    end = quoted(b, end, to, parsed.userAgent);
    if (end == to || readAddition(b, Bytes.skipBlanks(b, end, to), to, parsed)) {
      return;
    }
    // nginx's main format has the forwarded list next. Others have a time or a name there.
    end = quoted(b, end, to, parsed.forwardedFor);
    if (!Addresses.holdsIp(parsed.forwardedFor)) {
      parsed.forwardedFor.clear();
    }
    readLabelled(b, end, to, parsed);
  }

  private boolean readAddition(byte[] b, int from, int to, ParsedLine parsed) {
    if (!Bytes.isDigit(b[from])) {
      return false;
    }
    if (additions == null) {
      additions =
          Catalogue.withSyntax(KnownFormat.Syntax.COMMON).stream()
              .filter(format -> !format.patterns.isEmpty())
              .map(format -> new PatternScanner(format, details))
              .toList();
    }
    for (PatternScanner addition : additions) {
      if (addition.scanAddition(b, from, to, parsed)) {
        return true;
      }
    }
    return false;
  }

  /** Reads fields such as {@code rt=0.042 uct="0.001"}, and steps over those without a label. */
  private void readLabelled(byte[] b, int from, int to, ParsedLine parsed) {
    for (int at = Bytes.skipBlanks(b, from, to); at < to; ) {
      int labelEnd = at;
      while (labelEnd < to && (Bytes.isLetter(b[labelEnd]) || b[labelEnd] == '_')) {
        labelEnd++;
      }
      boolean labelled = labelEnd > at && Bytes.startsWith(b, labelEnd, to, "=");
      int value = labelled ? labelEnd + 1 : at;
      boolean quoted = Bytes.startsWith(b, value, to, "\"");
      int start = quoted ? value + 1 : value;
      int end = quoted ? Escapes.findQuote(b, start, to) : Addresses.listEnd(b, start, to);
      if (labelled) {
        boolean requestTime =
            Bytes.startsWith(b, at, to, "rt=") || Bytes.startsWith(b, at, to, "request_time=");
        boolean read = requestTime && Field.SECONDS_IF_FRACTION.read(b, start, end, parsed);
        if (!read && extras) {
          parsed.addExtra(Bytes.string(b, at, labelEnd), b, start, end, Escapes.SERVER);
        }
      }
      at = Bytes.skipBlanks(b, Math.min(to, end + 1), to);
    }
  }

  /**
   * Reads a quoted field, which the end of the line may cut short, and returns its end. Returns
   * {@code from} if no such field stands there.
   */
  private static int quoted(byte[] b, int from, int to, TextView out) {
    int open = Bytes.skipBlanks(b, from, to);
    if (open + 1 >= to || b[open] != '"') {
      return from;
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
