package weblog.kernel.cluster.internal;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.TaskContext;

/** Notes on what tasks did to less effect than a newcomer expects. They follow the statement. */
public final class TaskNotes {
  private static final String USE_AN_ACCUMULATOR =
      " To count in tasks, use an accumulator, such as spark.sparkContext().longAccumulator()."
          + " To get values, return them, and call collect or reduce.";

  static final String PRINTED =
      "What a task prints goes to its executor's log, not to the notebook. To see elements here,"
          + " take or collect them, and print those.";

  static final String READ_A_PROPERTY =
      "A task read a system property. Each executor has its own, so one that a cell set is missing"
          + " there. Tasks do get the value of a top-level variable.";

  static final String ON_IJAVA =
      "This kernel is IJava, which cannot send a cell's lambdas and classes to executors. A"
          + " notebook that has some, as part 11 does, needs JJava, the lab's usual kernel.";

  private static final Set<String> UNSHOWN = ConcurrentHashMap.newKeySet();

  private TaskNotes() {}

  static String changedACopy(String variable) {
    return "A task changed its own copy of %s. That does not reach the driver or any other task."
            .formatted(variable)
        + USE_AN_ACCUMULATOR;
  }

  static String changedInLocalMode(String variable) {
    return "A task changed %s. In local mode tasks can undo each other's changes,"
            .formatted(variable)
        + " and on a cluster none reaches the driver."
        + USE_AN_ACCUMULATOR;
  }

  static String usedAStaticField(String owner, String field) {
    return "%s.%s exists once in each process, so the driver and each executor have their own,"
            .formatted(owner, field)
        + " and do not see each other's changes. Tasks do get the value of a top-level variable.";
  }

  static String readByAStaticField(String variable) {
    return "A static field is set from %s. Each executor does that once,".formatted(variable)
        + " when it first uses the class, so executors can disagree if the variable changes.";
  }

  static String holdOneObject(String first, String second) {
    return "%s and %s hold the same object, but a task gets a copy for each, so == is false there."
            .formatted(first, second)
        + " Compare a field, or reach the object through one variable.";
  }

  static void add(String note) {
    if (!UNSHOWN.contains(note)) {
      UNSHOWN.add(note);
    }
  }

  /** A {@link DriverCopy} calls this. */
  public static void addIfInATask(String note) {
    if (TaskContext.get() != null) {
      add(note);
    }
  }

  public static void show() {
    for (String note : UNSHOWN.stream().sorted().toList()) {
      UNSHOWN.remove(note);
      System.err.println("Note: " + note);
    }
  }
}
