package weblog.exercises.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.apache.commons.lang3.SerializationException;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import weblog.session.spi.Sessions;

/**
 * Keeps a solution's result with its Java and Spark types, as text, so that it can be given back.
 */
final class Originals {
  private record StoredTable(StructType schema, List<Row> rows) implements Serializable {}

  private Originals() {}

  static String ofRows(StructType schema, List<?> rows) {
    return of(new StoredTable(schema, rows.stream().map(Row.class::cast).toList()));
  }

  /** Returns null for what Java cannot serialize. Nothing can then build on that result. */
  static String of(Object result) {
    Object copy = result instanceof List<?> list ? new ArrayList<>(list) : result;
    try {
      return copy instanceof Serializable value
          ? Base64.getEncoder().encodeToString(SerializationUtils.serialize(value))
          : null;
    } catch (SerializationException e) {
      return null;
    }
  }

  static Object read(String text) {
    Object value = deserialize(Base64.getDecoder().decode(text));
    return value instanceof StoredTable table
        ? Sessions.current().createDataFrame(table.rows(), table.schema())
        : value;
  }

  /** A course of release 0.3 has stored tables under the name of another package. */
  private static Object deserialize(byte[] bytes) {
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes)) {
          @Override
          protected Class<?> resolveClass(ObjectStreamClass stored)
              throws IOException, ClassNotFoundException {
            boolean isTable = stored.getName().endsWith(".Originals$StoredTable");
            return isTable ? StoredTable.class : super.resolveClass(stored);
          }
        }) {
      return in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new SerializationException(e);
    }
  }
}
