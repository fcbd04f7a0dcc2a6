package weblog.parse.internal.formats;

import weblog.parse.internal.bytes.TextView;
import weblog.parse.internal.fields.ParsedLine;

/**
 * What the user's {@code logFormat}, or the lack of one, makes of a line. Each method is given a
 * cleared {@link ParsedLine} and returns whether the line is in the format. It is then a request,
 * unless the parsed line has an error that says what else it records.
 */
interface LineFormat {
  /** Reads a line only if it cannot be a wrapped one. This is the quick way for most lines. */
  boolean scanIfClearlyUnwrapped(byte[] b, int from, int to, ParsedLine parsed);

  /** Reads a line that has no wrapper, or rejects it. */
  boolean scan(byte[] b, int from, int to, ParsedLine parsed);

  /** Reads a line that starts like a wrapper, only if that start is a part of the format. */
  boolean scanWithPrefix(byte[] b, int from, int to, ParsedLine parsed);

  /** Returns what to add to the reason for a reject, or the empty string. */
  String advice(String reason, TextView unwrapped, TextView whole);
}
