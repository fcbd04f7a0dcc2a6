package weblog.check;

import static weblog.check.Values.plain;
import static weblog.check.Values.same;
import static weblog.check.Values.show;
import static weblog.check.Values.without;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import weblog.check.Expectation.Difference;

/** The kinds of expected result. Each reports columns first, then row counts, then rows. */
final class Expectations {
  private static final int SHOWN_ROWS = 3;

  private Expectations() {}

  /** Expects a value, the items of a list in their order, or a DataFrame's rows in theirs. */
  static Expectation value(Object expected) {
    Object wanted = plain(expected);
    if (wanted instanceof List<?> list) {
      return sequence(expected instanceof Dataset<?> df ? List.of(df.columns()) : null, list);
    }
    return actual -> {
      if (actual instanceof Dataset<?>) {
        return Difference.of("Got a DataFrame where one value is wanted.", "");
      }
      return same(plain(actual), wanted)
          ? Optional.empty()
          : Difference.of(
              "The value is wrong.",
              "Expected " + show(wanted) + ", got " + show(plain(actual)) + ".");
    };
  }

  /** Expects a row for each key, in the map's order. */
  static Expectation rows(String key, String value, Map<?, ?> rows) {
    return sequence(List.of(key, value), (List<?>) plain(new ArrayList<>(rows.entrySet())));
  }

  /** Expects the {@code n} highest counts. Ties may come in any order, and any may make the cut. */
  static Expectation ranking(String key, Map<?, Long> counts, int n) {
    List<?> top =
        (List<?>)
            plain(
                counts.entrySet().stream()
                    .sorted(Comparator.comparingLong(e -> -e.getValue()))
                    .limit(n)
                    .toList());
    Map<?, ?> countOf = (Map<?, ?>) plain(counts);
    return table(
        List.of(key, "count"),
        top.size(),
        result -> {
          // Each row of the result stands in for an expected one that it ties with.
          List<Object> missing = new ArrayList<>(top);
          List<Object> extra = new ArrayList<>();
          List<Object> tied = new ArrayList<>();
          Set<Object> seen = new HashSet<>();
          for (Object row : result.rows()) {
            boolean real =
                same(cell(row, 1), countOf.getOrDefault(cell(row, 0), null))
                    && cell(row, 1) != null;
            if (!real || !seen.add(cell(row, 0))) {
              extra.add(row);
            } else if (!missing.remove(row)) {
              tied.add(row);
            }
          }
          for (Object row : tied) {
            missing.stream()
                .filter(other -> same(cell(row, 1), cell(other, 1)))
                .findFirst()
                .ifPresentOrElse(missing::remove, () -> extra.add(row));
          }
          return differingRows("rows", result, top.size(), missing, extra)
              .or(
                  () ->
                      order(
                          "rows",
                          counts(result.rows()),
                          counts(top),
                          "The highest count comes first."));
        });
  }

  /** Expects a row for each key and its count, in any order. */
  static Expectation countsInAnyOrder(String key, Map<?, Long> counts) {
    List<?> wanted = (List<?>) plain(new ArrayList<>(counts.entrySet()));
    return table(
        List.of(key, "count"),
        wanted.size(),
        result -> {
          Set<Object> missing = new LinkedHashSet<>(wanted);
          List<Object> extra = new ArrayList<>();
          for (Object row : result.rows()) {
            if (!missing.remove(row)) {
              extra.add(row);
            }
          }
          return differingRows("rows", result, wanted.size(), new ArrayList<>(missing), extra);
        });
  }

  /** Expects a DataFrame with so many columns and rows, of which none is fetched. */
  static Expectation shape(List<String> columns, long rows) {
    return actual -> {
      if (!(actual instanceof Dataset<?> df)) {
        return Difference.of("That is no DataFrame.", "");
      }
      if (df.columns().length != columns.size()) {
        return Difference.of(
            "The columns are " + List.of(df.columns()) + ", not " + columns + ".", "");
      }
      return rowCount(df.count(), rows);
    };
  }

  static Optional<Difference> rowCount(long got, long wanted) {
    if (got == wanted) {
      return Optional.empty();
    }
    return Difference.of(
        "The number of rows is wrong.", "Expected " + wanted + ", got " + got + ".");
  }

  /** Takes what any of several expectations takes. The first one says what is wrong. */
  static Expectation either(List<Expectation> choices) {
    List<Expectation> others = choices.subList(1, choices.size());
    return actual ->
        choices
            .get(0)
            .compare(actual)
            .filter(wrong -> others.stream().allMatch(other -> other.compare(actual).isPresent()));
  }

  /** Expects any {@code n} different values of a set, or all of a smaller one. */
  static Expectation anyOf(String column, Set<?> allowed, int n) {
    int wanted = Math.min(n, allowed.size());
    return table(
        List.of(column),
        wanted,
        result -> {
          List<?> values = result.values();
          if (new HashSet<>(values).size() < values.size()) {
            return Difference.of("Some rows are there more than once.", "");
          }
          List<?> extra = values.stream().filter(value -> !allowed.contains(value)).toList();
          return differingRows("rows", result, wanted, List.of(), extra);
        });
  }

  private static Expectation sequence(List<String> columns, List<?> wanted) {
    return table(
        columns,
        wanted.size(),
        result -> {
          boolean bare = !wanted.isEmpty() && !(wanted.get(0) instanceof List);
          List<?> rows = bare && result.columns() != null ? result.values() : result.rows();
          String noun = columns == null && result.columns() == null ? "items" : "rows";
          return same(rows, wanted)
              ? Optional.empty()
              : differingRows(
                      noun, result, wanted.size(), without(wanted, rows), without(rows, wanted))
                  .or(() -> order(noun, rows, wanted, ""));
        });
  }

  /** Names of columns are free as long as the rows are right; their number is not. */
  private static Expectation table(
      List<String> columns, int rows, Function<Result, Optional<Difference>> rule) {
    return actual -> {
      Result result = Result.of(actual, columns, rows);
      if (result == null) {
        return Difference.of(
            "Got a single value where a list or DataFrame is wanted.",
            "Got " + show(plain(actual)) + ".");
      }
      if (columns == null || result.columns() == null || columns.equals(result.columns())) {
        return rule.apply(result);
      }
      String mismatch = "The columns are " + result.columns() + ", not " + columns + ".";
      return columns.size() != result.columns().size()
          ? Difference.of(mismatch, "")
          : rule.apply(result)
              .map(wrong -> new Difference(mismatch + " " + wrong.kind(), wrong.detail()));
    };
  }

  private static Optional<Difference> differingRows(
      String noun, Result result, int wanted, List<?> missing, List<?> extra) {
    boolean complete = result.count() == result.rows().size();
    String examples = (complete ? examples("Missing", missing) : "") + examples("Extra", extra);
    if (result.count() != wanted) {
      return Difference.of(
          "There are too " + (result.count() < wanted ? "few " : "many ") + noun + ".",
          "Expected " + wanted + ", got " + result.count() + "." + examples);
    }
    return examples.isEmpty()
        ? Optional.empty()
        : Difference.of("Some " + noun + " are wrong.", examples);
  }

  private static Optional<Difference> order(String noun, List<?> got, List<?> wanted, String rule) {
    for (int i = 0; i < wanted.size(); i++) {
      if (!same(got.get(i), wanted.get(i))) {
        return Difference.of(
            ("The " + noun + " are right, but in the wrong order. " + rule).strip(),
            "At place "
                + (i + 1)
                + " expected "
                + show(wanted.get(i))
                + ", got "
                + show(got.get(i))
                + ".");
      }
    }
    return Optional.empty();
  }

  private static String examples(String label, List<?> rows) {
    if (rows.isEmpty()) {
      return "";
    }
    List<String> shown = rows.stream().limit(SHOWN_ROWS).map(Values::show).toList();
    return "\n  "
        + label
        + ": "
        + String.join(", ", shown)
        + (rows.size() > SHOWN_ROWS ? ", ..." : "");
  }

  private static List<?> counts(List<?> rows) {
    return rows.stream().map(row -> cell(row, 1)).toList();
  }

  private static Object cell(Object row, int column) {
    return row instanceof List<?> pair && pair.size() == 2 ? pair.get(column) : null;
  }
}
