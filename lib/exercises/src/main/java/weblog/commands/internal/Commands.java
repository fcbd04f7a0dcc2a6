package weblog.commands.internal;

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
 * The small jobs that the scripts need from Java: {@code sample FILE LINES SEED FORMAT STORY} and
 * {@code probe LOG [NAME=VALUE ...]}. A failure is one line on stderr.
 */
final class Commands {
  private Commands() {}

  public static void main(String[] args) {
    try {
      switch (args[0]) {
        case "sample" -> generate(args);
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
    switch (args[5]) {
      case "0" -> SampleLog.write(file, lines, seed, format);
      case "1" -> SampleLog.writeStory(file, lines, seed, format);
      case "2" -> SampleLog.writeStoryWithDecoys(file, lines, seed, format);
      default -> throw new IllegalArgumentException("There is no story " + args[5]);
    }
  }

  private static void probe(String[] args) {
    Map<String, String> options = new HashMap<>();
    for (int i = 2; i < args.length; i++) {
      String[] option = args[i].split("=", 2);
      options.put(option[0], option[1]);
    }
    LogSnapshot.list(hadoopSettings(), options, args[1]).requireRequest(args[1]);
  }

  /** Takes up {@code -Dspark.hadoop.*} as Spark does, without the time to start it. */
  private static Configuration hadoopSettings() {
    String prefix = "spark.hadoop.";
    Configuration conf = new Configuration();
    for (String name : System.getProperties().stringPropertyNames()) {
      if (name.startsWith(prefix)) {
        conf.set(name.substring(prefix.length()), System.getProperty(name));
      }
    }
    return conf;
  }
}
