package weblog.check;

import java.util.Optional;
import java.util.function.Supplier;
import weblog.check.spi.Expected;

/** The expected result of an exercise. {@link Test} can compare with it; a cell cannot read it. */
public final class Answer {
  private final String id;
  private final Supplier<Expected> expected;
  private final Answer prerequisite;

  Answer(String id, Supplier<Expected> expected) {
    this(id, expected, null);
  }

  Answer(String id, Supplier<Expected> expected, Answer prerequisite) {
    this.id = id;
    this.expected = expected;
    this.prerequisite = prerequisite;
  }

  String id() {
    return id;
  }

  Expected expected() {
    return expected.get();
  }

  /** Returns the answer that a result must meet before it is compared with this one. */
  Optional<Answer> prerequisite() {
    return Optional.ofNullable(prerequisite);
  }

  @Override
  public String toString() {
    return "the hidden answer to " + id;
  }
}
