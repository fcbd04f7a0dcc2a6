package weblog.report.scan.internal;

import com.esotericsoftware.kryo.io.Output;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.types.StructType;

/** A {@link Grouping} as it travels to the executors: with columns in place of expressions. */
final class BoundGrouping implements Serializable {
  private static final long serialVersionUID = 1;

  private record Key(int column, KeyType type) implements Serializable {}

  private record Allowed(Key key, HashIndex hashes) implements Serializable {}

  final int limit;
  final boolean slowestFirst;
  private final long seed;
  private final int[] conditions;
  private final Allowed[] allowed;
  private final boolean hasPeriod;
  private final long fromMicros;
  private final long untilMicros;
  private final Key[] keys;
  private final Key distinct;

  /** Takes the expressions of the scanned rows, and their types in the same order. */
  BoundGrouping(Grouping grouping, List<String> expressions, StructType schema, long seed) {
    this.seed = seed;
    limit = grouping.limit();
    slowestFirst = grouping.slowestFirst();
    conditions = grouping.conditions().stream().mapToInt(expressions::indexOf).toArray();
    for (int condition : conditions) {
      if (key(expressions.get(condition), expressions, schema).type != KeyType.BOOLEAN) {
        throw new IllegalArgumentException(expressions.get(condition) + " is no condition");
      }
    }
    List<Allowed> sets = new ArrayList<>();
    grouping
        .allowed()
        .forEach(
            (expression, values) -> {
              Key key = key(expression, expressions, schema);
              HashIndex hashes = new HashIndex();
              values.forEach(value -> hashes.add(key.type.hash(value, seed)));
              sets.add(new Allowed(key, hashes));
            });
    allowed = sets.toArray(Allowed[]::new);
    hasPeriod = grouping.from() != null;
    fromMicros = hasPeriod ? DateTimeUtils.localDateTimeToMicros(grouping.from()) : 0;
    untilMicros = hasPeriod ? DateTimeUtils.localDateTimeToMicros(grouping.until()) : 0;
    keys = grouping.keys().stream().map(key -> key(key, expressions, schema)).toArray(Key[]::new);
    distinct = grouping.distinct() == null ? null : key(grouping.distinct(), expressions, schema);
  }

  /** Hashes each column of a row once, however many groupings use it. */
  static final class RowHashes {
    private final long[] hashes;
    private final long[] hashedInRow;
    private long rowNumber;
    private InternalRow row;

    RowHashes(int columns) {
      hashes = new long[columns];
      hashedInRow = new long[columns];
    }

    void moveTo(InternalRow next) {
      row = next;
      rowNumber++;
    }

    private long of(Key key, long seed) {
      if (hashedInRow[key.column] != rowNumber) {
        hashedInRow[key.column] = rowNumber;
        hashes[key.column] = key.type.hash(row, key.column, seed);
      }
      return hashes[key.column];
    }
  }

  boolean accepts(InternalRow row, RowHashes hashes) {
    for (int condition : conditions) {
      if (row.isNullAt(condition) || !row.getBoolean(condition)) {
        return false;
      }
    }
    if (hasPeriod && !isInPeriod(row)) {
      return false;
    }
    for (Allowed set : allowed) {
      if (!set.hashes.contains(hashes.of(set.key, seed))) {
        return false;
      }
    }
    return true;
  }

  long groupHash(RowHashes hashes) {
    long hash = seed;
    for (Key key : keys) {
      hash = XXH64.hashLong(hashes.of(key, seed), hash);
    }
    return hash;
  }

  boolean hasValueToCount(InternalRow row) {
    return distinct != null && !row.isNullAt(distinct.column);
  }

  long valueHash(RowHashes hashes) {
    return hashes.of(distinct, seed);
  }

  byte[] writeKey(InternalRow row, Output scratch) {
    scratch.clear();
    for (Key key : keys) {
      key.type.write(row, key.column, scratch);
    }
    return scratch.toBytes();
  }

  List<Object> readKey(byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    List<Object> values = new ArrayList<>(keys.length);
    for (Key key : keys) {
      values.add(key.type.read(buffer));
    }
    return values;
  }

  private boolean isInPeriod(InternalRow row) {
    return !row.isNullAt(Totals.MOMENT)
        && row.getLong(Totals.MOMENT) >= fromMicros
        && row.getLong(Totals.MOMENT) <= untilMicros;
  }

  private static Key key(String expression, List<String> expressions, StructType schema) {
    int column = expressions.indexOf(expression);
    return new Key(column, KeyType.of(expression, schema.fields()[column].dataType()));
  }
}
