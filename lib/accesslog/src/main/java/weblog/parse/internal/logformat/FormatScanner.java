package weblog.parse.internal.logformat;

import java.util.List;
import java.util.Set;
import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.bytes.Escapes;
import weblog.parse.internal.bytes.TextView;
import weblog.parse.internal.fields.Durations;
import weblog.parse.internal.fields.FieldExtent;
import weblog.parse.internal.fields.LoggedTime;
import weblog.parse.internal.fields.ParsedLine;

/**
 * Scans lines of one format, field by field. With {@code %h %u [%t] "%r" %>s} it reads
 *
 * <pre>192.0.2.1 jo [x] ann [05/Mar/2024:10:00:00 +0000] "GET /a" b" 200</pre>
 *
 * <p>A field ends at its delimiter. Only what a client sent, here the user and the request, may run
 * past one, and only if the rest of the line does not fit otherwise.
 */
public final class FormatScanner {
  /**
   * What differs between servers, and between uses.
   *
   * @param emptyIsNull whether an empty value stands for none, as in nginx
   * @param requestIsNeeded whether a line that is cut off before its request is a reject
   * @param extras whether to keep the fields that fill no column
   */
  public record Rules(
      Escapes escapes, boolean emptyIsNull, boolean requestIsNeeded, boolean extras) {}

  /** Bounds the ends tried for one line, so that no line takes long. */
  private static final int MAX_TRIES = 20_000;

  private final String head;
  private final FormatField[] fields;
  private final boolean timeInParts;
  private final boolean startsWithAddress;
  private final Rules rules;

  /** A line may end anywhere after this field. */
  private final int lastNeeded;

  // The line in hand.
  private final int[] starts;
  private final int[] ends;
  private int fieldsFound;
  private int formatEnd;
  private int tries;
  private int furthest;

  FormatScanner(
      String head,
      List<FormatField> fields,
      boolean timeInParts,
      boolean startsWithAddress,
      Rules rules) {
    this.head = head;
    this.fields = fields.toArray(FormatField[]::new);
    this.timeInParts = timeInParts;
    this.startsWithAddress = startsWithAddress;
    this.rules = rules;
    starts = new int[fields.size()];
    ends = new int[fields.size()];
    Set<String> needed =
        rules.requestIsNeeded
            ? Set.of("time", "status", "size", "request", "path")
            : Set.of("time", "status", "size");
    lastNeeded = lastIndex(Set.of("size")) < 0 ? fields.size() : lastIndex(needed);
  }

  private int lastIndex(Set<String> names) {
    int index = fields.length - 1;
    while (index >= 0 && !names.contains(fields[index].name())) {
      index--;
    }
    return index;
  }

  public boolean startsWith(String text) {
    return head.startsWith(text);
  }

  /** Tells whether the format's first field is the client or the virtual host. */
  public boolean startsWithAddress() {
    return startsWithAddress;
  }

  /** Returns whether the line is a request, and rejects it if not. */
  public boolean scan(byte[] b, int from, int to, ParsedLine parsed) {
    if (!fits(b, from, to, parsed)) {
      return parsed.reject("does not fit logFormat at the " + fields[furthest].name());
    }
    if (timeInParts && !parsed.time.completeFromParts()) {
      return parsed.reject("no such date or time");
    }
    if (parsed.hasStrayFieldsInUser()) {
      return parsed.reject("does not fit logFormat at the user");
    }
    decodeTexts(parsed);
    return true;
  }

  /** Reads the fields as they are written. If the line does not fit, some may have been stored. */
  public boolean fits(byte[] b, int from, int to, ParsedLine parsed) {
    tries = 0;
    furthest = 0;
    if (matching(b, from, to, head) < head.length()
        || !match(0, b, from + head.length(), to, parsed)) {
      return false;
    }
    if (rules.extras) {
      fillExtra(b, parsed);
    }
    return true;
  }

  /** Returns where the format ended in the line that fitted last. */
  public int formatEnd() {
    return formatEnd;
  }

  /** Returns the position among the fields of the one with this key in {@code extra}. */
  public int indexOf(String extraKey) {
    int index = 0;
    while (!extraKey.equals(fields[index].extraKey())) {
      index++;
    }
    return index;
  }

  /** Returns the milliseconds in a field of seconds of the line that fitted last, or NaN. */
  public double millisIn(int index, byte[] b) {
    return index < fieldsFound ? Durations.scaled(b, starts[index], ends[index], 3) : Double.NaN;
  }

  /** Tells whether a field of the line that fitted last starts with a text. */
  public boolean fieldStartsWith(int index, byte[] b, String prefix) {
    return index < fieldsFound && Bytes.startsWith(b, starts[index], ends[index], prefix);
  }

  public void decodeTexts(ParsedLine parsed) {
    rules.escapes.decode(parsed.request);
    for (TextView text : parsed.textsButRequest) {
      if (!text.isNull()) {
        if (rules.emptyIsNull && text.length() == 0) {
          text.clear();
        }
        rules.escapes.decode(text);
      }
    }
  }

  private void fillExtra(byte[] b, ParsedLine parsed) {
    for (int i = 0; i < fieldsFound; i++) {
      FormatField field = fields[i];
      boolean gaveDuration = field.reader() != null && !Double.isNaN(parsed.durationMs);
      if (field.extraKey() != null && !gaveDuration) {
        parsed.addExtra(field.extraKey(), b, starts[i], ends[i], rules.escapes);
      }
    }
  }

  /** Tells whether the fields from {@code index} on fit the line from {@code from} on. */
  private boolean match(int index, byte[] b, int from, int to, ParsedLine parsed) {
    if (index == fields.length || (from == to && index > lastNeeded)) {
      fieldsFound = index;
      formatEnd = from;
      return from == to || Bytes.isBlank(b[from]);
    }
    furthest = Math.max(furthest, index);
    if (from == to || b[from] != ' ' || !fields[index].followsBlank()) {
      return matchField(index, b, from, to, parsed);
    }
    // Two blanks: padding, as Squid writes, or an empty value, as nginx's escape=json does.
    int unpadded = Bytes.skipBlanks(b, from, to);
    if (rules.escapes == Escapes.JSON) {
      return matchField(index, b, from, to, parsed) || matchField(index, b, unpadded, to, parsed);
    }
    return matchField(index, b, unpadded, to, parsed) || matchField(index, b, from, to, parsed);
  }

  private boolean matchField(int index, byte[] b, int from, int to, ParsedLine parsed) {
    FormatField field = fields[index];
    char delimiter = field.delimiter();
    int reach = field.extent().reach(b, from, to);
    boolean nextFieldAdjoins = field.after().isEmpty() && field.extent() != FieldExtent.PATH;
    if (delimiter == 0 || nextFieldAdjoins || !field.extent().canEndAt(delimiter)) {
      return tries++ < MAX_TRIES && matchUpTo(index, b, from, reach, to, parsed);
    }
    int end = findDelimiter(b, from, reach, delimiter);
    while (tries++ < MAX_TRIES) {
      if (matchUpTo(index, b, from, end, to, parsed)) {
        return true;
      }
      if (end >= reach || !mayRunPast(field, b, from, end, to)) {
        break;
      }
      end = findDelimiter(b, end + 1, reach, delimiter);
    }
    return false;
  }

  /**
   * Tells whether a field may go on, now that the line does not fit with its end at a delimiter.
   */
  private boolean mayRunPast(FormatField field, byte[] b, int from, int end, int to) {
    if (field.extent() == FieldExtent.DELIMITED) {
      return matching(b, end, to, field.after()) < field.after().length();
    }
    if (field.extent() == FieldExtent.TIME) {
      return end - from < LoggedTime.MAX_LENGTH;
    }
    if (field.delimiter() == '"') {
      return field.extent() != FieldExtent.PATH && !Bytes.startsWith(b, end, to, "\" \"");
    }
    // A server escapes a client's quotes, so a bare one is the start of some other field.
    int next = findDelimiter(b, end + 1, to, field.delimiter());
    return rules.escapes == Escapes.NONE || Escapes.findQuote(b, end, next) == next;
  }

  /** Tells whether the line fits if a field is {@code [from, end)}. */
  private boolean matchUpTo(int index, byte[] b, int from, int end, int to, ParsedLine parsed) {
    FormatField field = fields[index];
    int matched = matching(b, end, to, field.after());
    boolean cutOff = end + matched == to && index >= lastNeeded;
    if (matched < field.after().length() && !cutOff) {
      return false;
    }
    // A field that has a key in extra can go there if its value is not understood.
    if (field.reader() != null
        && !field.reader().read(b, from, end, parsed)
        && field.extraKey() == null) {
      return false;
    }
    starts[index] = from;
    ends[index] = end;
    return match(index + 1, b, end + matched, to, parsed);
  }

  private int findDelimiter(byte[] b, int from, int to, char delimiter) {
    if (delimiter == '"' && rules.escapes.escapesQuotes()) {
      return Escapes.findQuote(b, from, to);
    }
    if (delimiter < 0x80) {
      return Bytes.find(b, from, to, delimiter);
    }
    int end = from;
    while (end < to && (b[end] & 0xff) != delimiter) {
      end++;
    }
    return end;
  }

  /** Returns how many characters of {@code text} stand at {@code from}. */
  private static int matching(byte[] b, int from, int to, String text) {
    int n = 0;
    while (n < text.length() && from + n < to && (b[from + n] & 0xff) == text.charAt(n)) {
      n++;
    }
    return n;
  }
}
