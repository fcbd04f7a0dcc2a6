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
  static Step step(char letter, String directive) {
    return switch (letter) {
      case 'Y' -> number(Shape.FOUR, (clock, n) -> clock.year = n);
      case 'y' -> number(Shape.TWO, (clock, n) -> clock.year = n + (n < 69 ? 2000 : 1900));
      case 'm' -> number(Shape.TWO, (clock, n) -> clock.month = n);
      case 'd', 'e' -> number(Shape.TWO, (clock, n) -> clock.day = n);
      case 'H', 'k' -> number(Shape.TWO, (clock, n) -> clock.hour = n);
      case 'M' -> number(Shape.TWO, (clock, n) -> clock.minute = n);
      case 'S' -> number(Shape.TWO, (clock, n) -> clock.second = n);
      case 'b', 'B' -> part(Shape.LETTERS, Strftime::monthName);
      case 'a', 'A' -> part(Shape.LETTERS, (b, from, to, entry) -> to > from);
      case 'z' -> part(Shape.OFFSET, (b, from, to, entry) -> entry.clock.readOffset(b, from, to));
      case 'Z' -> part(Shape.LETTERS, (b, from, to, entry) -> entry.clock.readOffset(b, from, to));
      default ->
          throw new IllegalArgumentException(
              "the time conversion %" + letter + " in " + directive + " is not supported");
    };
  }

  /** Returns the step for {@code msec_frac} and {@code usec_frac}. */
  static Step fraction() {
    return part(
        Shape.NUMBER,
        (b, from, to, entry) -> {
          entry.clock.readFraction(b, from, to);
          return Bytes.number(b, from, to) >= 0;
        });
  }

  private static boolean monthName(byte[] b, int from, int to, Entry entry) {
    entry.clock.month = to - from < 3 ? 0 : Clock.monthNumber(b, from);
    return entry.clock.month > 0;
  }

  private static Step number(Shape width, ObjIntConsumer<Clock> store) {
    return part(
        width,
        (b, from, to, entry) -> {
          int value = (int) Bytes.number(b, Bytes.skipBlanks(b, from, to), to);
          store.accept(entry.clock, value);
          return value >= 0;
        });
  }

  private static Step part(Shape shape, Step.Reader reader) {
    return new Step("time", shape, reader, "");
  }
}
