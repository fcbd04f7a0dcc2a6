package weblog.check.spi;

import static weblog.check.spi.PlainValues.bare;
import static weblog.check.spi.PlainValues.plain;
import static weblog.check.spi.PlainValues.same;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Dataset;
import tech.tablesaw.api.Table;

/** Expects what is equal to a given value, list, set or table. */
final class ExpectedValue implements Expected {
  private final Object given;
  private final Object wanted;

  ExpectedValue(Object given) {
    this.given = given;
    wanted = plain(given);
  }

  @Override
  public Optional<Fault> faultOf(Object result) {
    if (wanted instanceof Collection<?> items) {
      return faultOfRows(result, new ArrayList<>(items));
    } else if (result instanceof Dataset<?>) {
      return Fault.of("Got a DataFrame where one value is wanted.");
    } else if (same(plain(result), wanted)) {
      return Optional.empty();
    }
    String contrast = Contrast.of(wanted, plain(result));
    return Fault.of("The value is wrong.", StringUtils.capitalize(contrast) + ".");
  }

  @Override
  public Object rightResult() {
    return given;
  }

  private Optional<Fault> faultOfRows(Object result, List<?> items) {
    Optional<List<String>> names = columnsOf(given).or(() -> columnsOf(result));
    String noun = names.isPresent() ? "rows" : "items";
    Function<List<?>, Optional<Fault>> rule = got -> compare(noun, got, items);
    if (result instanceof Dataset<?> df) {
      return WantedColumns.exactly(names.orElseThrow()).judge(df, items.size(), rule);
    }
    Object rows = result;
    if (result instanceof Table table
        && table.columnCount() == names.orElseThrow().size()
        && Set.copyOf(table.columnNames()).equals(Set.copyOf(names.get()))) {
      rows = table.selectColumns(names.get().toArray(String[]::new));
    }
    rows = plain(rows);
    boolean fits = rows instanceof List<?> || (rows instanceof Set<?> && wanted instanceof Set<?>);
    return fits
        ? rule.apply(new ArrayList<>((Collection<?>) rows))
        : RowFaults.ofSingleValue(result);
  }

  /** Rows with one column may stand for their values. */
  private Optional<Fault> compare(String noun, List<?> got, List<?> items) {
    return wanted instanceof Set<?>
        ? RowFaults.ofAnyOrder(noun, bare(got), new HashSet<>(bare(items)))
        : RowFaults.ofSequence(noun, bare(got), bare(items));
  }

  private static Optional<List<String>> columnsOf(Object value) {
    if (value instanceof Dataset<?> df) {
      return Optional.of(List.of(df.columns()));
    }
    return value instanceof Table table ? Optional.of(table.columnNames()) : Optional.empty();
  }
}
