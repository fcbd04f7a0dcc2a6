package weblog.kernel.cluster.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.apache.commons.io.input.ClassLoaderObjectInputStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.AccumulatorV2;
import org.apache.spark.util.TaskCompletionListener;

/**
 * One task's copies of the top-level variables that it uses, on an executor. An {@link
 * ExecutorCopy} calls the public methods.
 *
 * <p>As with a closure in a real program, each task deserialises its own values. An accumulator
 * joins the task that deserialises it, so a copy that tasks shared would lose counts.
 */
public final class TaskVariables implements TaskCompletionListener {
  /** To look for changes costs two more serialisations, so of larger values only one task does. */
  private static final int SMALL_BYTES = 1 << 20;

  private static final ThreadLocal<TaskVariables> OF_THREAD = new ThreadLocal<>();
  private static volatile PluginContext plugin;

  /** The checksum is that of the value as it arrived, or null if nothing is to be compared. */
  private record Copy(Object value, String name, Long checksum) {}

  private final TaskContext task;
  private final Set<String> notes = new HashSet<>();
  private Copy[] copies = new Copy[0];
  private VariableNotSentException failure;

  private TaskVariables(TaskContext task) {
    this.task = task;
  }

  static void connect(PluginContext context) {
    plugin = context;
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
    if (TaskContext.get() == null || ofThisTask("").notes.add(text)) {
      ask(text);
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
        ask(VariableNotSentException.outsideATask(variable));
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
        Object reply = ask(new VariableServer.Request(task.stageId(), number));
        if (!(reply instanceof String refusal)) {
          byte[] bytes = (byte[]) (reply instanceof Broadcast<?> large ? large.value() : reply);
          Object value = deserialise(bytes);
          boolean isWatched = bytes.length < SMALL_BYTES || task.partitionId() == 0;
          return keep(number, new Copy(value, name, isWatched ? checksum(value) : null));
        }
        failure = new VariableNotSentException(refusal);
      } catch (Exception e) {
        failure = new VariableNotSentException("The executor cannot get " + name + ": " + e);
      }
    }
    throw failure;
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
        if (copy != null && copy.checksum() != null && copy.checksum() != checksum(copy.value())) {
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

  private static Object ask(Serializable message) {
    try {
      return plugin.ask(message);
    } catch (Exception e) {
      throw new IllegalStateException("The driver does not answer: " + e, e);
    }
  }

  private static Object deserialise(byte[] bytes) throws IOException, ClassNotFoundException {
    ClassLoader cellClasses = Thread.currentThread().getContextClassLoader();
    try (ObjectInputStream in =
        new ClassLoaderObjectInputStream(cellClasses, new ByteArrayInputStream(bytes))) {
      return in.readObject();
    }
  }

  private static long checksum(Object value) {
    CRC32 checksum = new CRC32();
    try (ObjectOutputStream out =
        new PlainState(new CheckedOutputStream(OutputStream.nullOutputStream(), checksum))) {
      out.writeObject(value);
      return checksum.getValue();
    } catch (IOException e) {
      // The task has put something into it that cannot be serialised.
      return -1;
    }
  }

  /** Leaves out what changes by being used: accumulators, schemas, and formats of dates. */
  private static final class PlainState extends ObjectOutputStream {
    PlainState(OutputStream out) throws IOException {
      super(out);
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object part) {
      String type = part.getClass().getName();
      boolean isLeftOut =
          part instanceof AccumulatorV2
              || type.startsWith("org.apache.spark.")
              || type.startsWith("java.text.");
      return isLeftOut ? null : part;
    }
  }
}
