package weblog.report.scan.internal;

import com.esotericsoftware.kryo.io.Output;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.unsafe.types.UTF8String;

/** The types that can be grouped by. Their values are stored as bytes that sort as SQL's do. */
enum KeyType {
  TEXT,
  BOOLEAN,
  INT,
  LONG,
  DATE;

  static KeyType of(String expression, DataType type) {
    return switch (type.typeName()) {
      case "string" -> TEXT;
      case "boolean" -> BOOLEAN;
      case "integer" -> INT;
      case "long" -> LONG;
      case "date" -> DATE;
      default ->
          throw new IllegalArgumentException(
              "A Query takes text, whole numbers, dates and booleans, but "
                  + expression
                  + " is a "
                  + type.simpleString()
                  + ". Cast it to one of those.");
    };
  }

  long hash(InternalRow row, int column, long seed) {
    if (row.isNullAt(column)) {
      return seed;
    }
    return this == TEXT
        ? XXH64.hashUTF8String(row.getUTF8String(column), seed)
        : XXH64.hashLong(number(row, column), seed);
  }

  /** Returns the hash that a row with this Java value gets. */
  long hash(Object value, long seed) {
    if (value == null) {
      return seed;
    }
    return switch (this) {
      case TEXT -> XXH64.hashUTF8String(UTF8String.fromString((String) value), seed);
      case BOOLEAN -> XXH64.hashLong((Boolean) value ? 1 : 0, seed);
      case INT, LONG -> XXH64.hashLong(((Number) value).longValue(), seed);
      case DATE -> XXH64.hashLong(((LocalDate) value).toEpochDay(), seed);
    };
  }

  void write(InternalRow row, int column, Output key) {
    key.writeBoolean(!row.isNullAt(column));
    if (row.isNullAt(column)) {
      return;
    }
    if (this != TEXT) {
      key.writeLong(number(row, column) ^ Long.MIN_VALUE);
      return;
    }
    // UTF-8 has no byte 255, so adding one to each frees 0 to mark the end.
    byte[] text = row.getUTF8String(column).getBytes();
    key.writeBytes(text);
    byte[] written = key.getBuffer();
    for (int i = key.position() - text.length; i < key.position(); i++) {
      written[i]++;
    }
    key.writeByte(0);
  }

  Object read(ByteBuffer key) {
    if (key.get() == 0) {
      return null;
    }
    return switch (this) {
      case TEXT -> readText(key);
      case BOOLEAN -> readNumber(key) == 1;
      case INT -> (int) readNumber(key);
      case LONG -> readNumber(key);
      case DATE -> LocalDate.ofEpochDay(readNumber(key));
    };
  }

  private long number(InternalRow row, int column) {
    return switch (this) {
      case BOOLEAN -> row.getBoolean(column) ? 1 : 0;
      case INT, DATE -> row.getInt(column);
      default -> row.getLong(column);
    };
  }

  private static long readNumber(ByteBuffer key) {
    return key.getLong() ^ Long.MIN_VALUE;
  }

  private static String readText(ByteBuffer key) {
    byte[] text = new byte[key.remaining()];
    int length = 0;
    for (byte next = key.get(); next != 0; next = key.get()) {
      text[length++] = (byte) (next - 1);
    }
    return new String(text, 0, length, StandardCharsets.UTF_8);
  }
}
