package weblog.parse.internal;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/**
 * A server's names for fields. Where a line has several for one column, the one that was added
 * first fills it and the others go to {@code extra}.
 */
final class FieldNames {
  private record Meaning(Field field, int rank) {}

  private final Map<String, Meaning> meanings = new HashMap<>();

  FieldNames add(Field field, String... names) {
    for (String name : names) {
      meanings.put(name, new Meaning(field, meanings.size()));
    }
    return this;
  }

  /** Returns what a name stands for, or null. */
  Field field(String name) {
    Meaning meaning = meanings.get(name);
    return meaning == null ? null : meaning.field;
  }

  /** Returns those of the names that fill a column. */
  Map<String, Field> choose(Collection<String> names) {
    Map<String, String> byColumn = new HashMap<>();
    for (String name : names) {
      if (meanings.containsKey(name)) {
        byColumn.merge(
            field(name).column,
            name,
            (a, b) -> meanings.get(a).rank <= meanings.get(b).rank ? a : b);
      }
    }
    Map<String, Field> chosen = new HashMap<>();
    byColumn.values().forEach(name -> chosen.put(name, field(name)));
    return chosen;
  }
}
