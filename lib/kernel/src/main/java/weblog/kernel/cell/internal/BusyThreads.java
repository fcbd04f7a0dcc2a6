package weblog.kernel.cell.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ThreadUtils;

/** The threads that work for the running cell: its statement's, and Spark's tasks in local mode. */
final class BusyThreads {
  /** A later JDK cannot end a thread from outside. */
  static final boolean CAN_BE_ENDED = Runtime.version().feature() < 20;

  private static final Pattern TASK = Pattern.compile("Executor task launch .*\\(TID (\\d+)\\)");

  record Task(long id, Thread thread) {}

  private BusyThreads() {}

  static List<Task> tasks() {
    List<Task> tasks = new ArrayList<>();
    for (Thread thread : ThreadUtils.getAllThreads()) {
      Matcher name = TASK.matcher(thread.getName());
      if (name.matches()) {
        tasks.add(new Task(Long.parseLong(name.group(1)), thread));
      }
    }
    return tasks;
  }

  static boolean areIdle() {
    return RunningCell.current().threads().isEmpty() && tasks().isEmpty();
  }

  /** Makes them throw, as JShell's own Stop does. It is the last resort before a restart. */
  static void end() {
    RunningCell.current().threads().forEach(BusyThreads::end);
    tasks().forEach(task -> end(task.thread()));
  }

  @SuppressWarnings({"deprecation", "removal"})
  private static void end(Thread thread) {
    // The cell sends its output under this lock, and half a message would spoil the next.
    synchronized (RunningCell.current()) {
      if (CAN_BE_ENDED) {
        thread.stop();
      }
      thread.interrupt();
    }
  }
}
