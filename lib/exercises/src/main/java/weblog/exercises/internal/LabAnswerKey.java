package weblog.exercises.internal;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import weblog.check.spi.AnswerKey;
import weblog.check.spi.Expected;
import weblog.exercises.alarm.internal.AlarmTasks;
import weblog.exercises.classic.internal.NotFoundTasks;
import weblog.exercises.classic.internal.TrafficTasks;
import weblog.exercises.classic.internal.WalkthroughTasks;
import weblog.exercises.expected.internal.Task;
import weblog.exercises.incident.internal.IncidentTasks;
import weblog.exercises.recorded.internal.RecordedResults;
import weblog.exercises.requests.internal.Requests;
import weblog.exercises.tuning.internal.TuningTasks;
import weblog.exercises.visits.internal.VisitTasks;

/** Every check of the lab. An id stays for good, as the check cells of stored courses name it. */
public final class LabAnswerKey implements AnswerKey {
  private static final Map<String, Task<?>> TASKS = new TreeMap<>();

  static {
    TASKS.putAll(WalkthroughTasks.all());
    TASKS.putAll(TrafficTasks.all());
    TASKS.putAll(NotFoundTasks.all());
    TASKS.putAll(TuningTasks.all());
    TASKS.putAll(VisitTasks.all());
    TASKS.putAll(IncidentTasks.all());
    TASKS.putAll(AlarmTasks.all());
  }

  public static Task<?> task(String id) {
    Task<?> task = TASKS.get(id);
    if (task == null) {
      throw new IllegalArgumentException(
          "There is no answer \"" + id + "\". There are " + TASKS.keySet());
    }
    return task;
  }

  @Override
  public Supplier<Expected> answer(String id) {
    Task<?> task = task(id);
    return () -> task.on(Requests.inUse());
  }

  @Override
  public Expected recorded(String id) {
    return RecordedResults.inUse(id, false);
  }

  @Override
  public Expected recordedInOrder(String id) {
    return RecordedResults.inUse(id, true);
  }
}
