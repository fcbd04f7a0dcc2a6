package weblog.kernel.cluster.internal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.apache.commons.io.input.ClassLoaderObjectInputStream;
import org.apache.spark.util.AccumulatorV2;

/**
 * Java's serialisation, which Spark uses for a closure too, with a look at each part of a value.
 */
final class Serialised {
  record Read(Object value, boolean hasAccumulator) {}

  private Serialised() {}

  static byte[] bytesOf(Object value, Consumer<Object> eachPart) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    write(
        value,
        bytes,
        part -> {
          eachPart.accept(part);
          return part;
        });
    return bytes.toByteArray();
  }

  static Read read(byte[] bytes, ClassLoader classes) throws IOException, ClassNotFoundException {
    try (var in =
        new ClassLoaderObjectInputStream(classes, new ByteArrayInputStream(bytes)) {
          boolean hasAccumulator;

          {
            enableResolveObject(true);
          }

          @Override
          protected Object resolveObject(Object part) {
            hasAccumulator |= part instanceof AccumulatorV2;
            return part;
          }
        }) {
      return new Read(in.readObject(), in.hasAccumulator);
    }
  }

  /** Returns a number that changes when the value does, or -1 if it can no longer be serialised. */
  static long checksumOf(Object value) {
    CRC32 checksum = new CRC32();
    try {
      OutputStream nowhere = new CheckedOutputStream(OutputStream.nullOutputStream(), checksum);
      write(value, nowhere, part -> changesByUse(part) ? null : part);
      return checksum.getValue();
    } catch (IOException | RuntimeException e) {
      return -1;
    }
  }

  /** Accumulators, schemas and formats of dates do, and nothing is lost with their copies. */
  private static boolean changesByUse(Object part) {
    String type = part.getClass().getName();
    return part instanceof AccumulatorV2
        || type.startsWith("org.apache.spark.")
        || type.startsWith("java.text.");
  }

  private static void write(Object value, OutputStream target, UnaryOperator<Object> replacement)
      throws IOException {
    try (var out =
        new ObjectOutputStream(target) {
          {
            enableReplaceObject(true);
          }

          @Override
          protected Object replaceObject(Object part) {
            return replacement.apply(part);
          }
        }) {
      out.writeObject(value);
    }
  }
}
