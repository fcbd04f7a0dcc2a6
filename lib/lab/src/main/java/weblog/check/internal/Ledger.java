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
  public static final String PASSED = "PASSED";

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

  /**
   * Records a check.
   *
   * @param answer the id of the answer that it compared with, or null
   * @param code {@link #PASSED}, or the name of a fault's code
   * @param message for people only
   */
  public static void record(String answer, String code, String message) {
    ObjectNode line = JsonNodeFactory.instance.objectNode();
    line.put("answer", answer).put("code", code).put("message", message);
    if (isOpen()) {
      try {
        Files.writeString(Path.of(FILE), line + "\n", StandardOpenOption.APPEND);
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot write " + FILE, e);
      }
    }
  }
}
