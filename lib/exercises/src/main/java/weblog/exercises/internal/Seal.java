package weblog.exercises.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import weblog.check.spi.Fault;
import weblog.check.spi.PlainValues;

/**
 * Hashes of a recorded result, by which a handout knows it without holding it.
 *
 * <p>A hash allows no tolerance, so fractions are rounded first. Each list has a hash for as many
 * digits as a check compares, and one for fewer.
 */
record Seal(List<String> anyOrder, List<String> inOrder) {
  private static final Fault NEARLY =
      new Fault(
          Fault.Code.UNDECIDED,
          "Cannot tell: your fractions are close, and only grading knows how close.",
          "");

  /** The value is as the file of recorded results stores it. */
  static Seal of(String answer, Object value) {
    return new Seal(hashes(answer, value, false), hashes(answer, value, true));
  }

  Optional<Fault> faultOf(Seal given, boolean isOrdered) {
    List<String> wanted = isOrdered ? inOrder : anyOrder;
    List<String> got = isOrdered ? given.inOrder : given.anyOrder;
    if (wanted.get(0).equals(got.get(0))) {
      return Optional.empty();
    } else if (wanted.get(1).equals(got.get(1))) {
      return Optional.of(NEARLY);
    }
    boolean areRowsRight = anyOrder.get(0).equals(given.anyOrder.get(0));
    return Fault.of(
        areRowsRight ? "The rows are right, but their order is not." : "The result is wrong.");
  }

  private static List<String> hashes(String answer, Object value, boolean isOrdered) {
    return Stream.of(7, 4)
        .map(digits -> DigestUtils.sha256Hex(answer + " " + whole(value, digits, isOrdered)))
        .toList();
  }

  private static String whole(Object value, int digits, boolean isOrdered) {
    if (!(value instanceof List<?> list)) {
      return text(value, digits);
    }
    Stream<String> rows = PlainValues.bare(list).stream().map(row -> text(row, digits));
    return (isOrdered ? rows : rows.sorted()).toList().toString();
  }

  private static String text(Object value, int digits) {
    if (value instanceof List<?> list) {
      return list.stream().map(item -> text(item, digits)).toList().toString();
    } else if (value instanceof Double fraction) {
      // In two steps, so that 0.12345 and 0.12344999999 go the same way.
      BigDecimal steady = BigDecimal.valueOf(fraction).round(new MathContext(digits + 2));
      return steady.round(new MathContext(digits)).stripTrailingZeros().toPlainString();
    }
    return value instanceof String text ? text.length() + ":" + text : String.valueOf(value);
  }
}
