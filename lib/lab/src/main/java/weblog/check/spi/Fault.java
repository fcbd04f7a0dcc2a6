package weblog.check.spi;

import java.util.Optional;

/**
 * What is wrong with a result. Programs go by its code; its words are for people.
 *
 * @param kind says it without any value from the dataset, and so is safe to show in grading
 * @param detail adds the values, or is empty
 */
public record Fault(Code code, Cause cause, String kind, String detail) {
  /** What a grader tells apart. It reads these names in the ledger. */
  public enum Code {
    WRONG,
    NO_RESULT,
    NOT_CACHED,
    UNDECIDED
  }

  /** A slip that is all that is wrong with a result, whatever its task. */
  public enum Cause {
    UNKNOWN,
    ORDER,
    NULL_FOR_ZERO
  }

  /** The outcome on a log for which nothing is recorded. It is neither a pass nor a failure. */
  public static final Fault CANNOT_TELL =
      new Fault(
          Code.UNDECIDED, "Cannot tell: this exercise has no recorded result for this log.", "");

  public Fault(String kind, String detail) {
    this(Code.WRONG, kind, detail);
  }

  public Fault(Code code, String kind, String detail) {
    this(code, Cause.UNKNOWN, kind, detail);
  }

  public static Optional<Fault> of(String kind) {
    return of(kind, "");
  }

  public static Optional<Fault> of(String kind, String detail) {
    return Optional.of(new Fault(kind, detail));
  }

  static Optional<Fault> of(Cause cause, String kind, String detail) {
    return Optional.of(new Fault(Code.WRONG, cause, kind, detail));
  }

  /** Returns this fault with a sentence in front of it. */
  public Fault after(String sentence) {
    return reworded(sentence + " " + kind, detail);
  }

  public Fault reworded(String newKind, String newDetail) {
    return new Fault(code, cause, newKind, newDetail);
  }
}
