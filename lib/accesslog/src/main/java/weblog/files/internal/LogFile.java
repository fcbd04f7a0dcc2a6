package weblog.files.internal;

import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A file as it was when it was listed.
 *
 * @param modified in milliseconds since 1970
 * @param fingerprint what tells this file from another that takes its name
 * @param skipped why it is not read, or null if it is
 */
public record LogFile(
    Path path, long length, long modified, Fingerprint fingerprint, String skipped)
    implements Serializable {

  /** Logs shrink 10 to 20 times. Too high a guess only costs Spark a broadcast join or a task. */
  private static final int COMPRESSION_RATIO = 20;

  public static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  /** Hadoop writes {@code C:\logs} as {@code /C:/logs}, which only {@link File} understands. */
  static File localFile(Path path) {
    return new File(path.toUri().getPath());
  }

  /** Returns a path as people write it. */
  public static String name(Path path) {
    return isLocal(path) ? localFile(path).getPath() : path.toString();
  }

  public String name() {
    return name(path);
  }

  /** Guesses how many bytes of text some of this file's bytes hold. */
  public long unpacked(long bytes) {
    return seemsCompressed() ? bytes * COMPRESSION_RATIO : bytes;
  }

  /** Goes by the first bytes where the listing has read them, and otherwise by the name. */
  private boolean seemsCompressed() {
    if (fingerprint instanceof Fingerprint.OfContent content) {
      return content.compressed();
    }
    return Compression.isInName(path.getName());
  }

  LogFile skippedAs(String reason) {
    return new LogFile(path, length, modified, fingerprint, reason);
  }

  LogFile with(Fingerprint better) {
    return new LogFile(path, length, modified, better, skipped);
  }

  /** Local files are opened raw: Hadoop's checksum layer cannot take a colon in a name. */
  public static FileSystem fileSystem(Path path, Configuration conf) throws IOException {
    FileSystem fs = path.getFileSystem(conf);
    return fs instanceof LocalFileSystem local ? local.getRawFileSystem() : fs;
  }

  /** Returns an exception that names the file and the cause. */
  public static UncheckedIOException unreadable(String name, IOException cause) {
    String reason = cause.getMessage() == null ? cause.toString() : cause.getMessage();
    return new UncheckedIOException("Cannot read " + name + ": " + reason, cause);
  }
}
