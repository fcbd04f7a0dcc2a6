package weblog.files.internal;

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
 * @param passedOver why it is not read, or null if it is
 */
public record LogFile(Path path, long length, String passedOver) implements Serializable {
  public static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  /** Returns a path as people write it. */
  public static String name(Path path) {
    return isLocal(path) ? path.toUri().getPath() : path.toString();
  }

  public String name() {
    return name(path);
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
