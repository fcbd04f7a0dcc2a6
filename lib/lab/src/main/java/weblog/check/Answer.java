package weblog.check;

import java.util.function.Supplier;

/** The expected result of an exercise. {@link Test} can compare with it; a cell cannot read it. */
public final class Answer {
  private final String id;
  private final Supplier<Expectation> expectation;

  Answer(String id, Supplier<Expectation> expectation) {
    this.id = id;
    this.expectation = expectation;
  }

  String id() {
    return id;
  }

  Expectation expectation() {
    return expectation.get();
  }

  @Override
  public String toString() {
    return "the hidden answer to " + id;
  }
}
