package weblog.check.spi;

import java.util.Optional;

/**
 * What is wrong with a result.
 *
 * @param kind says it without any value from the dataset, and so is safe to show in grading
 * @param detail adds the values, or is empty
 */
public record Fault(String kind, String detail) {
  /** The outcome on a log for which nothing is recorded. It is neither a pass nor a failure. */
  public static final Fault CANNOT_TELL =
      new Fault("Cannot tell: this exercise has no recorded result for this log.", "");

  public static Optional<Fault> of(String kind) {
    return of(kind, "");
  }

  public static Optional<Fault> of(String kind, String detail) {
    return Optional.of(new Fault(kind, detail));
  }

  /** Returns this fault with a sentence in front of it. */
  public Fault after(String sentence) {
    return new Fault(sentence + " " + kind, detail);
  }
}
