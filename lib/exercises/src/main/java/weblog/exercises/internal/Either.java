package weblog.exercises.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;

/**
 * Takes what any of several choices takes. The first says what is right. It also says what is
 * wrong, unless only another knows the cause.
 */
record Either(List<Expected> choices) implements Expected {
  static <T> Expected of(Collection<T> answers, Function<T, Expected> form) {
    return new Either(answers.stream().map(form).toList());
  }

  @Override
  public Optional<Fault> faultOf(Object result) {
    Object fetched = fetch(result);
    List<Fault> faults = new ArrayList<>();
    for (Expected choice : choices) {
      Optional<Fault> fault = choice.faultOf(fetched);
      if (fault.isEmpty()) {
        return fault;
      }
      faults.add(fault.get());
    }
    return faults.stream()
        .filter(fault -> fault.cause() != Fault.Cause.UNKNOWN)
        .findFirst()
        .or(() -> Optional.of(faults.get(0)));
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
