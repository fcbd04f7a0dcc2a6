package weblog.exercises.internal;

import static weblog.check.spi.PlainValues.same;
import static weblog.check.spi.PlainValues.show;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;
import weblog.check.spi.PlainValues;

/**
 * Compares the three most requested pages of each date. Of pages with equal counts, any may make
 * the cut.
 *
 * @param counts the requests of each date and path
 * @param top rows that are right, the highest counts first
 */
record TopPages(Map<List<String>, Long> counts, List<List<?>> top) {
  private static final int PLACES = 3;
  private static final Table TABLE = Table.of("date DATE, path STRING, count BIGINT");

  static Expected expected(Map<List<String>, Long> counts) {
    Map<String, Integer> placesTaken = new HashMap<>();
    List<List<?>> top = new ArrayList<>();
    for (var page :
        counts.entrySet().stream()
            .sorted(Comparator.comparingLong(entry -> -entry.getValue()))
            .toList()) {
      String date = page.getKey().get(0);
      if (placesTaken.merge(date, 1, Integer::sum) <= PLACES) {
        top.add(List.of(date, page.getKey().get(1), page.getValue()));
      }
    }
    return TABLE.judgedBy(top, new TopPages(counts, top)::faultOf);
  }

  private Optional<Fault> faultOf(List<?> rows) {
    List<List<?>> got = rows.stream().<List<?>>map(PlainValues::row).toList();
    return faultOfARow(got).or(() -> faultOfADate(countsByDate(got)));
  }

  private Optional<Fault> faultOfARow(List<List<?>> rows) {
    Set<List<?>> seen = new HashSet<>();
    for (List<?> row : rows) {
      Long count = counts.get(List.of(date(row), String.valueOf(row.get(1))));
      if (count == null) {
        return Fault.of(
            "Some rows have a path that was no page on that date, or no whole date.",
            "For one, " + show(row) + ".");
      } else if (!same(row.get(2), count)) {
        return Fault.of(
            "The column count is wrong in some rows.",
            "Expected " + count + " in " + show(row) + ".");
      } else if (!seen.add(row)) {
        return Fault.of("Some rows are there more than once.", "For one, " + show(row) + ".");
      }
    }
    return Optional.empty();
  }

  private Optional<Fault> faultOfADate(Map<String, List<Long>> gotByDate) {
    for (var date : countsByDate(top).entrySet()) {
      List<Long> wanted = date.getValue();
      List<Long> got = gotByDate.getOrDefault(date.getKey(), List.of());
      if (!got.equals(wanted)) {
        return Fault.of(
            whyNotTheTop(got.size(), wanted.size()),
            "On " + date.getKey() + " expected the counts " + wanted + ", got " + show(got) + ".");
      }
    }
    return Optional.empty();
  }

  private static String whyNotTheTop(int rows, int wanted) {
    if (rows > wanted) {
      return "Some dates have more than three rows. Pages with equal counts must not share a place.";
    }
    return rows < wanted
        ? "Some dates have too few rows."
        : "Some dates do not have their most requested pages.";
  }

  private static Map<String, List<Long>> countsByDate(List<List<?>> rows) {
    Map<String, List<Long>> byDate = new TreeMap<>();
    rows.forEach(
        row ->
            byDate
                .computeIfAbsent(date(row), unused -> new ArrayList<>())
                .add(Math.round(((Number) row.get(2)).doubleValue())));
    byDate.values().forEach(counts -> counts.sort(Comparator.reverseOrder()));
    return byDate;
  }

  /** A date may come as a timestamp at midnight. */
  private static String date(List<?> row) {
    return String.valueOf(row.get(0)).replace(" 00:00:00", "");
  }
}
