package weblog.files.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;

/** Names a dataset's files so that Spark's own text reader gets the same lines as the library. */
public final class TextFiles {
  private static final Map<String, String> SUFFIXES = Map.of("gzip", ".gz", "bzip2", ".bz2");

  private TextFiles() {}

  /** A file that the text reader would skip or misread is replaced by a temporary copy. */
  public static List<String> of(List<LogFile> files, Configuration conf) {
    return files.stream()
        .filter(file -> file.passedOver() == null && file.length() > 0)
        .map(file -> readable(file, conf).replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0"))
        .toList();
  }

  private static String readable(LogFile file, Configuration conf) {
    try (LogStream stream = LogStream.open(file, 0, conf, null)) {
      String name = file.path().getName();
      boolean namedTruly =
          stream.compression() == null
              ? !name.matches(".*\\.(gz|bz2|zst|zstd|lz4|snappy|deflate)")
              : name.endsWith(SUFFIXES.getOrDefault(stream.compression(), "/"));
      if (namedTruly
          && !stream.isRecoded()
          && !name.matches("[_.].*")
          && !file.path().toUri().getPath().contains(":")) {
        return file.path().toString();
      }
      Path copy = Files.createTempFile("weblog-", ".log");
      copy.toFile().deleteOnExit();
      // Written in place: a file that replaced it would be readable by every user.
      try (OutputStream out = Files.newOutputStream(copy)) {
        stream.bytes().transferTo(out);
      }
      return "file:" + copy;
    } catch (IOException e) {
      throw LogFile.unreadable(file.name(), e);
    }
  }
}
