package weblog.parse.internal.logformat;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.fields.Field;
import weblog.parse.internal.fields.FieldExtent;
import weblog.parse.internal.fields.FieldNames;

/** Collects the fixed text and the fields of a format, and makes a {@link FormatScanner}. */
public final class FormatBuilder {
  /** A field and the text after it. {@code timePart} is null unless it is one, such as a month. */
  private record Piece(
      String written,
      String name,
      String key,
      FieldExtent extent,
      FormatField.Reader timePart,
      StringBuilder after) {}

  private static final Set<FieldExtent> WORDS =
      Set.of(FieldExtent.WORD, FieldExtent.LIST, FieldExtent.SERVER_NAME);

  private final FieldNames names;
  private final List<Piece> pieces = new ArrayList<>();
  private final StringBuilder head = new StringBuilder();
  private final Set<String> keys = new HashSet<>();

  FormatBuilder(FieldNames names) {
    this.names = names;
  }

  void text(String text) {
    (pieces.isEmpty() ? head : pieces.get(pieces.size() - 1).after).append(text);
  }

  /**
   * Adds a field.
   *
   * @param written the field as the format has it
   * @param name its name among the {@link FieldNames}
   * @param key its key in {@code extra}, should it fill no column
   * @param otherwise its extent if its name is not known
   */
  void field(String written, String name, String key, FieldExtent otherwise) {
    Field field = names.field(name);
    FieldExtent extent = field == null ? otherwise : field.extent;
    pieces.add(new Piece(written, name, key, extent, null, new StringBuilder()));
  }

  void timePart(String written, Strftime.Part part) {
    pieces.add(new Piece(written, "", null, part.extent(), part.reader(), new StringBuilder()));
  }

  boolean has(String column) {
    return pieces.stream().anyMatch(piece -> fills(piece, column));
  }

  private boolean fills(Piece piece, String column) {
    Field field = names.field(piece.name);
    return field != null && field.column.equals(column);
  }

  public FormatScanner build(FormatScanner.Rules rules) {
    if (pieces.isEmpty()) {
      throw new IllegalArgumentException("it names no field");
    }
    Map<String, Field> chosen = names.choose(pieces.stream().map(Piece::name).toList());
    List<FormatField> fields = new ArrayList<>();
    for (int i = 0; i < pieces.size(); i++) {
      fields.add(compile(i, chosen.remove(pieces.get(i).name)));
    }
    boolean timeInParts = pieces.stream().anyMatch(piece -> piece.timePart != null);
    Piece first = pieces.get(0);
    return new FormatScanner(
        latin1(head.toString().stripLeading()),
        fields,
        timeInParts,
        head.isEmpty() && (fills(first, "host") || fills(first, "virtual host")),
        rules);
  }

  /** Compiles a piece that fills the column of {@code field}, or none if that is null. */
  private FormatField compile(int index, Field field) {
    Piece piece = pieces.get(index);
    String after = after(index);
    FieldExtent extent = extent(index, after);
    if (after.isEmpty() && index + 1 < pieces.size() && !extent.endsByItself()) {
      throw new IllegalArgumentException(
          "nothing parts " + piece.written + " from " + pieces.get(index + 1).written);
    }
    String name = piece.written;
    FormatField.Reader reader = null;
    String key = null;
    if (piece.timePart != null) {
      name = "time";
      boolean needed = !has("time") || piece.timePart.equals(Strftime.FRACTION.reader());
      reader = needed ? piece.timePart : null;
    } else if (field != null) {
      name = field.column;
      reader = field::read;
    }
    if (piece.timePart == null && (field == null || field.isDuration())) {
      key = keys.add(piece.key) ? piece.key : piece.written;
    }
    boolean followsBlank = index > 0 && after(index - 1).endsWith(" ");
    return new FormatField(name, extent, reader, key, after, delimiter(index), followsBlank);
  }

  private String after(int index) {
    String text = pieces.get(index).after.toString();
    return latin1(index == pieces.size() - 1 ? text.stripTrailing() : text);
  }

  private char delimiter(int index) {
    for (int i = index; i < pieces.size(); i++) {
      if (!after(i).isEmpty()) {
        return after(i).charAt(0);
      }
    }
    return 0;
  }

  /** Narrows or widens a field's usual extent by what the format has after it. */
  private FieldExtent extent(int index, String after) {
    Piece piece = pieces.get(index);
    FieldExtent usual = piece.extent;
    Field field = names.field(piece.name);
    if (WORDS.contains(usual) && after.startsWith("\"")) {
      // Inside quotes, even a method or a host can hold a blank.
      return FieldExtent.DELIMITED;
    }
    if (usual == FieldExtent.PATH && !after.isEmpty()) {
      // A decoded path can hold a question mark.
      return FieldExtent.CLIENT_TEXT;
    }
    if (after.startsWith(" ") && (usual == FieldExtent.DELIMITED || field == Field.FORWARDED_FOR)) {
      return FieldExtent.LIST;
    }
    if (usual == FieldExtent.NUMBER && after.startsWith(".")) {
      return FieldExtent.DIGITS;
    }
    boolean fractionFollows =
        after.isEmpty() && index + 1 < pieces.size() && pieces.get(index + 1).timePart != null;
    return field == Field.EPOCH_SECONDS && fractionFollows ? FieldExtent.TEN_CHARACTERS : usual;
  }

  private static String latin1(String text) {
    return new String(Bytes.of(text), StandardCharsets.ISO_8859_1);
  }
}
