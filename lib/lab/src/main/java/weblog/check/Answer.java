package weblog.check;

import java.util.function.Supplier;
import weblog.check.spi.Expected;

/** The expected result of an exercise. {@link Test} can compare with it; a cell cannot read it. */
public final class Answer {
  private final String id;
  private final Supplier<Expected> expected;

  Answer(String id, Supplier<Expected> expected) {
    this.id = id;
    this.expected = expected;
  }

  String id() {
    return id;
  }

  Expected expected() {
    return expected.get();
  }

  @Override
  public String toString() {
    return "the hidden answer to " + id;
  }
}
