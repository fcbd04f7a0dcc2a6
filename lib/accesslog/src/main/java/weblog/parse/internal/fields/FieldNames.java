package weblog.parse.internal.fields;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * A server's names for fields. Where a line has several for one column, the one that was added
 * first fills it and the others go to {@code extra}.
 */
public final class FieldNames {
  private record Meaning(Field field, int rank) {}

  private final Map<String, Meaning> meanings = new LinkedHashMap<>();

  /** A name that is there already keeps its meaning. */
  public FieldNames add(Field field, String... names) {
    for (String name : names) {
      meanings.putIfAbsent(name, new Meaning(field, meanings.size()));
    }
    return this;
  }

  public FieldNames addAll(FieldNames others) {
    others.meanings.forEach((name, meaning) -> add(meaning.field, name));
    return this;
  }

  /** Returns a copy with each name in another spelling. */
  public FieldNames respelled(UnaryOperator<String> spelling) {
    FieldNames copy = new FieldNames();
    meanings.forEach((name, meaning) -> copy.add(meaning.field, spelling.apply(name)));
    return copy;
  }

  /** Returns what a name stands for, or null. */
  public Field field(String name) {
    Meaning meaning = meanings.get(name);
    return meaning == null ? null : meaning.field;
  }

  /** Returns a lower number for a name that was added earlier. */
  public int rank(String name) {
    return meanings.get(name).rank;
  }

  /** Returns those of the names that fill a column. */
  public Map<String, Field> choose(Collection<String> names) {
    Map<String, String> byColumn = new HashMap<>();
    for (String name : names) {
      if (meanings.containsKey(name)) {
        byColumn.merge(field(name).column, name, (a, b) -> rank(a) <= rank(b) ? a : b);
      }
    }
    Map<String, Field> chosen = new HashMap<>();
    byColumn.values().forEach(name -> chosen.put(name, field(name)));
    return chosen;
  }
}
