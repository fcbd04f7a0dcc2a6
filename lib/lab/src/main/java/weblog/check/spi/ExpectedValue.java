package weblog.check.spi;

import static weblog.check.spi.PlainValues.plain;
import static weblog.check.spi.PlainValues.same;
import static weblog.check.spi.PlainValues.show;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;

/** Expects what is equal to a given value, list or DataFrame. */
final class ExpectedValue implements Expected {
  private final Object given;
  private final Object wanted;

  ExpectedValue(Object given) {
    this.given = given;
    wanted = plain(given);
  }

  @Override
  public Optional<Fault> faultOf(Object result) {
    if (wanted instanceof List<?> items) {
      return result instanceof Dataset<?> df ? faultOfTable(df, items) : faultOfList(result, items);
    } else if (result instanceof Dataset<?>) {
      return Fault.of("Got a DataFrame where one value is wanted.");
    } else if (same(plain(result), wanted)) {
      return Optional.empty();
    }
    return Fault.of(
        "The value is wrong.", "Expected " + show(wanted) + ", got " + show(plain(result)) + ".");
  }

  @Override
  public Object rightResult() {
    return given;
  }

  private Optional<Fault> faultOfList(Object result, List<?> items) {
    if (plain(result) instanceof List<?> list) {
      return RowFaults.ofSequence(given instanceof Dataset<?> ? "rows" : "items", list, items);
    }
    return RowFaults.ofSingleValue(result);
  }

  /** A DataFrame with one column may stand for the list of its values. */
  private Optional<Fault> faultOfTable(Dataset<?> df, List<?> items) {
    Dataset<?> model = given instanceof Dataset<?> table ? table : df;
    WantedColumns columns = WantedColumns.exactly(List.of(model.columns()));
    List<?> rows =
        items.stream()
            .map(item -> item instanceof List<?> ? item : Collections.singletonList(item))
            .toList();
    return columns.judge(df, rows.size(), got -> RowFaults.ofSequence("rows", got, rows));
  }
}
