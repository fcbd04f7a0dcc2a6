package weblog.exercises.internal;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;

/** Takes what any of several choices takes. The first says what is wrong, and what is right. */
record Either(List<Expected> choices) implements Expected {
  static <T> Expected of(Collection<T> answers, Function<T, Expected> form) {
    return new Either(answers.stream().map(form).toList());
  }

  @Override
  public Optional<Fault> faultOf(Object result) {
    Object fetched = fetch(result);
    Optional<Fault> fault = choices.get(0).faultOf(fetched);
    return fault.filter(
        unused -> choices.stream().skip(1).allMatch(other -> other.faultOf(fetched).isPresent()));
  }

  @Override
  public Object fetch(Object result) {
    return choices.get(0).fetch(result);
  }

  @Override
  public Object rightResult() {
    return choices.get(0).rightResult();
  }
}
