package weblog.check;

import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.session.internal.Settings;
import weblog.table.internal.LabLog;

/** What an exercise's cells call. */
public final class Exercises {
  private static final Set<String> UNANSWERED = ConcurrentHashMap.newKeySet();

  private static LabLog tallied;
  private static Tally tally;
  private static LabLog fingerprinted;
  private static String fingerprint;

  private Exercises() {}

  /**
   * Returns the expected result of an exercise or a step of one, such as {@code "4b"} or {@code
   * "4d.days"}. It is worked out from the dataset in use, in plain Java.
   */
  public static Answer answer(String id) {
    return Answers.of(id, Exercises::tally);
  }

  /**
   * Returns the expected result of an exercise that an instructor added: what its solution gave
   * when the handout or the course was made. Rows and list items may come in any order.
   */
  public static Answer recorded(String id) {
    return recordedAnswer(id, false);
  }

  /** As {@link #recorded}, but rows and list items must come in the solution's order. */
  public static Answer recordedInOrder(String id) {
    return recordedAnswer(id, true);
  }

  /**
   * Stands where a student's code will go, whatever its type, and says so when it is run.
   *
   * @param exercise its label, such as {@code "4b"}
   */
  @SuppressWarnings(
      "TypeParameterUnusedInFormals") // It must fit any declaration, and never returns.
  public static <T> T todo(String exercise) {
    UNANSWERED.add(exercise);
    throw new NotAnswered(exercise);
  }

  /** Tells whether {@link #todo} has run for the exercise that an answer belongs to. */
  static boolean wasLeftOpen(String answerId) {
    return UNANSWERED.contains(answerId.split("\\.", 2)[0]);
  }

  private static synchronized Tally tally() {
    LabLog log = LabLog.current();
    if (!log.equals(tallied)) {
      tally = Tally.of(log.snapshot());
      tallied = log;
    }
    return tally;
  }

  private static Answer recordedAnswer(String id, boolean inOrder) {
    String file = Settings.get("WEBLOG_RECORDED");
    RecordedResults results =
        new RecordedResults(file == null ? null : Path.of(file), Exercises::logFingerprint);
    boolean recording = file != null && Settings.get("WEBLOG_RECORDING") != null;
    return new Answer(id, () -> recording ? results.recording(id) : results.expecting(id, inOrder));
  }

  /** Knows a log by its lines, wherever its files are and however they are packed. */
  private static synchronized String logFingerprint() {
    LabLog log = LabLog.current();
    if (!log.equals(fingerprinted)) {
      Dataset<Row> lines = log.lines().selectExpr("_metadata.line AS line");
      fingerprint = lines.selectExpr("count(*)", "sum(crc32(line))").first().mkString("-");
      fingerprinted = log;
    }
    return fingerprint;
  }

  private static final class NotAnswered extends RuntimeException {
    private static final long serialVersionUID = 1;

    NotAnswered(String exercise) {
      super(
          "Exercise " + exercise + " is not answered yet. Replace todo(...) with your code.",
          null,
          false,
          false);
    }
  }
}
