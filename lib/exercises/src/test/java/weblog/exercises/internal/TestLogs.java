package weblog.exercises.internal;

import static weblog.testing.LabSpark.session;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import weblog.sample.SampleLog;
import weblog.testing.Logs;

/** Logs to try the answer key on. */
final class TestLogs {
  private TestLogs() {}

  static Judge of(Path file, List<String> lines) throws IOException {
    return Judge.of(session(), Logs.write(file, lines.toArray(String[]::new)));
  }

  /** Writes the first story, which has no decoys. */
  static Judge story(Path file, int lines, int seed) throws IOException {
    SampleLog.writeStory(file, lines, seed, SampleLog.Format.COMMON);
    return Judge.of(session(), file);
  }

  /**
   * Returns a log line for a time such as {@code 05:10:00:00}, which starts with a day of March.
   */
  static String line(String host, String time, String path, int status) {
    return "%s - - [%s/Mar/2024%s +0000] \"GET %s HTTP/1.1\" %s 12"
        .formatted(host, time.substring(0, 2), time.substring(2), path, status);
  }
}
