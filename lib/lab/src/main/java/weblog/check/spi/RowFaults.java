package weblog.check.spi;

import static weblog.check.spi.PlainValues.plain;
import static weblog.check.spi.PlainValues.same;
import static weblog.check.spi.PlainValues.show;
import static weblog.check.spi.PlainValues.without;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Says how two lists of plain rows differ: first in number, then in content, then in order. */
public final class RowFaults {
  private static final int SHOWN_ROWS = 3;
  private static final String NULL_FOR_ZERO =
      "Some rows have null where 0 belongs. A sum of no values is null, and so is what an outer"
          + " join does not find. Count with count_if, or put the 0 in with coalesce.";

  private RowFaults() {}

  /** Compares rows that must come in a given order. The noun is "rows" or "items". */
  public static Optional<Fault> ofSequence(String noun, List<?> got, List<?> wanted) {
    if (same(got, wanted)) {
      return Optional.empty();
    }
    return ofContent(noun, got.size(), wanted.size(), without(wanted, got), without(got, wanted))
        .or(() -> ofOrder(noun, got, wanted));
  }

  /** Compares rows that may come in any order. */
  static Optional<Fault> ofAnyOrder(String noun, List<?> got, Set<?> wanted) {
    if (same(got, wanted)) {
      return Optional.empty();
    }
    List<?> all = new ArrayList<>(wanted);
    return ofContent(noun, got.size(), all.size(), without(all, got), without(got, all));
  }

  /** Compares the numbers of rows, and gives examples of those that are missing or extra. */
  public static Optional<Fault> ofContent(
      String noun, int got, int wanted, List<?> missing, List<?> extra) {
    String examples = examples(missing, extra);
    if (got != wanted) {
      return Fault.of(
          "There are too " + (got < wanted ? "few " : "many ") + noun + ".",
          "Expected " + wanted + ", got " + got + "." + examples);
    }
    return examples.isEmpty()
        ? Optional.empty()
        : Fault.of("Some " + noun + " are wrong.", examples);
  }

  /** Finds the first place where two equally long lists differ. */
  public static Optional<Fault> ofOrder(String noun, List<?> got, List<?> wanted) {
    for (int i = 0; i < wanted.size(); i++) {
      if (!same(got.get(i), wanted.get(i))) {
        return Fault.of(
            Fault.Cause.ORDER,
            "The " + noun + " are right, but in the wrong order.",
            "At place " + (i + 1) + " " + Contrast.of(wanted.get(i), got.get(i)) + ".");
      }
    }
    return Optional.empty();
  }

  public static Optional<Fault> ofCount(long got, long wanted) {
    if (got == wanted) {
      return Optional.empty();
    }
    return Fault.of("The number of rows is wrong.", "Expected " + wanted + ", got " + got + ".");
  }

  /** Applies a rule, and says so if the rows would meet it with a 0 in the place of each null. */
  static Optional<Fault> by(Function<List<?>, Optional<Fault>> rule, List<?> rows) {
    Optional<Fault> fault = rule.apply(rows);
    if (fault.isEmpty() || rows.stream().noneMatch(RowFaults::hasNull)) {
      return fault;
    }
    List<?> mended = rows.stream().map(row -> hasNull(row) ? withZeros(row) : row).toList();
    return rule.apply(mended).isPresent()
        ? fault
        : Fault.of(Fault.Cause.NULL_FOR_ZERO, NULL_FOR_ZERO, fault.get().detail());
  }

  private static boolean hasNull(Object row) {
    return row instanceof List<?> values && values.stream().anyMatch(Objects::isNull);
  }

  private static Object withZeros(Object row) {
    return ((List<?>) row).stream().<Object>map(value -> value == null ? 0L : value).toList();
  }

  /** Returns the fault of a result that has no rows at all. */
  public static Optional<Fault> ofSingleValue(Object result) {
    String given = result instanceof Set<?> ? "a set, which has no order," : "a single value";
    return Fault.of(
        "Got " + given + " where a list or DataFrame is wanted.",
        "Got " + show(plain(result)) + ".");
  }

  private static String examples(List<?> missing, List<?> extra) {
    for (Object wanted : missing.subList(0, Math.min(SHOWN_ROWS, missing.size()))) {
      for (Object got : extra.subList(0, Math.min(SHOWN_ROWS, extra.size()))) {
        if (show(wanted).equals(show(got))) {
          return "\n  For one, " + Contrast.of(wanted, got) + ".";
        }
      }
    }
    return examples("Missing", missing) + examples("Extra", extra);
  }

  private static String examples(String label, List<?> rows) {
    if (rows.isEmpty()) {
      return "";
    }
    List<String> shown = rows.stream().limit(SHOWN_ROWS).map(PlainValues::show).toList();
    String more = rows.size() > SHOWN_ROWS ? ", ..." : "";
    return "\n  " + label + ": " + String.join(", ", shown) + more;
  }
}
