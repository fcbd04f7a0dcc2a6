package weblog.exercises.internal;

import static weblog.testing.LabSpark.session;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import weblog.Scratch;
import weblog.sample.SampleLog;
import weblog.spark.LogSnapshot;
import weblog.testing.Logs;

/** Logs to try the answer key on. */
final class TestLogs {
  private static final int GRADING_LINES = 40_000;
  private static final Map<List<Integer>, Judge> STORIES = new HashMap<>();

  private TestLogs() {}

  static Judge of(Path file, List<String> lines) throws IOException {
    return Judge.of(session(), Logs.write(file, lines.toArray(String[]::new)));
  }

  /** Returns a course's grading log. The first story has no decoys. Tests share these. */
  static Judge story(int story, int seed) {
    return STORIES.computeIfAbsent(
        List.of(story, seed), unused -> Judge.of(session(), writeStory(story, seed)));
  }

  private static Path writeStory(int story, int seed) {
    Path file = Path.of(URI.create(Scratch.newFolder())).resolve("story.log");
    try {
      if (story == 1) {
        SampleLog.writeStory(file, GRADING_LINES, seed, SampleLog.Format.COMMON);
      } else {
        SampleLog.writeStoryWithDecoys(file, GRADING_LINES, seed, SampleLog.Format.COMMON);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return file;
  }

  /** Needs no Spark. */
  static LogSnapshot snapshot(Path file) {
    return LogSnapshot.list(new Configuration(), Map.of(), file.toString());
  }

  /**
   * Returns a log line for a time such as {@code 05:10:00:00}, which starts with a day of March.
   */
  static String line(String host, String time, String path, int status) {
    return "%s - - [%s/Mar/2024%s +0000] \"GET %s HTTP/1.1\" %s 12"
        .formatted(host, time.substring(0, 2), time.substring(2), path, status);
  }
}
