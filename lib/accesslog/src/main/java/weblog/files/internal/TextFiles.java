package weblog.files.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;

/** Names a dataset's files so that Spark's own text reader gets the same lines as the library. */
public final class TextFiles {
  private TextFiles() {}

  /** A file that the text reader would skip or misread is replaced by a temporary copy. */
  public static List<String> of(List<LogFile> files, Configuration conf, ReadOptions options) {
    return files.stream()
        .filter(file -> file.skipped() == null && file.length() > 0)
        .map(file -> readablePath(file, conf, options))
        .filter(Objects::nonNull)
        .map(path -> path.replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0"))
        .toList();
  }

  /** Returns null for a faulty file that the options say to ignore. */
  private static String readablePath(LogFile file, Configuration conf, ReadOptions options) {
    try (LogStream stream = LogStream.open(file, 0, conf, null)) {
      if (suitsTextReader(file, stream)) {
        return file.path().toString();
      }
      Path copy = Files.createTempFile("weblog-", ".log");
      copy.toFile().deleteOnExit();
      // Written in place: a file that replaced it would be readable by every user.
      try (OutputStream out = Files.newOutputStream(copy)) {
        stream.bytes().transferTo(out);
      }
      return new org.apache.hadoop.fs.Path(copy.toUri()).toString();
    } catch (IOException e) {
      options.ignoreOrThrow(file, e);
      return null;
    }
  }

  private static boolean suitsTextReader(LogFile file, LogStream stream) {
    String name = file.path().getName();
    String withoutDrive = file.path().toUri().getPath().replaceFirst("^/[A-Za-z]:/", "/");
    return nameTellsCompression(name, stream.compression())
        && !stream.isRecoded()
        && !name.matches("[_.].*")
        && !withoutDrive.contains(":");
  }

  private static boolean nameTellsCompression(String name, Compression compression) {
    if (compression == null) {
      return !name.matches(".*\\.(gz|bz2|zst|zstd|lz4|snappy|deflate)");
    }
    boolean hadoopReadsIt = compression == Compression.GZIP || compression == Compression.BZIP2;
    return hadoopReadsIt && name.endsWith(compression.suffix);
  }
}
