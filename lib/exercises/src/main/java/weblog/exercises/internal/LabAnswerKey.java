package weblog.exercises.internal;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import weblog.check.spi.AnswerKey;
import weblog.check.spi.Expected;

/** Every check of the lab. An id stays for good, as the check cells of stored courses name it. */
public final class LabAnswerKey implements AnswerKey {
  private static final MarkingRules RULES = MarkingRules.ofThisKernel();
  private static final Map<String, Task<?>> TASKS = tasks(RULES);

  static Map<String, Task<?>> tasks(MarkingRules rules) {
    Map<String, Task<?>> tasks = new TreeMap<>();
    tasks.putAll(new WalkthroughKey(rules).tasks());
    tasks.putAll(new Part4Key(rules).tasks());
    tasks.putAll(new Part5Key(rules).tasks());
    tasks.putAll(new Part6Key(rules).tasks());
    tasks.putAll(new Part7Key(rules).tasks());
    tasks.putAll(new Part8Key(rules).tasks());
    tasks.putAll(new Part9Key(rules).tasks());
    tasks.putAll(Part10Key.tasks());
    return tasks;
  }

  @Override
  public Supplier<Expected> answer(String id) {
    Task<?> task = TASKS.get(id);
    if (task == null) {
      throw new IllegalArgumentException(
          "There is no answer \"" + id + "\". There are " + TASKS.keySet());
    }
    return () -> task.on(Requests.inUse());
  }

  @Override
  public Expected recorded(String id) {
    return RecordedResults.inUse(RULES, id, false);
  }

  @Override
  public Expected recordedInOrder(String id) {
    return RecordedResults.inUse(RULES, id, true);
  }
}
