package weblog.exercises.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import weblog.check.spi.Caching;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;

/**
 * Splits a task into the checks of its rows, their order and the cache, so that each can have its
 * own share of the points. All three have the same right result, which is in order.
 */
final class Aspects {
  private Aspects() {}

  /** Adds {@code 5h.rows}, {@code 5h.order} and {@code 5h.cache} for 5h, or for a step of 5h. */
  static Map<String, Task<?>> addedTo(Map<String, Task<?>> wholeTasks, String... ids) {
    Map<String, Task<?>> tasks = new HashMap<>(wholeTasks);
    for (String id : ids) {
      Task<?> whole = wholeTasks.get(id);
      String exercise = id.replaceFirst("\\..*", "");
      tasks.put(exercise + ".rows", whole.judged(InAnyOrder::new));
      tasks.put(exercise + ".order", whole.withoutAdvice());
      tasks.put(exercise + ".cache", whole.withoutAdvice().judged(Cached::new));
    }
    return tasks;
  }

  private record InAnyOrder(Expected inOrder) implements Expected {
    @Override
    public Optional<Fault> faultOf(Object result) {
      return inOrder.faultOf(result).filter(fault -> fault.cause() != Fault.Cause.ORDER);
    }

    @Override
    public Object fetch(Object result) {
      return inOrder.fetch(result);
    }

    @Override
    public Object rightResult() {
      return inOrder.rightResult();
    }
  }

  private record Cached(Expected rows) implements Expected {
    @Override
    public Optional<Fault> faultOf(Object result) {
      return Caching.faultOf(result);
    }

    @Override
    public Object rightResult() {
      return rows.rightResult();
    }
  }
}
