package weblog.files.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;

/** The codecs are those of Commons Compress, which Spark ships: Hadoop has none for xz. */
enum Compression {
  GZIP(".gz"),
  BZIP2(".bz2"),
  ZSTD(".zst"),
  XZ(".xz");

  private static final int MAGIC_BYTES = 10;

  final String suffix;

  Compression(String suffix) {
    this.suffix = suffix;
  }

  /** Returns the compression of a file that starts with these bytes, or null if it has none. */
  static Compression of(byte[] head) {
    int length = Math.min(head.length, MAGIC_BYTES);
    String magic = new String(head, 0, length, StandardCharsets.ISO_8859_1);
    if (magic.startsWith("\037\213")) {
      return GZIP;
    }
    boolean bzip2Block = magic.startsWith("1AY&SY", 4) || magic.startsWith("\027rE8P", 4);
    if (magic.startsWith("BZh") && (bzip2Block || length < MAGIC_BYTES)) {
      return BZIP2;
    }
    if (magic.startsWith("(\265/\375") || magic.startsWith("*M\030", 1)) {
      return ZSTD;
    }
    return magic.startsWith("\3757zXZ") ? XZ : null;
  }

  static boolean isInName(String fileName) {
    return Arrays.stream(values()).anyMatch(kind -> fileName.endsWith(kind.suffix));
  }

  /** Unpacks all members of an archive, as {@code cat a.gz b.gz} makes one with two. */
  @SuppressWarnings("deprecation") // The builders that replace these came after Spark 4.0.
  InputStream unpack(InputStream packed) throws IOException {
    return switch (this) {
      case GZIP -> new GzipCompressorInputStream(packed, true);
      case BZIP2 -> new BZip2CompressorInputStream(packed, true);
      case ZSTD -> new ZstdCompressorInputStream(packed);
      case XZ -> new XZCompressorInputStream(packed, true);
    };
  }
}
