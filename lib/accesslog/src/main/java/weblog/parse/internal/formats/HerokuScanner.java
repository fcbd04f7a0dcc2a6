package weblog.parse.internal.formats;

import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.bytes.Escapes;
import weblog.parse.internal.bytes.TextView;
import weblog.parse.internal.fields.Field;
import weblog.parse.internal.fields.FieldNames;
import weblog.parse.internal.fields.LineDetail;
import weblog.parse.internal.fields.ParsedLine;

/**
 * Scans a line of Heroku's router, as {@code heroku logs} shows it or as a drain receives it.
 *
 * <pre>
 * 2024-03-05T10:00:00+00:00 heroku[router]: at=info method=GET path="/" status=200 bytes=12
 * &lt;158&gt;1 2024-03-05T10:00:00+00:00 host heroku router - sock=backend at=error code=H18 ...
 * </pre>
 *
 * <p>Which pairs there are, and which have quotes, depends on the error and on the router's age.
 */
final class HerokuScanner {
  private static final Pattern SENDER =
      Pattern.compile("(?: [^ =]+)?? heroku(?:\\[router\\]:?|/router:| router(?: -){1,2}) ");
  private static final int LONGEST_SENDER = 300;
  private static final String AFTER_FORWARDED = "\" dyno=";

  private final FieldNames names;
  private final boolean extras;
  private final Set<String> keys = new HashSet<>();

  HerokuScanner(KnownFormat format, Set<LineDetail> details) {
    names = format.fields;
    extras = details.contains(LineDetail.EXTRA);
  }

  /** Returns whether the line is a request of the router's. It gives no reason if not. */
  boolean scan(byte[] b, int from, int to, ParsedLine parsed) {
    int time = b[from] == '<' ? Bytes.skipBlanks(b, Bytes.findBlank(b, from, to), to) : from;
    int timeEnd = Bytes.findBlank(b, time, to);
    if (!parsed.time.read(b, time, timeEnd)) {
      return false;
    }
    Matcher sender =
        SENDER.matcher(Bytes.latin1(b, timeEnd, Math.min(to, timeEnd + LONGEST_SENDER)));
    if (!sender.lookingAt() || !readPairs(b, timeEnd + sender.end(), to, parsed)) {
      return false;
    }
    for (TextView text : parsed.textsButRequest) {
      Escapes.SERVER.decode(text);
    }
    parsed.takeHostFromForwardedList();
    // The size follows the status, so with it the status was not cut short.
    return keys.contains("status") && keys.contains("bytes");
  }

  private boolean readPairs(byte[] b, int from, int to, ParsedLine parsed) {
    keys.clear();
    for (int at = Bytes.skipBlanks(b, from, to); at < to; ) {
      int equals = Bytes.findEither(b, at, to, '=', ' ');
      int end = equals;
      if (equals < to && b[equals] == '=') {
        String key = Bytes.string(b, at, equals);
        boolean quoted = Bytes.startsWith(b, equals, to, "=\"");
        int start = quoted ? equals + 2 : equals + 1;
        end = quoted ? closingQuote(key, b, start, to) : Bytes.findBlank(b, start, to);
        if (keys.add(key) && !store(key, b, start, end, parsed)) {
          return false;
        }
      }
      at = Bytes.skipBlanks(b, Math.min(to, end + 1), to);
    }
    return true;
  }

  /** The forwarded list is the one value in which a client can put both quotes and blanks. */
  private static int closingQuote(String key, byte[] b, int from, int to) {
    int last = key.equals("fwd") ? Bytes.latin1(b, from, to).lastIndexOf(AFTER_FORWARDED) : -1;
    if (last >= 0) {
      return from + last;
    }
    int quote = Bytes.find(b, from, to, '"');
    while (quote + 1 < to && !Bytes.isBlank(b[quote + 1])) {
      quote = Bytes.find(b, quote + 1, to, '"');
    }
    return quote;
  }

  /** Returns false for a value that its column cannot have. */
  private boolean store(String key, byte[] b, int from, int to, ParsedLine parsed) {
    Field field = names.field(key);
    boolean isLeftOut = from == to && field != Field.SIZE;
    if (isLeftOut) {
      return true;
    }
    if (field != null && field.read(b, from, to, parsed)) {
      return true;
    }
    if (extras) {
      parsed.addExtra(key.equals("at") ? "level" : key, b, from, to, Escapes.SERVER);
    }
    return field == null || field.isDuration();
  }
}
