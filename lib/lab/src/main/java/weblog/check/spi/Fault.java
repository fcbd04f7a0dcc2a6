package weblog.check.spi;

import java.util.Optional;

/**
 * What is wrong with a result. Programs go by its code; its words are for people.
 *
 * @param kind says it without any value from the dataset, and so is safe to show in grading
 * @param detail adds the values, or is empty
 */
public record Fault(Code code, String kind, String detail) {
  /** What a grader tells apart. It reads these names in the ledger. */
  public enum Code {
    WRONG,
    NO_RESULT,
    NOT_CACHED,
    UNDECIDED
  }

  /** The outcome on a log for which nothing is recorded. It is neither a pass nor a failure. */
  public static final Fault CANNOT_TELL =
      new Fault(
          Code.UNDECIDED, "Cannot tell: this exercise has no recorded result for this log.", "");

  public Fault(String kind, String detail) {
    this(Code.WRONG, kind, detail);
  }

  public static Optional<Fault> of(String kind) {
    return of(kind, "");
  }

  public static Optional<Fault> of(String kind, String detail) {
    return Optional.of(new Fault(kind, detail));
  }

  /** Returns this fault with a sentence in front of it. */
  public Fault after(String sentence) {
    return new Fault(code, sentence + " " + kind, detail);
  }
}
