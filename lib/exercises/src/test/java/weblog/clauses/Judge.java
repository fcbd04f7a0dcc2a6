package weblog.clauses;

import java.nio.file.Path;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;
import weblog.exercises.internal.LabAnswerKey;
import weblog.exercises.requests.internal.Requests;
import weblog.spark.LogSnapshot;
import weblog.table.spi.LabTable;

/** A log as a student has it, and the verdicts of the answer key on it. */
public record Judge(Dataset<Row> logsDf, Requests requests) {
  public static Judge of(SparkSession spark, Path log) {
    Dataset<Row> lines = spark.read().format("accesslog").load(log.toString());
    return new Judge(LabTable.load(lines).requests(), Requests.of(LogSnapshot.of(lines)));
  }

  public Expected expected(String answerId) {
    return LabAnswerKey.task(answerId).on(requests);
  }

  /** Returns the message of a failed check as grading shows it, with no value of the log. */
  public Optional<String> fault(String answerId, Object result) {
    return expected(answerId).faultOf(result).map(Fault::kind);
  }

  /** Returns that message, or "passes". */
  public String verdict(String answerId, Object result) {
    return fault(answerId, result).orElse("passes");
  }
}
