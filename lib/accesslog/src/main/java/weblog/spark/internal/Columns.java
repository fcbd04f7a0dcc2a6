package weblog.spark.internal;

import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.apache.spark.sql.types.DataTypes.LongType;
import static org.apache.spark.sql.types.DataTypes.StringType;
import static org.apache.spark.sql.types.DataTypes.TimestampNTZType;
import static org.apache.spark.sql.types.DataTypes.TimestampType;
import static org.apache.spark.sql.types.DataTypes.createMapType;

import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import weblog.files.internal.ParsedLineReader;
import weblog.parse.internal.bytes.TextView;
import weblog.parse.internal.fields.LineDetail;
import weblog.parse.internal.fields.ParsedLine;

/** The data source's columns, and how each gets from a parsed line into a vector. */
final class Columns {
  static final StructType SCHEMA =
      new StructType()
          .add("host", StringType)
          .add("ident", StringType)
          .add("user", StringType)
          .add("time", TimestampType)
          .add("local_time", TimestampNTZType)
          .add("request", StringType)
          .add("method", StringType)
          .add("path", StringType)
          .add("query", StringType)
          .add("protocol", StringType)
          .add("status", IntegerType)
          .add("content_size", LongType)
          .add("referrer", StringType)
          .add("user_agent", StringType)
          .add("vhost", StringType)
          .add("forwarded_for", StringType)
          .add("duration_ms", DoubleType)
          .add("extra", createMapType(StringType, StringType))
          .add("_corrupt_record", StringType)
          .add("_error", StringType);

  static final String METADATA = "_metadata";
  static final StructType METADATA_TYPE =
      new StructType()
          .add("file_path", StringType)
          .add("file_name", StringType)
          .add("byte_offset", LongType)
          .add("line", StringType)
          .add("file_size", LongType)
          .add("file_modification_time", TimestampType);

  private Columns() {}

  /** Returns what the parser must read for these columns. */
  static Set<LineDetail> details(StructType schema) {
    Set<LineDetail> details = EnumSet.noneOf(LineDetail.class);
    for (String name : schema.fieldNames()) {
      switch (name) {
        case "method", "path", "query", "protocol", "vhost" ->
            details.add(LineDetail.REQUEST_PARTS);
        case "referrer", "user_agent", "forwarded_for", "duration_ms" ->
            details.add(LineDetail.TRAILING_FIELDS);
        case "extra" -> details.add(LineDetail.EXTRA);
        default -> {}
      }
    }
    return details;
  }

  /** Returns what copies the reader's current value of a column into a given row of {@code out}. */
  static IntConsumer writer(StructField field, ParsedLineReader reader, WritableColumnVector out) {
    ParsedLine parsed = reader.parsed();
    return switch (field.name()) {
      case "host" -> text(parsed.host, out);
      case "ident" -> text(parsed.ident, out);
      case "user" -> text(parsed.user, out);
      case "request" -> text(parsed.request, out);
      case "method" -> text(parsed.method, out);
      case "path" -> text(parsed.path, out);
      case "query" -> text(parsed.query, out);
      case "protocol" -> text(parsed.protocol, out);
      case "referrer" -> text(parsed.referrer, out);
      case "user_agent" -> text(parsed.userAgent, out);
      case "vhost" -> text(parsed.vhost, out);
      case "forwarded_for" -> text(parsed.forwardedFor, out);
      case "time" -> row -> put(parsed.time.isSet(), parsed.time.epochMicros(), out, row);
      case "local_time" -> row -> put(parsed.time.isSet(), parsed.time.localMicros(), out, row);
      case "content_size" -> row -> put(parsed.size != ParsedLine.ABSENT, parsed.size, out, row);
      case "status" -> row -> putInt(parsed.status != ParsedLine.ABSENT, parsed.status, out, row);
      case "duration_ms" ->
          row -> {
            if (Double.isNaN(parsed.durationMs)) {
              out.putNull(row);
            } else {
              out.putDouble(row, parsed.durationMs);
            }
          };
      case "extra" -> row -> put(parsed.extra, out, row);
      case "_corrupt_record" ->
          row -> put(parsed.error == null ? null : reader.line().string(), out, row);
      case "_error" -> row -> put(parsed.error, out, row);
      case METADATA -> struct((StructType) field.dataType(), reader, out);
      case "file_path" -> text(reader.filePath(), out);
      case "file_name" -> text(reader.fileName(), out);
      case "byte_offset" -> row -> out.putLong(row, reader.position());
      case "file_size" -> row -> out.putLong(row, reader.file().length());
      case "file_modification_time" -> row -> out.putLong(row, reader.file().modified() * 1000);
      case "line" -> text(reader.line(), out);
      default -> throw new IllegalArgumentException("accesslog has no column " + field.name());
    };
  }

  private static IntConsumer struct(
      StructType type, ParsedLineReader reader, WritableColumnVector out) {
    IntConsumer all = row -> {};
    for (int i = 0; i < type.length(); i++) {
      all = all.andThen(writer(type.fields()[i], reader, out.getChild(i)));
    }
    return all;
  }

  private static IntConsumer text(TextView text, WritableColumnVector out) {
    return row -> {
      if (text.isNull()) {
        out.putNull(row);
      } else {
        out.putByteArray(row, text.bytes, text.start, text.length());
      }
    };
  }

  private static void putInt(boolean present, int value, WritableColumnVector out, int row) {
    if (present) {
      out.putInt(row, value);
    } else {
      out.putNull(row);
    }
  }

  private static void put(boolean present, long value, WritableColumnVector out, int row) {
    if (present) {
      out.putLong(row, value);
    } else {
      out.putNull(row);
    }
  }

  private static void put(String value, WritableColumnVector out, int row) {
    if (value == null) {
      out.putNull(row);
    } else {
      out.putByteArray(row, value.getBytes(StandardCharsets.UTF_8));
    }
  }

  private static void put(Map<String, String> map, WritableColumnVector out, int row) {
    if (map.isEmpty()) {
      out.putNull(row);
      return;
    }
    out.putArray(row, out.getChild(0).getElementsAppended(), map.size());
    map.forEach(
        (key, value) -> {
          append(key, out.getChild(0));
          append(value, out.getChild(1));
        });
  }

  private static void append(String value, WritableColumnVector out) {
    byte[] bytes = value.getBytes(StandardCharsets.UTF_8);
    out.appendByteArray(bytes, 0, bytes.length);
  }
}
