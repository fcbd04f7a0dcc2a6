package weblog.check.spi;

import java.lang.reflect.Array;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import scala.jdk.javaapi.CollectionConverters;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;
import weblog.rows.FetchedRows;

/** Compares values as a student means them, whatever their Java types. */
public final class PlainValues {
  private static final double TOLERANCE = 1e-6;
  private static final int SHOWN_ITEMS = 12;
  private static final int SHOWN_CHARACTERS = 100;

  /** Tablesaw cannot tell an empty text from a missing one, so this equals both "" and null. */
  private static final Object MISSING_TEXT =
      new Object() {
        @Override
        public String toString() {
          return "";
        }
      };

  private PlainValues() {}

  /** Whole numbers become longs; tables, rows, tuples, records and arrays become lists. */
  public static Object plain(Object value) {
    if (value instanceof Number number) {
      return number(number);
    } else if (value instanceof CharSequence || value instanceof Character) {
      return value.toString();
    } else if (value instanceof Set<?> set) {
      return new HashSet<>(plainList(set));
    } else if (value instanceof Collection<?> items) {
      return plainList(items);
    } else if (value instanceof Map<?, ?> map) {
      Map<Object, Object> copy = new HashMap<>();
      map.forEach((key, item) -> copy.put(plain(key), plain(item)));
      return copy;
    }
    List<?> parts = parts(value);
    return parts == null ? value : plainList(parts);
  }

  /** Returns the plain values of a row, a tuple or the like. */
  public static List<Object> row(Object row) {
    return Collections.unmodifiableList((List<?>) plain(row));
  }

  /** Returns rows that have one column as their bare values. */
  public static List<?> bare(List<?> rows) {
    return rows.stream()
        .map(row -> row instanceof List<?> list && list.size() == 1 ? list.get(0) : row)
        .toList();
  }

  private static List<Object> plainList(Collection<?> items) {
    return items.stream().map(PlainValues::plain).toList();
  }

  private static Object number(Number number) {
    if (number instanceof Long || number instanceof Integer) {
      return number.longValue();
    }
    double value = number.doubleValue();
    boolean exact = number instanceof BigInteger || number instanceof BigDecimal;
    if (value == Math.rint(value) && Math.abs(value) < (exact ? 0x1p63 : 0x1p53)) {
      return number.longValue();
    }
    return value;
  }

  private static List<?> parts(Object value) {
    if (value instanceof Dataset<?> df) {
      return df.collectAsList();
    } else if (value instanceof Table table) {
      return IntStream.range(0, table.rowCount())
          .mapToObj(i -> table.columns().stream().map(column -> cell(column, i)).toList())
          .toList();
    } else if (value instanceof Column<?> column) {
      return IntStream.range(0, column.size()).mapToObj(i -> cell(column, i)).toList();
    } else if (value instanceof Row row) {
      return IntStream.range(0, row.length()).mapToObj(row::get).toList();
    } else if (value instanceof scala.collection.Seq<?> seq) {
      return IntStream.range(0, seq.length()).mapToObj(seq::apply).toList();
    } else if (value instanceof scala.Product tuple) {
      return IntStream.range(0, tuple.productArity()).mapToObj(tuple::productElement).toList();
    } else if (value instanceof Map.Entry<?, ?> pair) {
      return Arrays.asList(pair.getKey(), pair.getValue());
    } else if (value instanceof Record record) {
      return components(record);
    } else if (value != null && value.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList();
    }
    return null;
  }

  private static Object cell(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return column instanceof StringColumn ? MISSING_TEXT : null;
    }
    return column.get(row);
  }

  private static List<Object> components(Record record) {
    List<Object> values = new ArrayList<>();
    for (RecordComponent component : record.getClass().getRecordComponents()) {
      try {
        component.getAccessor().setAccessible(true);
        values.add(component.getAccessor().invoke(record));
      } catch (ReflectiveOperationException e) {
        throw new IllegalArgumentException("Cannot read " + component + " of " + record, e);
      }
    }
    return values;
  }

  /** Compares two plain values. Only the expected one's {@code equals} is ever asked. */
  public static boolean same(Object actual, Object expected) {
    if (actual instanceof Long a && expected instanceof Long e) {
      return a.equals(e);
    } else if (actual instanceof Number a && expected instanceof Number e) {
      double gap = Math.abs(a.doubleValue() - e.doubleValue());
      return e.equals(a)
          || (Double.isFinite(gap)
              && gap <= TOLERANCE * Math.max(Math.abs(e.doubleValue()), TOLERANCE));
    } else if (actual instanceof List<?> a && expected instanceof List<?> e) {
      return a.size() == e.size()
          && IntStream.range(0, e.size()).allMatch(i -> same(a.get(i), e.get(i)));
    } else if (actual instanceof Collection<?> a && expected instanceof Set<?> e) {
      return a.size() == e.size()
          && (e.equals(new HashSet<>(a))
              || without(new ArrayList<>(e), new ArrayList<>(a)).isEmpty());
    } else if (actual instanceof Map<?, ?> a && expected instanceof Map<?, ?> e) {
      return e.keySet().equals(a.keySet())
          ? e.keySet().stream().allMatch(k -> same(a.get(k), e.get(k)))
          : same(entries(a), new HashSet<>(entries(e)));
    } else if (actual instanceof scala.collection.Map<?, ?> a) {
      return same(plain(CollectionConverters.asJava(a)), expected);
    } else if (expected instanceof scala.collection.Map<?, ?> e) {
      return same(actual, plain(CollectionConverters.asJava(e)));
    } else if (MISSING_TEXT.equals(actual) || MISSING_TEXT.equals(expected)) {
      return Stream.of(actual, expected)
          .allMatch(v -> v == null || "".equals(v) || MISSING_TEXT.equals(v));
    } else if (actual == null || expected == null) {
      return actual == null && expected == null;
    }
    // A date or a time has a class in java.sql, and one or two in java.time.
    return expected.getClass() == actual.getClass()
        ? expected.equals(actual)
        : FetchedRows.local(expected).equals(FetchedRows.local(actual));
  }

  static List<?> entries(Map<?, ?> map) {
    return plainList(map.entrySet());
  }

  /** Returns the items of {@code all} that {@code others} does not match one for one. */
  public static List<Object> without(List<?> all, List<?> others) {
    List<Object> rest = new ArrayList<>(all);
    for (Object other : others) {
      for (int i = 0; i < rest.size(); i++) {
        if (same(other, rest.get(i))) {
          rest.remove(i);
          break;
        }
      }
    }
    return rest;
  }

  /** Writes a plain value for a message, cutting what is long. */
  public static String show(Object value) {
    if (value instanceof List<?> list) {
      String more = list.size() > SHOWN_ITEMS ? ", ...]" : "]";
      return list.stream()
          .limit(SHOWN_ITEMS)
          .map(PlainValues::show)
          .collect(Collectors.joining(", ", "[", more));
    } else if (value instanceof Set<?> set) {
      return "the set " + show(new ArrayList<>(set));
    } else if (value instanceof Map<?, ?> map) {
      return "the map " + show(entries(map));
    } else if (value instanceof scala.collection.Map<?, ?> map) {
      return show(plain(CollectionConverters.asJava(map)));
    } else if (MISSING_TEXT.equals(value)) {
      return "(missing)";
    }
    String text = String.valueOf(value).replaceAll("\\p{Cc}", "?");
    String cut =
        text.length() > SHOWN_CHARACTERS ? text.substring(0, SHOWN_CHARACTERS) + "..." : text;
    return value instanceof String ? '"' + cut + '"' : cut;
  }
}
