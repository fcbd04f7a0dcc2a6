package weblog.parse.internal.logformat;

import java.util.function.ObjIntConsumer;
import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.fields.FieldExtent;
import weblog.parse.internal.fields.LoggedTime;
import weblog.parse.internal.fields.ParsedLine;

/** The conversions in Apache's {@code %{%d/%b/%Y %T}t}. Each reads one part of the time. */
final class Strftime {
  record Part(FieldExtent extent, FormatField.Reader reader) {}

  /** {@code msec_frac} and {@code usec_frac}. */
  static final Part FRACTION =
      new Part(
          FieldExtent.DIGITS,
          (b, from, to, parsed) -> {
            parsed.time.readFraction(b, from, to);
            return to > from;
          });

  private static final FormatField.Reader OFFSET =
      (b, from, to, parsed) -> parsed.time.readOffset(b, from, to);

  private Strftime() {}

  /** Returns the pattern with its compound conversions spelled out. */
  static String expand(String pattern) {
    return pattern
        .replace("%F", "%Y-%m-%d")
        .replace("%T", "%H:%M:%S")
        .replace("%R", "%H:%M")
        .replace("%D", "%m/%d/%y")
        .replace("%h", "%b");
  }

  /** Returns the part for one conversion letter. */
  static Part part(char letter, String directive) {
    return switch (letter) {
      case 'Y' -> number(FieldExtent.FOUR_CHARACTERS, (time, n) -> time.year = n);
      case 'y' -> twoDigits((time, n) -> time.year = n + (n < 69 ? 2000 : 1900));
      case 'm' -> twoDigits((time, n) -> time.month = n);
      case 'd', 'e' -> twoDigits((time, n) -> time.day = n);
      case 'H', 'k' -> twoDigits((time, n) -> time.hour = n);
      case 'M' -> twoDigits((time, n) -> time.minute = n);
      case 'S' -> twoDigits((time, n) -> time.second = n);
      case 'b', 'B' -> new Part(FieldExtent.LETTERS, Strftime::monthName);
      case 'a', 'A' -> new Part(FieldExtent.LETTERS, (b, from, to, parsed) -> to > from);
      case 'z' -> new Part(FieldExtent.OFFSET, OFFSET);
      case 'Z' -> new Part(FieldExtent.LETTERS, OFFSET);
      default ->
          throw new IllegalArgumentException(
              "the time conversion %" + letter + " in " + directive + " is not supported");
    };
  }

  private static boolean monthName(byte[] b, int from, int to, ParsedLine parsed) {
    parsed.time.month = to - from < 3 ? 0 : LoggedTime.monthNumber(b, from);
    return parsed.time.month > 0;
  }

  private static Part twoDigits(ObjIntConsumer<LoggedTime> store) {
    return number(FieldExtent.TWO_CHARACTERS, store);
  }

  private static Part number(FieldExtent width, ObjIntConsumer<LoggedTime> store) {
    return new Part(
        width,
        (b, from, to, parsed) -> {
          int value = (int) Bytes.number(b, Bytes.skipBlanks(b, from, to), to);
          store.accept(parsed.time, value);
          return value >= 0;
        });
  }
}
