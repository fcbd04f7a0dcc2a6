package weblog.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import weblog.files.internal.EntryReader;
import weblog.files.internal.Listing;
import weblog.files.internal.LogFile;
import weblog.files.internal.ReadOptions;
import weblog.files.internal.Slice;
import weblog.sample.SampleLog;

/**
 * The small jobs that the scripts need from Java: {@code sample FILE LINES SEED FORMAT} and {@code
 * probe LOG [NAME=VALUE ...]}. A failure is one line on stderr.
 */
final class Commands {
  private static final int QUOTED_CHARACTERS = 120;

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
        probe(args[1], ReadOptions.of(options));
      }
    } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
      System.err.println(e.getMessage());
      System.exit(1);
    }
  }

  /** Throws unless every file opens and one of them holds a request. */
  static void probe(String log, ReadOptions options) {
    Configuration conf = new Configuration();
    List<LogFile> files = Listing.of(List.of(log), conf, options);
    String problem = files.isEmpty() ? "the folder holds no file" : "it is empty";
    boolean found = false;
    boolean rejected = false;
    try (EntryReader reader = new EntryReader(conf, options, Set.of())) {
      for (LogFile file : files) {
        if (file.passedOver() != null) {
          problem =
              rejected
                  ? problem
                  : "it holds no request: " + file.name() + " is " + file.passedOver();
          continue;
        }
        reader.open(Slice.whole(file));
        while (!found && reader.next()) {
          found = reader.entry().error == null;
          if (!found && !rejected) {
            rejected = true;
            problem = "it holds no request. Its first line, " + describe(reader);
          }
        }
      }
    }
    if (!found) {
      throw new IllegalArgumentException("Cannot use " + log + ": " + problem);
    }
  }

  private static String describe(EntryReader reader) {
    String line = reader.line().string().replaceAll("\\p{Cc}", "?");
    return "rejected as \""
        + reader.entry().error
        + "\", is: "
        + line.substring(0, Math.min(line.length(), QUOTED_CHARACTERS));
  }
}
