package weblog.check;

import static weblog.testing.LabSpark.load;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.check.Expectation.Difference;
import weblog.sample.SampleLog;
import weblog.spark.LogSnapshot;
import weblog.table.internal.LabTable;
import weblog.testing.Logs;

/** A log as a student of parts 7 to 9 has it, and as their checks read it. */
record FurtherLog(Dataset<Row> logsDf, Requests requests) {
  static FurtherLog of(Path file) {
    Dataset<Row> lines = load(file);
    return new FurtherLog(LabTable.load(lines).requests(), new Requests(LogSnapshot.of(lines)));
  }

  static FurtherLog of(Path file, List<String> lines) throws IOException {
    return of(Logs.write(file, lines.toArray(String[]::new)));
  }

  static FurtherLog story(Path file, int lines, int seed) throws IOException {
    SampleLog.writeStory(file, lines, seed, SampleLog.Format.COMMON);
    return of(file);
  }

  /**
   * Returns a log line for a time such as {@code 05:10:00:00}, which starts with a day of March.
   */
  static String line(String host, String time, String path, int status) {
    return "%s - - [%s/Mar/2024%s +0000] \"GET %s HTTP/1.1\" %s 12"
        .formatted(host, time.substring(0, 2), time.substring(2), path, status);
  }

  /** Returns what a check says of a result: "passes", or its message as it is shown in grading. */
  String verdict(String id, Object result) {
    return FurtherAnswers.of(id, () -> requests)
        .expectation()
        .compare(result)
        .map(Difference::kind)
        .orElse("passes");
  }
}
