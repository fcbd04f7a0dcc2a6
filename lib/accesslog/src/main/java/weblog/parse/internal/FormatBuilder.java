package weblog.parse.internal;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Collects the fixed text and the fields of a format, and makes a {@link FormatScanner}. */
final class FormatBuilder {
  /** A field, or with a {@code ready} step a part of the time, and the text after it. */
  private record Piece(
      String written,
      String name,
      String key,
      FieldExtent shape,
      FormatField ready,
      StringBuilder after) {}

  private final FieldNames vocabulary;
  private final List<Piece> pieces = new ArrayList<>();
  private final StringBuilder head = new StringBuilder();
  private boolean timeInParts;

  FormatBuilder(FieldNames vocabulary) {
    this.vocabulary = vocabulary;
  }

  void text(String text) {
    (pieces.isEmpty() ? head : pieces.get(pieces.size() - 1).after).append(text);
  }

  /**
   * Adds a field.
   *
   * @param written the field as the format has it
   * @param name its name in the vocabulary
   * @param key its key in {@code extra}, should it fill no column
   * @param otherwise its shape if the vocabulary lacks it
   */
  void field(String written, String name, String key, FieldExtent otherwise) {
    Field field = vocabulary.field(name);
    FieldExtent shape = field == null ? otherwise : field.shape;
    pieces.add(new Piece(written, name, key, shape, null, new StringBuilder()));
  }

  void timePart(String written, FormatField step) {
    pieces.add(new Piece(written, "", "", step.shape(), step, new StringBuilder()));
    timeInParts = true;
  }

  boolean has(String column) {
    return pieces.stream()
        .map(piece -> vocabulary.field(piece.name))
        .anyMatch(field -> field != null && field.column.equals(column));
  }

  FormatScanner build(Escapes escapes, boolean emptyIsNull) {
    if (pieces.isEmpty()) {
      throw new IllegalArgumentException("it names no field");
    }
    Map<String, Field> chosen =
        new HashMap<>(vocabulary.choose(pieces.stream().map(Piece::name).toList()));
    boolean assemble = timeInParts && !has("time");
    List<FormatField> steps = new ArrayList<>();
    Set<String> keys = new HashSet<>();
    int lastNeeded = -1;
    for (Piece piece : pieces) {
      boolean last = steps.size() == pieces.size() - 1;
      String after = last ? piece.after.toString().stripTrailing() : piece.after.toString();
      if (after.isEmpty() && !last && !piece.shape.endsByItself()) {
        throw new IllegalArgumentException(
            "nothing parts " + piece.written + " from " + pieces.get(steps.size() + 1).written);
      }
      Field field = chosen.remove(piece.name);
      FormatField step;
      if (field != null) {
        step = new FormatField(field.column, shape(piece, after), field::read, "");
      } else if (piece.ready == null) {
        String key = keys.add(piece.key) ? piece.key : piece.written;
        step = new FormatField(piece.written, shape(piece, after), extra(key, escapes), "");
      } else {
        step =
            assemble ? piece.ready : new FormatField("time", piece.shape, (b, i, j, e) -> true, "");
      }
      if (Set.of("time", "status", "size").contains(step.name())) {
        lastNeeded = steps.size();
      }
      steps.add(step.followedBy(latin1(after)));
    }
    return new FormatScanner(
        latin1(head.toString().stripLeading()),
        steps,
        has("size") ? lastNeeded : steps.size(),
        assemble,
        escapes,
        emptyIsNull);
  }

  /** A quote bounds what a client sent better than its shape; a decoded path can hold a "?". */
  private FieldExtent shape(Piece piece, String after) {
    boolean text =
        Set.of(FieldExtent.WORD, FieldExtent.LIST, FieldExtent.NAME).contains(piece.shape);
    if ((text && after.startsWith("\"")) || (piece.shape == FieldExtent.PATH && !after.isEmpty())) {
      return FieldExtent.FREE;
    }
    boolean bareList = vocabulary.field(piece.name) == Field.FORWARDED_FOR && after.startsWith(" ");
    return bareList ? FieldExtent.LIST : piece.shape;
  }

  private static FormatField.Reader extra(String key, Escapes escapes) {
    return (b, from, to, parsed) -> {
      if (from == to || Bytes.isDash(b, from, to)) {
        parsed.extra.remove(key);
      } else {
        TextView value = new TextView();
        value.set(b, from, to);
        escapes.decode(value);
        parsed.extra.put(key, value.string());
      }
      return true;
    };
  }

  private static String latin1(String text) {
    return new String(Bytes.of(text), StandardCharsets.ISO_8859_1);
  }
}
