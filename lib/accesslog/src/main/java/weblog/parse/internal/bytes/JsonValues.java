package weblog.parse.internal.bytes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * Finds the values of a JSON line without copying them. In {@code {"request":{"uri":"/a"}}} the one
 * key is {@code request.uri}.
 *
 * <p>Servers write JSON from a template, so this takes what a JSON parser refuses: a bare {@code
 * 000} or {@code -}, an escape such as {@code \x22}, and a line that is cut off.
 */
public final class JsonValues {
  public enum Outcome {
    WHOLE,
    CUT_OFF,
    INVALID,
    MORE_FOLLOWS
  }

  private enum Kind {
    PLAIN,
    ESCAPED,
    LIST,
    NULL
  }

  /** A key that some line had, and where its value is in the last line that had it. */
  public static final class SeenKey {
    public final String name;

    /** The key as it is written, with its closing quote. */
    private final byte[] written;

    private final Map<String, SeenKey> children = new HashMap<>();

    // A line mostly has the keys of the line before, in the same order. These are tried first.
    private SeenKey firstChild;
    private SeenKey nextSibling;

    private Kind kind;
    private int start;
    private int end;

    private SeenKey(String name, String written) {
      this.name = name;
      this.written = Bytes.of(written + '"');
    }

    public boolean isNull() {
      return kind == Kind.NULL;
    }
  }

  private static final int MAX_DEPTH = 5;

  /** Bounds the memory for a log whose keys are ever new, such as header names. */
  private static final int MAX_KEYS = 20_000;

  private static final int STOPPED = -1;

  private final List<SeenKey> keys = new ArrayList<>();
  private SeenKey root = new SeenKey("", "");
  private int keysMade;
  private byte[] b;
  private int to;
  private Outcome outcome;

  /** Reads a line that starts with a brace. */
  public Outcome read(byte[] line, int from, int end) {
    if (keysMade > MAX_KEYS) {
      root = new SeenKey("", "");
      keysMade = 0;
    }
    b = line;
    to = end;
    keys.clear();
    int objectEnd = object(root, from + 1, 1);
    if (objectEnd == STOPPED) {
      return outcome;
    }
    return objectEnd == to ? Outcome.WHOLE : Outcome.MORE_FOLLOWS;
  }

  /** Returns the keys that have a value in the line, in its order. */
  public List<SeenKey> keys() {
    return keys;
  }

  /** Sets {@code out} to a key's value. Those of a list are joined by commas. */
  public void value(SeenKey key, TextView out) {
    out.set(b, key.start, key.end);
    if (key.kind == Kind.ESCAPED) {
      Escapes.JSON.decode(out);
    } else if (key.kind == Kind.LIST) {
      joinList(key, out);
    }
  }

  /** Reads from after an opening brace, and returns the end of the object. */
  private int object(SeenKey parent, int from, int depth) {
    SeenKey previous = null;
    int at = Bytes.skipBlanks(b, from, to);
    while (at < to && b[at] == '"') {
      SeenKey key = key(parent, previous, at + 1, depth);
      if (key == null) {
        return stop(to);
      }
      at = Bytes.skipBlanks(b, at + 1 + key.written.length, to);
      if (at == to || b[at] != ':') {
        return stop(at);
      }
      at = findValue(key, Bytes.skipBlanks(b, at + 1, to), depth);
      if (at == STOPPED) {
        return STOPPED;
      }
      at = Bytes.skipBlanks(b, at, to);
      if (at == to || b[at] != ',') {
        break;
      }
      at = Bytes.skipBlanks(b, at + 1, to);
      previous = key;
    }
    return at < to && b[at] == '}' ? at + 1 : stop(at);
  }

  /** Returns the key whose name starts at {@code from}, or null if the line ends in it. */
  private SeenKey key(SeenKey parent, SeenKey previous, int from, int depth) {
    SeenKey expected = previous == null ? parent.firstChild : previous.nextSibling;
    if (expected != null) {
      int end = from + expected.written.length;
      if (end <= to && Arrays.equals(b, from, end, expected.written, 0, end - from)) {
        return expected;
      }
    }
    int close = Escapes.findQuote(b, from, to);
    if (close == to) {
      return null;
    }
    String written = Bytes.string(b, from, close);
    SeenKey key = parent.children.get(written);
    if (key == null) {
      String name = decoded(from, close);
      key = new SeenKey(depth == 1 ? name : parent.name + "." + name, written);
      parent.children.put(written, key);
      keysMade++;
    }
    if (previous == null) {
      parent.firstChild = key;
    } else {
      previous.nextSibling = key;
    }
    return key;
  }

  /** Notes where a key's value is, and returns its end. */
  private int findValue(SeenKey key, int from, int depth) {
    if (from == to) {
      return stop(to);
    }
    if (b[from] == '"') {
      int mark = Bytes.findEither(b, from + 1, to, '"', '\\');
      boolean escaped = mark < to && b[mark] == '\\';
      int close = escaped ? Escapes.findQuote(b, mark, to) : mark;
      if (close == to) {
        return stop(to);
      }
      found(key, escaped ? Kind.ESCAPED : Kind.PLAIN, from + 1, close);
      return close + 1;
    }
    if (b[from] == '{') {
      return depth < MAX_DEPTH ? object(key, from + 1, depth + 1) : nestedEnd(from);
    }
    if (b[from] == '[') {
      int end = nestedEnd(from);
      if (end != STOPPED) {
        found(key, Kind.LIST, from + 1, end - 1);
      }
      return end;
    }
    int end = bareEnd(from);
    if (end == to) {
      return stop(to);
    }
    found(key, isNull(from, end) ? Kind.NULL : Kind.PLAIN, from, end);
    return end;
  }

  private void found(SeenKey key, Kind kind, int start, int end) {
    key.kind = kind;
    key.start = start;
    key.end = end;
    keys.add(key);
  }

  private int stop(int at) {
    outcome = at == to ? Outcome.CUT_OFF : Outcome.INVALID;
    return STOPPED;
  }

  private boolean isNull(int from, int end) {
    return end - from == 4 && Bytes.startsWith(b, from, end, "null");
  }

  /** Returns the end of a number or word. */
  private int bareEnd(int from) {
    int at = from;
    while (at < to && b[at] != ',' && b[at] != '}' && b[at] != ']' && b[at] > '"') {
      at++;
    }
    return at;
  }

  /** Returns the end of a list or object, without reading its values. */
  private int nestedEnd(int from) {
    int open = 0;
    for (int at = from; at < to; at++) {
      if (b[at] == '"') {
        at = Escapes.findQuote(b, at + 1, to);
      } else if (b[at] == '[' || b[at] == '{') {
        open++;
      } else if ((b[at] == ']' || b[at] == '}') && --open == 0) {
        return at + 1;
      }
    }
    return stop(to);
  }

  /** Turns {@code "a", 1, {"b":2}} into {@code a, 1}. */
  private void joinList(SeenKey key, TextView out) {
    StringJoiner joined = new StringJoiner(", ");
    int at = key.start;
    while (at < key.end) {
      if (b[at] == '"') {
        int close = Escapes.findQuote(b, at + 1, key.end);
        joined.add(decoded(at + 1, close));
        at = close + 1;
      } else if (b[at] == '[' || b[at] == '{') {
        at = nestedEnd(at);
      } else {
        int end = bareEnd(at);
        if (end > at && !isNull(at, end)) {
          joined.add(Bytes.string(b, at, end));
        }
        at = Math.max(end, at + 1);
      }
      if (at == STOPPED) {
        break;
      }
    }
    out.set(joined.toString());
  }

  private String decoded(int from, int end) {
    TextView text = new TextView();
    text.set(b, from, end);
    Escapes.JSON.decode(text);
    return text.string();
  }
}
