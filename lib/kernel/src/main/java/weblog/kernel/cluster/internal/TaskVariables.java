package weblog.kernel.cluster.internal;

import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.TaskCompletionListener;

/**
 * One task's copies of the top-level variables that it uses, on an executor. An {@link
 * ExecutorCopy} calls the public methods.
 *
 * <p>As with a closure in a real program, each task deserialises its own values. An accumulator
 * joins the task that deserialises it, so a copy that tasks shared would lose counts. A large value
 * without one is shared by an executor's tasks of one stage, as a broadcast would be.
 */
public final class TaskVariables implements TaskCompletionListener {
  private static final int SHARED_FROM_BYTES = 1 << 20;

  private static final ThreadLocal<TaskVariables> OF_THREAD = new ThreadLocal<>();
  private static final Map<Integer, Shared> SHARED = new HashMap<>();
  private static final Set<String> NOTES_OF_OTHER_THREADS = ConcurrentHashMap.newKeySet();

  /** The checksum is that of the value as it arrived, or null if nothing is to be compared. */
  private record Copy(Object value, String name, Long checksum) {
    boolean hasChanged() {
      return checksum != null && checksum != Serialised.checksumOf(value);
    }
  }

  private record Shared(int stage, SoftReference<Object> value) {}

  private final TaskContext task;
  private final Set<String> notes = new HashSet<>();
  private Copy[] copies = new Copy[0];
  private VariableNotSentException failure;

  private TaskVariables(TaskContext task) {
    this.task = task;
  }

  /** Loops call this for each element, so it only looks up what it has seen before. */
  public static Object read(int number, String name) {
    TaskVariables mine = OF_THREAD.get();
    Copy copy = mine != null && number < mine.copies.length ? mine.copies[number] : null;
    return (copy != null ? copy : ofThisTask(name).fetch(number, name)).value();
  }

  public static void write(Object value, int number, String name) {
    ofThisTask(name).keep(number, new Copy(value, name, null));
  }

  public static void note(String text) {
    Set<String> sent = TaskContext.get() == null ? NOTES_OF_OTHER_THREADS : ofThisTask("").notes;
    if (sent.add(text)) {
      CellPlugin.askTheDriver(text);
    }
  }

  /** A constant that is an empty collection or a counter is meant to change. */
  public static void noteIfFilledLater(Object constant, String text) {
    if ((constant instanceof Collection<?> elements && elements.isEmpty())
        || (constant instanceof Map<?, ?> entries && entries.isEmpty())
        || constant instanceof Number) {
      note(text);
    }
  }

  private static TaskVariables ofThisTask(String variable) {
    TaskVariables mine = OF_THREAD.get();
    if (mine == null) {
      TaskContext task = TaskContext.get();
      if (task == null) {
        // The note shows even if the thread's failure is never looked at.
        note(VariableNotSentException.outsideATask(variable));
        throw new VariableNotSentException(VariableNotSentException.outsideATask(variable));
      }
      mine = new TaskVariables(task);
      OF_THREAD.set(mine);
      task.addTaskCompletionListener(mine);
    }
    return mine;
  }

  private Copy fetch(int number, String name) {
    if (failure == null) {
      try {
        Object reply = CellPlugin.askTheDriver(new VariableServer.Request(task.stageId(), number));
        if (!(reply instanceof String refusal)) {
          byte[] bytes = (byte[]) (reply instanceof Broadcast<?> large ? large.value() : reply);
          boolean isLarge = bytes.length >= SHARED_FROM_BYTES;
          return keep(number, isLarge ? shared(number, name, bytes) : watched(unpack(bytes), name));
        }
        failure = new VariableNotSentException(refusal);
      } catch (Exception e) {
        failure = new VariableNotSentException("The executor cannot get " + name + ": " + e);
      }
    }
    throw failure;
  }

  /** To look for changes in a large value takes long, so only the task that unpacks it does. */
  private Copy shared(int number, String name, byte[] bytes)
      throws IOException, ClassNotFoundException {
    synchronized (SHARED) {
      Shared last = SHARED.get(number);
      Object value = last != null && last.stage() == task.stageId() ? last.value().get() : null;
      if (value != null) {
        return new Copy(value, name, null);
      }
      SHARED.remove(number);
      Serialised.Read read = unpack(bytes);
      if (!read.hasAccumulator()) {
        SHARED.put(number, new Shared(task.stageId(), new SoftReference<>(read.value())));
      }
      return watched(read, name);
    }
  }

  private static Serialised.Read unpack(byte[] bytes) throws IOException, ClassNotFoundException {
    return Serialised.read(bytes, Thread.currentThread().getContextClassLoader());
  }

  private static Copy watched(Serialised.Read read, String name) {
    return new Copy(read.value(), name, Serialised.checksumOf(read.value()));
  }

  private Copy keep(int number, Copy copy) {
    if (number >= copies.length) {
      copies = Arrays.copyOf(copies, number + 1);
    }
    copies[number] = copy;
    return copy;
  }

  /** A task that caught the failure, as a lenient parser would, must not give a result. */
  @Override
  public void onTaskCompletion(TaskContext ended) {
    try {
      for (Copy copy : copies) {
        if (copy != null && copy.hasChanged()) {
          note(TaskNotes.changedACopy(copy.name()));
        }
      }
    } finally {
      OF_THREAD.remove();
    }
    if (failure != null && !ended.isFailed()) {
      throw failure;
    }
  }
}
