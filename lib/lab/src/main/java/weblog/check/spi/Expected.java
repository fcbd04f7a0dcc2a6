package weblog.check.spi;

import java.util.Optional;

/** What a check expects of a result. */
public interface Expected {
  /** Expects a value, the items of a list in their order, or a DataFrame's rows in theirs. */
  static Expected value(Object expected) {
    return new ExpectedValue(expected);
  }

  /** Returns what is wrong with a result, if anything. */
  Optional<Fault> faultOf(Object result);

  /** Runs a result's query once, and returns what {@link #faultOf} can take in its place. */
  default Object fetch(Object result) {
    return result;
  }

  /** Returns a result that is right, of the type that the notebook's solution gives. */
  default Object rightResult() {
    throw new UnsupportedOperationException("This check has no right result to give.");
  }
}
