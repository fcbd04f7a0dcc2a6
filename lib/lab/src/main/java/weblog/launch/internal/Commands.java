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
 * The small jobs that the scripts need from Java: {@code sample FILE LINES SEED FORMAT} and {@code
 * probe LOG [NAME=VALUE ...]}. A failure is one line on stderr.
 */
final class Commands {
  private Commands() {}

  public static void main(String[] args) {
    try {
      if (args[0].equals("sample")) {
        SampleLog.write(
            Path.of(args[1]),
            Long.parseLong(args[2]),
            Long.parseLong(args[3]),
            SampleLog.Format.valueOf(args[4].toUpperCase(Locale.ROOT)));
      } else {
        Map<String, String> options = new HashMap<>();
        for (int i = 2; i < args.length; i++) {
          String[] option = args[i].split("=", 2);
          options.put(option[0], option[1]);
        }
        LogSnapshot.list(new Configuration(), options, args[1]).requireRequest(args[1]);
      }
    } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
      System.err.println(e.getMessage());
      System.exit(1);
    }
  }
}
