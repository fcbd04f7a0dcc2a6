package weblog.parse.internal;

import java.util.function.ObjIntConsumer;

/** Compiles the pattern of Apache's {@code %{...}t} into a step for each part of the time. */
final class Strftime {
  private Strftime() {}

  /** Returns the conversions that {@code pattern} holds, with the compound ones spelled out. */
  static String expand(String pattern) {
    return pattern
        .replace("%F", "%Y-%m-%d")
        .replace("%T", "%H:%M:%S")
        .replace("%R", "%H:%M")
        .replace("%D", "%m/%d/%y")
        .replace("%h", "%b");
  }

  /** Returns the step for one conversion letter. */
  static FormatField step(char letter, String directive) {
    return switch (letter) {
      case 'Y' -> number(FieldExtent.FOUR, (time, n) -> time.year = n);
      case 'y' -> number(FieldExtent.TWO, (time, n) -> time.year = n + (n < 69 ? 2000 : 1900));
      case 'm' -> number(FieldExtent.TWO, (time, n) -> time.month = n);
      case 'd', 'e' -> number(FieldExtent.TWO, (time, n) -> time.day = n);
      case 'H', 'k' -> number(FieldExtent.TWO, (time, n) -> time.hour = n);
      case 'M' -> number(FieldExtent.TWO, (time, n) -> time.minute = n);
      case 'S' -> number(FieldExtent.TWO, (time, n) -> time.second = n);
      case 'b', 'B' -> part(FieldExtent.LETTERS, Strftime::monthName);
      case 'a', 'A' -> part(FieldExtent.LETTERS, (b, from, to, parsed) -> to > from);
      case 'z' ->
          part(FieldExtent.OFFSET, (b, from, to, parsed) -> parsed.time.readOffset(b, from, to));
      case 'Z' ->
          part(FieldExtent.LETTERS, (b, from, to, parsed) -> parsed.time.readOffset(b, from, to));
      default ->
          throw new IllegalArgumentException(
              "the time conversion %" + letter + " in " + directive + " is not supported");
    };
  }

  /** Returns the step for {@code msec_frac} and {@code usec_frac}. */
  static FormatField fraction() {
    return part(
        FieldExtent.NUMBER,
        (b, from, to, parsed) -> {
          parsed.time.readFraction(b, from, to);
          return Bytes.number(b, from, to) >= 0;
        });
  }

  private static boolean monthName(byte[] b, int from, int to, ParsedLine parsed) {
    parsed.time.month = to - from < 3 ? 0 : LoggedTime.monthNumber(b, from);
    return parsed.time.month > 0;
  }

  private static FormatField number(FieldExtent width, ObjIntConsumer<LoggedTime> store) {
    return part(
        width,
        (b, from, to, parsed) -> {
          int value = (int) Bytes.number(b, Bytes.skipBlanks(b, from, to), to);
          store.accept(parsed.time, value);
          return value >= 0;
        });
  }

  private static FormatField part(FieldExtent shape, FormatField.Reader reader) {
    return new FormatField("time", shape, reader, "");
  }
}
