package weblog.check.internal;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import weblog.settings.spi.Settings;

/**
 * The evidence that a check ran: a line of JSON in a file, which printed text cannot fake. Whoever
 * runs the notebook makes the file; a grader does so only while one of its own check cells runs.
 */
public final class Ledger {
  private static final String FILE = Settings.ledger();
  private static final String GRANT = "{\"grant\":\"right results\"}";

  private Ledger() {}

  public static boolean isOpen() {
    return FILE != null && Files.exists(Path.of(FILE));
  }

  /** Tells whether a grader has opened the file for its own cell, which needs a right result. */
  public static boolean grantsRightResults() {
    try {
      return isOpen() && Files.readString(Path.of(FILE)).startsWith(GRANT);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + FILE, e);
    }
  }

  /** Records a check. Its answer is null if it used none, and its failure if it passed. */
  public static void record(String answer, String failure) {
    append(line(answer, failure));
  }

  /** Records a check that could not tell whether the result is right. */
  public static void recordUndecided(String answer) {
    append(line(answer, null).put("undecided", true));
  }

  private static ObjectNode line(String answer, String failure) {
    return JsonNodeFactory.instance.objectNode().put("answer", answer).put("failure", failure);
  }

  private static void append(ObjectNode line) {
    if (isOpen()) {
      try {
        Files.writeString(Path.of(FILE), line + "\n", StandardOpenOption.APPEND);
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot write " + FILE, e);
      }
    }
  }
}
