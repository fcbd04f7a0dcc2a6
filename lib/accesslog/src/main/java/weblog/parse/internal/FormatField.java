package weblog.parse.internal;

/**
 * One field of a compiled format.
 *
 * @param name what a reject's reason calls it
 * @param after the fixed text that follows it, as ISO 8859-1 characters for its UTF-8 bytes
 */
record FormatField(String name, FieldExtent shape, Reader reader, String after) {
  /** Stores a value, or returns false if it cannot be one of this field. */
  interface Reader {
    boolean read(byte[] b, int from, int to, ParsedLine parsed);
  }

  FormatField followedBy(String text) {
    return new FormatField(name, shape, reader, after + text);
  }
}
