package weblog.exercises.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.date_format;
import static weblog.check.spi.PlainValues.plain;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;
import weblog.check.spi.PlainValues;
import weblog.check.spi.RowFaults;
import weblog.check.spi.WantedColumns;
import weblog.rows.FetchedRows;
import weblog.session.spi.Sessions;

/**
 * The columns of an exercise's result, and the kinds of rows that can be expected in them. An
 * expected row is a list or a map's entry, with dates and times as text.
 */
final class Table {
  private final StructType schema;
  private final WantedColumns columns;
  private final boolean takesLists;

  private Table(String ddl, Function<List<String>, WantedColumns> wanted, boolean takesLists) {
    schema = StructType.fromDDL(ddl);
    columns = wanted.apply(List.of(schema.fieldNames()));
    this.takesLists = takesLists;
  }

  /** Takes names and types as in SQL: {@code "day INT, count BIGINT"}. */
  static Table of(String columns) {
    return new Table(columns, WantedColumns::among, false);
  }

  /** For a result that may also be a list of rows, and whose columns depend on the rules. */
  static Table classic(String columns, MarkingRules rules) {
    return new Table(columns, rules::columns, true);
  }

  Expected inOrder(Collection<?> rows) {
    List<?> wanted = plainRows(rows);
    return judgedBy(wanted, got -> RowFaults.ofSequence("rows", got, wanted));
  }

  /** Expects rows that are each known by their first columns. */
  Expected inAnyOrder(int keyColumns, Collection<?> rows) {
    List<?> wanted = plainRows(rows);
    return judgedBy(
        wanted, new KeyedRows(List.of(schema.fieldNames()), keyColumns, wanted)::faultOf);
  }

  /** Expects the highest counts first. Ties may come in any order, and any may make the cut. */
  Expected ranking(Map<?, Long> counts, int places) {
    Ranking ranking = new Ranking(counts, places);
    return judgedBy(ranking.top(), ranking::faultOf);
  }

  /** Expects rows that meet a rule, and has some that do. */
  Expected judgedBy(List<?> rightRows, Function<List<?>, Optional<Fault>> rule) {
    return new Expected() {
      @Override
      public Object fetch(Object result) {
        return result instanceof Dataset<?> df
            ? columns.fetch(withTimesAsText(df), rightRows.size())
            : result;
      }

      @Override
      public Optional<Fault> faultOf(Object result) {
        Object fetched = fetch(result);
        if (!takesLists && !(fetched instanceof FetchedRows)) {
          return Fault.of("That is no DataFrame.");
        }
        return columns.judge(fetched, rightRows.size(), rule);
      }

      @Override
      public Object rightResult() {
        return dataFrame(rightRows);
      }
    };
  }

  /**
   * For a result that is too long to fetch: Spark sums its columns up, and the summary is checked.
   *
   * @param legend tells the student what a row of the summary is, as a fault speaks of those rows
   * @param rightRows those of a whole right result
   */
  Expected summarized(
      String legend,
      UnaryOperator<Dataset<Row>> summary,
      Expected expected,
      Supplier<List<?>> rightRows) {
    return new Expected() {
      @Override
      public Object fetch(Object result) {
        if (!(result instanceof Dataset<?> df)) {
          return result;
        }
        Dataset<Row> selected = columns.select(df);
        boolean fits = selected.columns().length == schema.size();
        Object rows =
            fits ? expected.fetch(summary.apply(selected.toDF(schema.fieldNames()))) : null;
        return new Summary(List.of(selected.columns()), rows);
      }

      @Override
      public Optional<Fault> faultOf(Object result) {
        return fetch(result) instanceof Summary fetched
            ? columns.judge(
                fetched.names(),
                () -> expected.faultOf(fetched.rows()).map(fault -> fault.after(legend)))
            : Fault.of("That is no DataFrame.");
      }

      @Override
      public Object rightResult() {
        return dataFrame(rightRows.get());
      }
    };
  }

  /** For a result that later cells use, which need the columns under their names. */
  Expected underTheirNames(Expected expected) {
    return new Expected() {
      @Override
      public Object fetch(Object result) {
        return isMisnamed(result) ? result : expected.fetch(result);
      }

      @Override
      public Optional<Fault> faultOf(Object result) {
        if (isMisnamed(result)) {
          return Fault.of(
              "The next cells need the columns " + columns.names() + " under those names.");
        }
        return expected.faultOf(result);
      }

      @Override
      public Object rightResult() {
        return expected.rightResult();
      }
    };
  }

  private boolean isMisnamed(Object result) {
    return result instanceof Dataset<?> df && !columns.areNamedIn(df);
  }

  private record Summary(List<String> names, Object rows) {}

  /** Makes a DataFrame of expected rows. Spark casts their text to the columns' types. */
  private Dataset<Row> dataFrame(List<?> rows) {
    StructType texts = new StructType();
    List<Column> casts = new ArrayList<>();
    for (StructField field : schema.fields()) {
      texts = texts.add(field.name(), DataTypes.StringType);
      casts.add(col(field.name()).cast(field.dataType()));
    }
    List<Row> written =
        rows.stream()
            .map(row -> PlainValues.row(row).stream().map(value -> Objects.toString(value, null)))
            .map(values -> RowFactory.create(values.toArray()))
            .toList();
    return Sessions.current().createDataFrame(written, texts).select(casts.toArray(Column[]::new));
  }

  private static List<?> plainRows(Collection<?> rows) {
    return (List<?>) plain(new ArrayList<>(rows));
  }

  /** Spark writes the text, so that the machine's time zone has no say in it. */
  private static Dataset<?> withTimesAsText(Dataset<?> df) {
    StructField[] fields = df.schema().fields();
    if (Stream.of(fields)
        .map(StructField::dataType)
        .noneMatch(type -> isTime(type) || isDate(type))) {
      return df;
    }
    String[] numbers =
        IntStream.range(0, fields.length).mapToObj(i -> "c" + i).toArray(String[]::new);
    Stream<Column> texts =
        IntStream.range(0, fields.length)
            .mapToObj(i -> asText(col(numbers[i]), fields[i].dataType()));
    return df.toDF(numbers).select(texts.toArray(Column[]::new)).toDF(df.columns());
  }

  private static Column asText(Column column, DataType type) {
    if (isTime(type)) {
      return date_format(column, "yyyy-MM-dd HH:mm:ss");
    }
    return isDate(type) ? column.cast("string") : column;
  }

  private static boolean isTime(DataType type) {
    return type.equals(DataTypes.TimestampType) || type.equals(DataTypes.TimestampNTZType);
  }

  private static boolean isDate(DataType type) {
    return type.equals(DataTypes.DateType);
  }
}
