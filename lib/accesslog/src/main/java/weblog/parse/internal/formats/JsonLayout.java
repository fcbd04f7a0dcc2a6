package weblog.parse.internal.formats;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import weblog.parse.internal.bytes.JsonValues.SeenKey;
import weblog.parse.internal.fields.Field;
import weblog.parse.internal.fields.FieldNames;

/** What the keys of a JSON line mean. It is worked out once for all lines with the same keys. */
final class JsonLayout {
  /** A key that can fill a column. */
  record Candidate(SeenKey key, Field field) {}

  private static final List<KnownFormat> FORMATS = Catalogue.withSyntax(KnownFormat.Syntax.JSON);
  private static final Map<KnownFormat, FieldNames> NAMES = new HashMap<>();

  static {
    for (KnownFormat format : FORMATS) {
      NAMES.put(format, format.fields.respelled(JsonKeys::plain).addAll(JsonKeys.USUAL));
    }
  }

  final KnownFormat format;

  /** For each column that the line can fill, its candidates, the best first. */
  final Candidate[][] columns;

  /** Null where the line lacks them. */
  final SeenKey date;

  final SeenKey timeOfDay;
  final SeenKey kind;

  /** The keys that the line has of its format's start and end. */
  final List<SeenKey> durationBounds;

  /**
   * Works out the meaning of keys.
   *
   * @param named the format that the user named, or null
   */
  JsonLayout(List<SeenKey> keys, KnownFormat named) {
    format = named == null || named.identifyingKeys.isEmpty() ? identify(keys) : named;
    FieldNames names = NAMES.get(format);
    Map<String, List<Candidate>> byColumn = new LinkedHashMap<>();
    keys.stream()
        .filter(key -> names.field(JsonKeys.plain(key.name)) != null)
        .sorted(Comparator.comparingInt(key -> names.rank(JsonKeys.plain(key.name))))
        .map(key -> new Candidate(key, names.field(JsonKeys.plain(key.name))))
        .forEach(
            one -> byColumn.computeIfAbsent(one.field.column, c -> new ArrayList<>()).add(one));
    columns =
        byColumn.values().stream()
            .map(candidates -> candidates.toArray(Candidate[]::new))
            .toArray(Candidate[][]::new);
    date = find(keys, "date");
    timeOfDay = find(keys, "time");
    kind = find(keys, format.kindKey);
    durationBounds =
        format.durationBounds.stream()
            .map(name -> find(keys, name))
            .filter(Objects::nonNull)
            .toList();
  }

  /** Tells whether a key can have any bearing on a layout. Most headers' names have none. */
  static boolean matters(SeenKey key) {
    String plain = JsonKeys.plain(key.name);
    return FORMATS.stream()
        .anyMatch(
            format ->
                NAMES.get(format).field(plain) != null
                    || format.identifyingKeys.stream().anyMatch(group -> group.contains(key.name)));
  }

  /** Tells whether the keys are people's own, and so say less about what the line is. */
  boolean hasOwnKeys() {
    return format.identifyingKeys.isEmpty();
  }

  private static KnownFormat identify(List<SeenKey> keys) {
    Set<String> present = keys.stream().map(key -> key.name).collect(Collectors.toSet());
    return FORMATS.stream()
        .filter(
            format ->
                format.identifyingKeys.stream()
                    .allMatch(group -> group.stream().anyMatch(present::contains)))
        .findFirst()
        .orElseThrow();
  }

  private static SeenKey find(List<SeenKey> keys, String name) {
    return keys.stream().filter(key -> key.name.equals(name)).findFirst().orElse(null);
  }
}
