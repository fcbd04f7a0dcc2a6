package weblog.exercises.internal;

import static weblog.check.spi.PlainValues.same;
import static weblog.check.spi.PlainValues.show;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import weblog.check.spi.Fault;
import weblog.check.spi.RowFaults;

/** Compares rows that may come in any order, each known by its first columns. */
record KeyedRows(List<String> columns, int keyColumns, List<?> wanted) {
  Optional<Fault> faultOf(List<?> got) {
    Map<List<?>, List<?>> missing = new LinkedHashMap<>();
    wanted.forEach(row -> missing.put(key((List<?>) row), (List<?>) row));
    List<Object> extra = new ArrayList<>();
    Optional<Fault> wrongValue = Optional.empty();
    for (Object item : got) {
      List<?> row = item instanceof List<?> list && list.size() == columns.size() ? list : null;
      List<?> partner = row == null ? null : missing.remove(key(row));
      if (partner == null) {
        extra.add(item);
      } else if (wrongValue.isEmpty()) {
        wrongValue = wrongValue(row, partner);
      }
    }
    if (missing.isEmpty() && extra.isEmpty()) {
      return wrongValue;
    }
    String wrongKeys = "Some rows have the wrong " + String.join(" or ", key(columns)) + ".";
    String twice = "Two rows have the same " + String.join(" and ", key(columns)) + ".";
    return RowFaults.ofContent(
            "rows", got.size(), wanted.size(), List.copyOf(missing.values()), extra)
        .map(fault -> got.size() == wanted.size() ? new Fault(wrongKeys, fault.detail()) : fault)
        .map(fault -> repeatsAKey(got) ? fault.after(twice) : fault);
  }

  private boolean repeatsAKey(List<?> rows) {
    Set<List<?>> keys = new HashSet<>();
    return rows.stream()
        .anyMatch(
            item ->
                item instanceof List<?> row && row.size() == columns.size() && !keys.add(key(row)));
  }

  private <V> List<V> key(List<V> row) {
    return row.subList(0, keyColumns);
  }

  private Optional<Fault> wrongValue(List<?> row, List<?> partner) {
    for (int i = keyColumns; i < columns.size(); i++) {
      if (!same(row.get(i), partner.get(i))) {
        return Fault.of(
            "The column " + columns.get(i) + " is wrong in some rows.",
            "Expected " + show(partner) + ", got " + show(row) + ".");
      }
    }
    return Optional.empty();
  }
}
