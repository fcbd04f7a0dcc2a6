package weblog.parse.internal.logformat;

import weblog.parse.internal.fields.FieldExtent;
import weblog.parse.internal.fields.ParsedLine;

/**
 * One field of a compiled format. Fixed text is held as ISO 8859-1 characters for its UTF-8 bytes.
 *
 * @param name what a reject's reason calls it
 * @param reader null for a field that only goes to {@code extra}
 * @param extraKey its key in {@code extra}, or null if it never goes there
 * @param after the fixed text that follows it at once
 * @param delimiter the first character of fixed text anywhere after it, or 0
 * @param followsBlank whether blanks before it can be padding
 */
record FormatField(
    String name,
    FieldExtent extent,
    Reader reader,
    String extraKey,
    String after,
    char delimiter,
    boolean followsBlank) {

  /** Stores a value, or returns false if it cannot be one of this field. */
  interface Reader {
    boolean read(byte[] b, int from, int to, ParsedLine parsed);
  }
}
