package weblog.exercises.internal;

import static weblog.check.spi.PlainValues.plain;
import static weblog.check.spi.PlainValues.same;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import weblog.check.spi.Fault;
import weblog.check.spi.RowFaults;

/** Compares the keys with the highest counts. Any of several that tie may take a place. */
final class Ranking {
  private final Map<?, ?> countOfKey;
  private final List<?> top;

  Ranking(Map<?, Long> counts, int places) {
    countOfKey = (Map<?, ?>) plain(counts);
    top =
        (List<?>)
            plain(
                counts.entrySet().stream()
                    .sorted(Comparator.comparingLong(entry -> -entry.getValue()))
                    .limit(places)
                    .toList());
  }

  List<?> top() {
    return top;
  }

  Optional<Fault> faultOf(List<?> got) {
    List<Object> missing = new ArrayList<>(top);
    List<Object> extra = new ArrayList<>();
    List<Object> perhapsTied = new ArrayList<>();
    Set<Object> seen = new HashSet<>();
    for (Object row : got) {
      boolean isTrue = count(row) != null && same(count(row), countOfKey.get(cell(row, 0)));
      if (!isTrue || !seen.add(cell(row, 0))) {
        extra.add(row);
      } else if (!missing.remove(row)) {
        perhapsTied.add(row);
      }
    }
    for (Object row : perhapsTied) {
      missing.stream()
          .filter(other -> same(count(row), count(other)))
          .findFirst()
          .ifPresentOrElse(missing::remove, () -> extra.add(row));
    }
    return RowFaults.ofContent("rows", got.size(), top.size(), missing, extra)
        .or(() -> faultOfOrder(got));
  }

  private Optional<Fault> faultOfOrder(List<?> got) {
    return RowFaults.ofOrder(
            "rows",
            got.stream().map(Ranking::count).toList(),
            top.stream().map(Ranking::count).toList())
        .map(
            fault ->
                fault.reworded(fault.kind() + " The highest count comes first.", fault.detail()));
  }

  private static Object count(Object row) {
    return cell(row, 1);
  }

  private static Object cell(Object row, int column) {
    return row instanceof List<?> pair && pair.size() == 2 ? pair.get(column) : null;
  }
}
