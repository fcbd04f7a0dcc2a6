package weblog.launch.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import weblog.sample.SampleLog;
import weblog.spark.LogSnapshot;

/**
 * The small jobs that the scripts need from Java: {@code sample FILE LINES SEED FORMAT}, {@code
 * story} with the same arguments, and {@code probe LOG [NAME=VALUE ...]}. A failure is one line on
 * stderr.
 */
final class Commands {
  private Commands() {}

  public static void main(String[] args) {
    try {
      switch (args[0]) {
        case "sample", "story" -> generate(args);
        case "probe" -> probe(args);
        default -> throw new IllegalArgumentException("There is no command " + args[0]);
      }
    } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
      System.err.println(e.getMessage());
      System.exit(1);
    }
  }

  private static void generate(String[] args) throws IOException {
    Path file = Path.of(args[1]);
    long lines = Long.parseLong(args[2]);
    long seed = Long.parseLong(args[3]);
    SampleLog.Format format = SampleLog.Format.valueOf(args[4].toUpperCase(Locale.ROOT));
    if (args[0].equals("story")) {
      SampleLog.writeStory(file, lines, seed, format);
    } else {
      SampleLog.write(file, lines, seed, format);
    }
  }

  private static void probe(String[] args) {
    Map<String, String> options = new HashMap<>();
    for (int i = 2; i < args.length; i++) {
      String[] option = args[i].split("=", 2);
      options.put(option[0], option[1]);
    }
    LogSnapshot.list(new Configuration(), options, args[1]).requireRequest(args[1]);
  }
}
