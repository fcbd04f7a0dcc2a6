package weblog.check.spi;

import static org.apache.spark.sql.functions.col;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.rows.FetchedRows;

/**
 * The one rule for a result's columns. They are found by name, in any order and whatever else is
 * there. Failing that they are taken by position, if there are just as many.
 *
 * @param allowsOthers false where two DataFrames are to be equal, and for a course of release 0.2
 */
public record WantedColumns(List<String> names, boolean allowsOthers) {
  /** How many more rows than it wants a check looks at. A wrong result may have millions. */
  private static final int SPARE_ROWS = 10_000;

  public static WantedColumns among(List<String> names) {
    return new WantedColumns(names, true);
  }

  public static WantedColumns exactly(List<String> names) {
    return new WantedColumns(names, false);
  }

  public boolean areNamedIn(Dataset<?> df) {
    List<String> present = spelled(List.of(df.columns()));
    return (allowsOthers || present.size() == names.size())
        && spelled(names).stream().allMatch(name -> Collections.frequency(present, name) == 1);
  }

  /** Returns the wanted columns in their order. If they are not named, returns all as they are. */
  public Dataset<Row> select(Dataset<?> df) {
    if (names.equals(List.of(df.columns())) || !areNamedIn(df)) {
      return df.toDF();
    }
    // The result's other names may be there twice, and any may hold dots.
    List<String> present = spelled(List.of(df.columns()));
    String[] numbers =
        IntStream.range(0, present.size()).mapToObj(i -> "c" + i).toArray(String[]::new);
    Stream<Column> wanted =
        spelled(names).stream().map(name -> col(numbers[present.indexOf(name)]));
    return df.toDF(numbers)
        .select(wanted.toArray(Column[]::new))
        .toDF(names.toArray(String[]::new));
  }

  /** Brings the wanted columns to the driver, as plain values. */
  public FetchedRows fetch(Dataset<?> df, int wantedRows) {
    Dataset<Row> selected = select(df);
    int limit = wantedRows + SPARE_ROWS;
    boolean fits = selected.columns().length == names.size();
    List<Row> rows = fits ? selected.takeAsList(limit + 1) : List.of();
    return new FetchedRows(
        List.of(selected.columns()),
        rows.stream().limit(limit).map(PlainValues::row).toList(),
        rows.size() > limit);
  }

  /** Applies a rule to the rows of a DataFrame, of what {@link #fetch} gave, or of a list. */
  public Optional<Fault> judge(
      Object result, int wantedRows, Function<List<?>, Optional<Fault>> rule) {
    if (result instanceof Dataset<?> df) {
      return judge(fetch(df, wantedRows), wantedRows, rule);
    } else if (result instanceof FetchedRows fetched) {
      String counts = "Expected " + wantedRows + ", got more than " + fetched.rows().size() + ".";
      return judge(
          fetched.columns(),
          () ->
              fetched.cut()
                  ? Fault.of("There are too many rows.", counts)
                  : RowFaults.by(rule, fetched.rows()));
    }
    return PlainValues.plain(result) instanceof List<?> rows
        ? RowFaults.by(rule, rows)
        : RowFaults.ofSingleValue(result);
  }

  /** Applies a rule unless the number of columns is wrong. Other names matter only if it fails. */
  public Optional<Fault> judge(List<String> selected, Supplier<Optional<Fault>> rule) {
    String mismatch = "The columns are " + selected + ", not " + names + ".";
    if (selected.size() != names.size()) {
      return Fault.of(mismatch);
    }
    return rule.get().map(fault -> selected.equals(names) ? fault : fault.after(mismatch));
  }

  /** Like Spark, the rule does not mind capitals. The exact one does. */
  private List<String> spelled(List<String> columns) {
    return allowsOthers
        ? columns.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList()
        : columns;
  }
}
