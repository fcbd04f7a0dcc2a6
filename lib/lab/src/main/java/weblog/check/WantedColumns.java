package weblog.check;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.date_format;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import weblog.check.Expectation.Difference;

/** Finds the columns that an exercise asks for in a student's DataFrame. */
final class WantedColumns {
  private WantedColumns() {}

  /**
   * Applies a rule to the wanted columns of a result, with dates and times as text. They are found
   * by name, whatever else is there, or by position if there are just as many.
   */
  static Expectation of(List<String> wanted, Function<Dataset<Row>, Optional<Difference>> rule) {
    return actual -> {
      if (!(actual instanceof Dataset<?> df)) {
        return Difference.of("That is no DataFrame.", "");
      }
      List<String> names =
          Arrays.stream(df.columns()).map(name -> name.toLowerCase(Locale.ROOT)).toList();
      if (wanted.stream().allMatch(name -> Collections.frequency(names, name) == 1)) {
        return rule.apply(select(df, wanted, wanted.stream().mapToInt(names::indexOf).toArray()));
      }
      String mismatch = "The columns are " + List.of(df.columns()) + ", not " + wanted + ".";
      if (names.size() != wanted.size()) {
        return Difference.of(mismatch, "");
      }
      return rule.apply(select(df, wanted, IntStream.range(0, wanted.size()).toArray()))
          .map(wrong -> new Difference(mismatch + " " + wrong.kind(), wrong.detail()));
    };
  }

  private static Dataset<Row> select(Dataset<?> df, List<String> wanted, int[] positions) {
    // The student's own names may be there twice, or hold dots.
    Dataset<Row> numbered =
        df.toDF(
            IntStream.range(0, df.columns().length).mapToObj(i -> "c" + i).toArray(String[]::new));
    Column[] columns = new Column[positions.length];
    for (int i = 0; i < positions.length; i++) {
      DataType type = df.schema().fields()[positions[i]].dataType();
      columns[i] = comparable(col("c" + positions[i]), type).as(wanted.get(i));
    }
    return numbered.select(columns);
  }

  /** Spark writes the text, so that the machine's time zone has no say in it. */
  private static Column comparable(Column column, DataType type) {
    if (type.equals(DataTypes.TimestampType) || type.equals(DataTypes.TimestampNTZType)) {
      return date_format(column, "yyyy-MM-dd HH:mm:ss");
    }
    return type.equals(DataTypes.DateType) ? column.cast("string") : column;
  }
}
