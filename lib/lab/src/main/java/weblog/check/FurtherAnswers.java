package weblog.check;

import java.util.Map;
import java.util.TreeMap;
import weblog.spark.LogCursor;
import weblog.table.internal.LabLog;
import weblog.table.internal.LabRules;

/** What the exercises of parts 7 to 9 expect of the dataset in use. */
final class FurtherAnswers {
  private FurtherAnswers() {}

  static Answer of(String id) {
    if (!id.equals("7a")) {
      throw new IllegalArgumentException("There is no answer \"" + id + "\".");
    }
    return new Answer(id, () -> Expectations.rows("status", "count", requestsByStatus()));
  }

  private static Map<Integer, Long> requestsByStatus() {
    Map<Integer, Long> requests = new TreeMap<>();
    try (LogCursor line = LabLog.current().snapshot().open()) {
      while (line.next()) {
        if (line.error() == null) {
          requests.merge(LabRules.status(line), 1L, Long::sum);
        }
      }
    }
    return requests;
  }
}
