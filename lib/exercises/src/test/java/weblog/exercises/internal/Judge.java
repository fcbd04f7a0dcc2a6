package weblog.exercises.internal;

import java.nio.file.Path;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;
import weblog.spark.LogSnapshot;
import weblog.table.spi.LabTable;
import weblog.table.spi.TextLines;

/** A log as a student has it, and the verdicts of the answer key on it. */
record Judge(Dataset<Row> logsDf, Requests requests, Map<String, Task<?>> tasks) {
  static final String PASSES = "passes";

  private static final Map<String, Task<?>> TODAYS_TASKS = LabAnswerKey.tasks(new MarkingRules());

  static Judge of(SparkSession spark, Path log) {
    Dataset<Row> lines = spark.read().format("accesslog").load(log.toString());
    LogSnapshot files = LogSnapshot.of(lines);
    Requests requests =
        Requests.of(files).withText(() -> new TextLines(files.textFiles(), new Configuration()));
    return new Judge(LabTable.load(lines).requests(), requests, TODAYS_TASKS);
  }

  Judge ofRelease02() {
    return new Judge(logsDf, requests, LabAnswerKey.tasks(new Release02Rules()));
  }

  Expected expected(String answerId) {
    return tasks.get(answerId).on(requests);
  }

  /** Returns {@link #PASSES}, or the message as grading shows it, with no value of the log. */
  String verdict(String answerId, Object result) {
    return expected(answerId).faultOf(result).map(Fault::kind).orElse(PASSES);
  }
}
