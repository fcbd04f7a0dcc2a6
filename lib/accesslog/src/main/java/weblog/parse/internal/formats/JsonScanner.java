package weblog.parse.internal.formats;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.bytes.JsonValues;
import weblog.parse.internal.bytes.JsonValues.Outcome;
import weblog.parse.internal.bytes.JsonValues.SeenKey;
import weblog.parse.internal.bytes.TextView;
import weblog.parse.internal.fields.Field;
import weblog.parse.internal.fields.LineDetail;
import weblog.parse.internal.fields.LoggedTime;
import weblog.parse.internal.fields.ParsedLine;
import weblog.parse.internal.formats.JsonLayout.Candidate;

/**
 * Scans a line such as {@code {"time":"2024-03-05T10:00:00Z","url":"/a","status":200}}. Each column
 * is filled by its best key that has a fitting value, and all other keys go to {@code extra}.
 */
final class JsonScanner {
  private static final int MAX_REMEMBERED = 5000;
  private static final long MICROS_A_SECOND = 1_000_000;

  private final KnownFormat named;
  private final boolean trailingFields;
  private final boolean extras;
  private final JsonValues values = new JsonValues();
  private final TextView value = new TextView();
  private final LoggedTime bound = new LoggedTime();

  private final IdentityHashMap<SeenKey, Boolean> matters = new IdentityHashMap<>();
  private final Map<List<SeenKey>, JsonLayout> layouts = new HashMap<>();
  private SeenKey[] lastKeys = {};
  private JsonLayout lastLayout;

  // What the line in hand has given so far.
  private final List<SeenKey> used = new ArrayList<>();
  private boolean hasStatus;
  private boolean hasPath;

  /** Takes the format that the user named, or null. */
  JsonScanner(KnownFormat named, Set<LineDetail> details) {
    this.named = named;
    trailingFields = details.contains(LineDetail.TRAILING_FIELDS);
    extras = details.contains(LineDetail.EXTRA);
  }

  /** Returns whether the line is in a known format, and rejects it if not. */
  boolean scan(byte[] b, int from, int to, ParsedLine parsed) {
    Outcome outcome = values.read(b, from, to);
    if (outcome == Outcome.INVALID) {
      return parsed.reject("not valid JSON");
    }
    if (outcome == Outcome.MORE_FOLLOWS) {
      return parsed.reject("more than one JSON value on the line");
    }
    JsonLayout layout = layout();
    used.clear();
    hasStatus = false;
    hasPath = false;
    for (Candidate[] candidates : layout.columns) {
      if (trailingFields || extras || !candidates[0].field().isOptionalDetail()) {
        fillColumn(candidates, parsed);
      }
    }
    if (!parsed.time.isSet()) {
      readDateAndTime(layout, parsed);
    }
    if (outcome == Outcome.CUT_OFF && (parsed.size == ParsedLine.ABSENT || !hasStatus)) {
      return parsed.reject("JSON that is cut off before its status and size");
    }
    String fault = whyNoRequest(layout, parsed);
    if (fault != null) {
      return parsed.reject("JSON that is no request: " + fault);
    }
    if (layout.format.isTcpConnection(parsed)) {
      return parsed.rejectAsNoRequest(KnownFormat.TCP_CONNECTION);
    }
    parsed.takeHostFromForwardedList();
    if (trailingFields) {
      if (layout.durationBounds.size() == 2) {
        readDurationBetween(layout.durationBounds.get(0), layout.durationBounds.get(1), parsed);
      }
      layout.format.agentEncoding.decode(parsed.userAgent);
    }
    if (extras) {
      fillExtra(parsed);
    }
    return true;
  }

  private JsonLayout layout() {
    List<SeenKey> keys = values.keys();
    if (lastLayout != null && sameAsLast(keys)) {
      return lastLayout;
    }
    if (matters.size() + layouts.size() > MAX_REMEMBERED) {
      matters.clear();
      layouts.clear();
    }
    List<SeenKey> meaningful = new ArrayList<>();
    for (SeenKey key : keys) {
      if (matters.computeIfAbsent(key, JsonLayout::matters)) {
        meaningful.add(key);
      }
    }
    lastKeys = keys.toArray(SeenKey[]::new);
    lastLayout = layouts.computeIfAbsent(meaningful, same -> new JsonLayout(same, named));
    return lastLayout;
  }

  private boolean sameAsLast(List<SeenKey> keys) {
    if (keys.size() != lastKeys.length) {
      return false;
    }
    for (int i = 0; i < lastKeys.length; i++) {
      if (!keys.get(i).equals(lastKeys[i])) {
        return false;
      }
    }
    return true;
  }

  private void fillColumn(Candidate[] candidates, ParsedLine parsed) {
    for (Candidate candidate : candidates) {
      if (candidate.key().isNull()) {
        continue;
      }
      Field field = candidate.field();
      values.value(candidate.key(), value);
      hasPath |= field.givesPath();
      if (isAbsent(value) && !hasMeaningWhenAbsent(field)) {
        hasStatus |= field == Field.STATUS;
      } else if (field.read(value.bytes, value.start, value.end, parsed)) {
        hasStatus |= field == Field.STATUS;
        if (extras) {
          used.add(candidate.key());
        }
        return;
      }
    }
  }

  /** A size of "-" is 0, and an empty request is what the client sent. */
  private boolean hasMeaningWhenAbsent(Field field) {
    return value.length() == 0 ? field == Field.REQUEST_OR_TARGET : field == Field.SIZE;
  }

  /** Reads {@code "date":"2024-03-05","time":"10:00:00"}, which CloudFront writes in UTC. */
  private void readDateAndTime(JsonLayout layout, ParsedLine parsed) {
    if (layout.date == null || layout.timeOfDay == null) {
      return;
    }
    byte[] joined = Bytes.of(text(layout.date) + " " + text(layout.timeOfDay));
    if (parsed.time.read(joined, 0, joined.length)) {
      used.add(layout.date);
      used.add(layout.timeOfDay);
      if (!layout.hasOwnKeys()) {
        parsed.time.markUtc();
      }
    }
  }

  /** Times in whole seconds give no duration: two milliseconds would come out as 0 or as 1,000. */
  private void readDurationBetween(SeenKey startKey, SeenKey endKey, ParsedLine parsed) {
    if (!readBound(startKey)) {
      return;
    }
    long start = bound.epochMicros();
    if (!readBound(endKey)) {
      return;
    }
    long end = bound.epochMicros();
    boolean wholeSeconds = start % MICROS_A_SECOND == 0 && end % MICROS_A_SECOND == 0;
    if (end >= start && !wholeSeconds) {
      parsed.durationMs = (end - start) / 1000.0;
    }
  }

  private boolean readBound(SeenKey key) {
    values.value(key, value);
    return bound.read(value.bytes, value.start, value.end)
        || bound.readAnyEpoch(value.bytes, value.start, value.end);
  }

  private String whyNoRequest(JsonLayout layout, ParsedLine parsed) {
    if (!parsed.time.isSet()) {
      return "no known key holds a time";
    }
    // A program's own status, such as an exit code.
    boolean notHttp = parsed.status > 0 && parsed.status < 100 && layout.hasOwnKeys();
    if ((!hasStatus && !layout.format.statusIsOptional) || notHttp) {
      return "no known key holds a status";
    }
    if (!hasPath && layout.hasOwnKeys()) {
      return "no known key holds a path";
    }
    if (layout.kind != null && !text(layout.kind).startsWith(layout.format.kindPrefix)) {
      return "its " + layout.kind.name + " is not " + layout.format.kindPrefix;
    }
    return null;
  }

  private void fillExtra(ParsedLine parsed) {
    for (SeenKey key : values.keys()) {
      if (!key.isNull() && !used.contains(key)) {
        values.value(key, value);
        if (!isAbsent(value)) {
          parsed.extra.put(key.name, value.string());
        }
      }
    }
  }

  private String text(SeenKey key) {
    values.value(key, value);
    return value.string();
  }

  private static boolean isAbsent(TextView text) {
    return Bytes.isAbsent(text.bytes, text.start, text.end);
  }
}
