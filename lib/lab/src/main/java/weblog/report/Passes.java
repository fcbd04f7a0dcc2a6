package weblog.report;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.scan.internal.Grouping;
import weblog.report.scan.internal.SharedScan;

/** The queries on one log that wait for its next pass, and the code that waits for them. */
final class Passes {
  private final Dataset<Row> log;
  private final long logBytes;
  private final List<Grouping> groupings = new ArrayList<>();
  private final List<Groups> waiting = new ArrayList<>();
  private final List<Runnable> followUps = new ArrayList<>();

  Passes(Dataset<Row> log, long logBytes) {
    this.log = log;
    this.logBytes = logBytes;
  }

  Groups ask(Grouping grouping, List<String> keyNames) {
    Groups groups = new Groups(this, keyNames);
    groupings.add(grouping);
    waiting.add(groups);
    return groups;
  }

  void afterNextPass(Runnable followUp) {
    followUps.add(followUp);
  }

  /**
   * Answers all that wait. If that fails, they are dropped, so that a typo spoils no later pass.
   */
  void run() {
    List<Grouping> asked = List.copyOf(groupings);
    List<Groups> askers = List.copyOf(waiting);
    groupings.clear();
    waiting.clear();
    if (!asked.isEmpty()) {
      List<List<SharedScan.Result>> results = SharedScan.run(log, asked, logBytes);
      for (int i = 0; i < askers.size(); i++) {
        askers.get(i).answer(results.get(i));
      }
    }
  }

  void finish() {
    do {
      List<Runnable> due = List.copyOf(followUps);
      followUps.clear();
      run();
      due.forEach(Runnable::run);
    } while (!followUps.isEmpty());
  }
}
