package weblog.check;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import weblog.check.internal.Ledger;
import weblog.check.spi.AnswerKey;
import weblog.check.spi.Caching;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;
import weblog.check.spi.PlainValues;
import weblog.settings.spi.Settings;

/**
 * The lab's checks. Each takes the actual value first, and shows {@code 1 test passed.} or {@code 1
 * test failed.} with the message and what differs. With {@code WEBLOG_STRICT=1} in the environment,
 * a failed check also throws, which stops a headless run.
 */
public final class Test {
  private static final Fault NO_RESULT =
      new Fault(
          Fault.Code.NO_RESULT,
          "There is no result: the exercise is not answered yet, or its cell failed.",
          "");

  private static int passed;
  private static int total;
  private static boolean failFast;
  private static boolean privateMode;

  private Test() {}

  public static void assertTrue(boolean result) {
    assertTrue(result, "");
  }

  public static void assertTrue(boolean result, String message) {
    report(null, message, result ? Optional.empty() : Fault.of(""));
  }

  public static void assertEquals(Object actual, Object expected) {
    assertEquals(actual, expected, "");
  }

  /**
   * Compares as a student means it: {@code 5} equals {@code 5L}, a row or tuple equals the list of
   * its values, a DataFrame or Tablesaw table the list of its rows, and fractions may differ by one
   * part in a million. An expected set takes any order, and no repeats.
   *
   * @param expected a value, or an {@link Answer}
   */
  public static void assertEquals(Object actual, Object expected, String message) {
    if (!(expected instanceof Answer answer)) {
      report(null, message, compare(actual, expected));
    } else if (answer.prerequisite().flatMap(first -> compare(actual, first)).isPresent()) {
      failSilently();
    } else {
      report(answer.id(), message, compare(actual, answer));
    }
  }

  /** The prerequisite's own check says what is wrong. The ledger gets no pass. */
  private static synchronized void failSilently() {
    total++;
  }

  /** Checks the number of rows of a DataFrame against a number or an {@link Answer}. */
  public static void assertRowCount(Object dataFrame, Object expected, String message) {
    if (dataFrame instanceof Dataset<?> df) {
      assertEquals(new RowCount(df.count()), expected, message);
    } else {
      Fault fault = dataFrame == null ? NO_RESULT : new Fault("That is no DataFrame.", "");
      report(null, message, Optional.of(fault));
    }
  }

  /** Checks, by its storage level, that a DataFrame or RDD is cached. */
  public static void assertCached(Object data, String message) {
    report(null, message, data == null ? Optional.of(NO_RESULT) : Caching.faultOf(data));
  }

  public static void assertEqualsHashed(Object actual, String sha1) {
    assertEqualsHashed(actual, sha1, "");
  }

  /** Checks the SHA-1 of a value's text, so that a notebook need not hold the value itself. */
  public static void assertEqualsHashed(Object actual, String sha1, String message) {
    try {
      byte[] text = String.valueOf(actual).getBytes(StandardCharsets.UTF_8);
      byte[] hash = MessageDigest.getInstance("SHA-1").digest(text);
      assertTrue(HexFormat.of().formatHex(hash).equalsIgnoreCase(sha1), message);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-1", e);
    }
  }

  /** Prints how many of all checks so far have passed. */
  public static synchronized void printStats() {
    System.out.println(passed + " / " + total + " test(s) passed.");
  }

  /** Makes every later failure throw after it prints. */
  public static synchronized void setFailFast() {
    failFast = true;
  }

  /** Makes every later failure throw, as in the classic helper, and keep values to itself. */
  public static synchronized void setPrivateMode() {
    privateMode = true;
  }

  static synchronized void reset() {
    passed = total = 0;
    failFast = privateMode = false;
  }

  private record RowCount(long rows) {}

  private static Optional<Fault> compare(Object given, Object expected) {
    Object actual = given instanceof RowCount count ? Long.valueOf(count.rows) : given;
    if (actual instanceof Answer) {
      return Fault.of("answer(...) is what you are checked against, not a result.");
    }
    if (!(expected instanceof Answer answer)) {
      return Expected.value(expected).faultOf(actual);
    }
    if (AnswerKey.isLocked()) {
      return Fault.of(AnswerKey.LOCKED);
    }
    if (actual == null) {
      return Optional.of(NO_RESULT);
    }
    Optional<Fault> fault = answer.expected().faultOf(actual);
    if (cannotTell(fault)) {
      return fault;
    }
    if (given instanceof RowCount) {
      return fault.map(wrong -> new Fault("The number of rows is wrong.", wrong.detail()));
    }
    // A number whose cell threw is left at 0.
    boolean open =
        PlainValues.same(PlainValues.plain(actual instanceof Number ? actual : null), 0L)
            && Exercises.wasLeftOpen(answer.id());
    return fault.map(wrong -> open ? NO_RESULT : wrong);
  }

  private static boolean cannotTell(Optional<Fault> fault) {
    return fault.isPresent() && fault.get().code() == Fault.Code.UNDECIDED;
  }

  private static synchronized void report(String answer, String message, Optional<Fault> wrong) {
    if (cannotTell(wrong)) {
      Ledger.record(answer, wrong.get().code().name(), wrong.get().kind());
      Verdict.showUndecided(wrong.get().kind());
      return;
    }
    total++;
    if (wrong.isEmpty()) {
      passed++;
      Ledger.record(answer, Ledger.PASSED, "");
      Verdict.showPassed("");
      return;
    }
    boolean secret = privateMode || Settings.isGrading();
    String difference =
        (wrong.get().kind() + " " + (secret ? "" : wrong.get().detail()))
            .replace(" \n", "\n")
            .strip();
    String failure =
        message == null || message.isEmpty() ? difference : (message + "\n  " + difference).strip();
    Ledger.record(answer, wrong.get().code().name(), failure);
    Verdict.showFailed(failure);
    if (failFast || privateMode || Settings.isStrict()) {
      throw new Failure(("1 test failed. " + failure).strip());
    }
  }

  private static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    Failure(String message) {
      super(message, null, false, false);
    }
  }
}
