package weblog.table.spi;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;

/**
 * The lines that Spark's {@code textFile} finds, read in plain Java.
 *
 * @param globs each names files, and no folder
 */
public record TextLines(List<String> globs, Configuration conf) {
  public void forEach(Consumer<String> action) {
    firstOfEachFile(Long.MAX_VALUE, action);
  }

  void firstOfEachFile(long lines, Consumer<String> action) {
    CompressionCodecFactory codecs = new CompressionCodecFactory(conf);
    for (String glob : globs) {
      try {
        FileSystem files = new Path(glob).getFileSystem(conf);
        for (FileStatus file : files.globStatus(new Path(glob))) {
          CompressionCodec codec = codecs.getCodec(file.getPath());
          try (InputStream stored = files.open(file.getPath());
              InputStream bytes = codec == null ? stored : codec.createInputStream(stored)) {
            new BufferedReader(new InputStreamReader(bytes, StandardCharsets.UTF_8))
                .lines()
                .limit(lines)
                .forEach(action);
          }
        }
      } catch (IOException | UncheckedIOException e) {
        throw new IllegalStateException("Cannot read " + glob + ": " + e.getMessage(), e);
      }
    }
  }
}
