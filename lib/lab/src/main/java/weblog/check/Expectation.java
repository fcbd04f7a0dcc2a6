package weblog.check;

import java.util.Optional;

/** A rule that a result must meet. */
interface Expectation {
  /** Returns what is wrong with a result, if anything. */
  Optional<Difference> compare(Object actual);

  /**
   * What is wrong.
   *
   * @param kind says it without any value from the dataset, and so is safe in private mode
   * @param detail adds the values, or is empty
   */
  record Difference(String kind, String detail) {
    static Optional<Difference> of(String kind, String detail) {
      return Optional.of(new Difference(kind, detail));
    }
  }
}
