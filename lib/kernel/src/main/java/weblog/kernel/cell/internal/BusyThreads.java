package weblog.kernel.cell.internal;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.ThreadUtils;

/** The threads that work for the running cell: its statement's, and Spark's tasks in local mode. */
final class BusyThreads {
  /** A later JDK cannot end a thread from outside. */
  static final boolean CAN_BE_ENDED = Runtime.version().feature() < 20;

  private static final Pattern TASK = Pattern.compile("Executor task launch .*\\(TID (\\d+)\\)");

  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);
  private static final int POLLS = 10;
  private static final int MOST_SECONDS = 5;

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

  private static List<Thread> all() {
    return Stream.concat(
            RunningCell.current().threads().stream(), tasks().stream().map(Task::thread))
        .toList();
  }

  /**
   * Gives them a second to end, and tells whether they did. On a busy machine a thread spends most
   * of that waiting for a core, so one that gets on slowly may take longer, until it has had half a
   * second of a core.
   */
  static boolean endByThemselves() {
    Map<Thread, Long> atFirst = processorTimes();
    Map<Thread, Long> before = atFirst;
    for (int second = 0; second < MOST_SECONDS; second++) {
      for (int poll = 0; poll < POLLS && !all().isEmpty(); poll++) {
        LockSupport.parkNanos(SECOND / POLLS);
      }
      Map<Thread, Long> now = processorTimes();
      boolean isOwedTime = false;
      for (Thread thread : now.keySet()) {
        long used = now.get(thread);
        boolean getsOn =
            thread.getState() == Thread.State.RUNNABLE && used > before.getOrDefault(thread, 0L);
        isOwedTime |= getsOn && used - atFirst.getOrDefault(thread, used) < SECOND / 2;
      }
      if (!isOwedTime) {
        break;
      }
      before = now;
    }
    return all().isEmpty();
  }

  private static Map<Thread, Long> processorTimes() {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    Map<Thread, Long> times = new HashMap<>();
    all().forEach(thread -> times.put(thread, clock.getThreadCpuTime(thread.getId())));
    return times;
  }

  /** Makes them throw, as JShell's own Stop does. It is the last resort before a restart. */
  static void end() {
    all().forEach(BusyThreads::end);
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
