package weblog.parse.internal;

import java.util.List;

/**
 * Scans lines of a given format, one field reader after another. A field ends at the first place
 * from which the rest of the line fits, so blanks in a user name or quotes in a request do no harm.
 */
final class FormatScanner {
  /** Bounds the ends tried for one line, so that no line takes long. */
  private static final int MAX_TRIES = 20_000;

  private final String head;
  private final FormatField[] steps;
  private final int lastNeeded;
  private final boolean timeInParts;
  private final Escapes escapes;
  private final boolean emptyIsNull;

  private int tries;
  private int furthest;

  /** A line may end anywhere after step {@code lastNeeded}. */
  FormatScanner(
      String head,
      List<FormatField> steps,
      int lastNeeded,
      boolean timeInParts,
      Escapes escapes,
      boolean emptyIsNull) {
    this.head = head;
    this.steps = steps.toArray(FormatField[]::new);
    this.lastNeeded = lastNeeded;
    this.timeInParts = timeInParts;
    this.escapes = escapes;
    this.emptyIsNull = emptyIsNull;
  }

  /** Returns whether the line is a request. */
  boolean scan(byte[] b, int from, int to, ParsedLine parsed) {
    tries = 0;
    furthest = 0;
    if (matching(b, from, to, head) < head.length()
        || !match(0, b, from + head.length(), to, parsed)) {
      return parsed.reject("does not fit logFormat at the " + steps[furthest].name());
    }
    if (timeInParts && !parsed.time.assemble()) {
      return parsed.reject("no such date or time");
    }
    escapes.decode(parsed.request);
    tidy(parsed.host);
    tidy(parsed.ident);
    tidy(parsed.user);
    tidy(parsed.method);
    tidy(parsed.path);
    tidy(parsed.query);
    tidy(parsed.protocol);
    tidy(parsed.referrer);
    tidy(parsed.userAgent);
    tidy(parsed.vhost);
    tidy(parsed.forwardedFor);
    return true;
  }

  private void tidy(TextView text) {
    if (emptyIsNull && text.length() == 0) {
      text.clear();
    }
    escapes.decode(text);
  }

  private boolean match(int index, byte[] b, int from, int to, ParsedLine parsed) {
    if (index == steps.length) {
      return from == to || Bytes.isBlank(b[from]);
    }
    if (from == to && index > lastNeeded) {
      return true;
    }
    furthest = Math.max(furthest, index);
    FormatField step = steps[index];
    int reach = step.shape().reach(b, from, to);
    String after = step.after();
    if (after.isEmpty()) {
      return step.reader().read(b, from, reach, parsed) && match(index + 1, b, reach, to, parsed);
    }
    // Only free text, and a word that something other than a blank ends, can stop short.
    boolean mayStopShort =
        step.shape() == FieldExtent.FREE
            || (after.charAt(0) != ' '
                && (!step.shape().endsByItself() || step.shape() == FieldExtent.NAME));
    int end = mayStopShort ? nextEnd(b, from, reach, after) : reach;
    for (; tries++ < MAX_TRIES; end = nextEnd(b, end + 1, reach, after)) {
      int matched = matching(b, end, to, after);
      boolean cutOff = end + matched == to && index >= lastNeeded;
      if ((matched == after.length() || cutOff)
          && step.reader().read(b, from, end, parsed)
          && (cutOff || match(index + 1, b, end + matched, to, parsed))) {
        return true;
      }
      if (end >= reach || Bytes.startsWith(b, end, to, "\" \"")) {
        break;
      }
    }
    return false;
  }

  private int nextEnd(byte[] b, int from, int to, String after) {
    char first = after.charAt(0);
    if (first == '"' && escapes != Escapes.NONE) {
      return Escapes.findQuote(b, from, to);
    }
    int end = from;
    while (end < to && (b[end] & 0xff) != first) {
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
