package weblog.kernel.cluster.internal;

import java.io.IOException;
import java.io.NotSerializableException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDDLike;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.AccumulatorV2;

/**
 * Answers tasks with the values of top-level variables. A value is serialised when a stage first
 * asks for it, so all tasks of that stage get the same, even if the variable changes meanwhile.
 */
final class VariableServer extends SparkListener {
  private static final int BROADCAST_FROM_BYTES = 16 << 10;

  record Request(int stage, int variable) implements Serializable {}

  /** What a stage has got, and in which variable each object of a cell's class was. */
  private record Sent(Map<Integer, Object> replies, Map<Object, String> holders) {
    Sent() {
      this(new HashMap<>(), new IdentityHashMap<>());
    }
  }

  private final SparkContext spark;
  private final CellFields fields;
  private final Map<Integer, Sent> byStage = new ConcurrentHashMap<>();
  private final Map<Integer, Broadcast<byte[]>> broadcasts = new HashMap<>();

  VariableServer(SparkContext spark, CellFields fields) {
    this.spark = spark;
    this.fields = fields;
  }

  /** Returns the value's bytes, a broadcast of them, or a text that says why not. */
  synchronized Object reply(Request request) {
    Sent sent = byStage.computeIfAbsent(request.stage(), stage -> new Sent());
    return sent.replies().computeIfAbsent(request.variable(), number -> snapshot(number, sent));
  }

  @Override
  public void onStageCompleted(SparkListenerStageCompleted completed) {
    byStage.remove(completed.stageInfo().stageId());
  }

  private Object snapshot(int number, Sent sent) {
    CellFields.Name variable = fields.variable(number);
    Object value = null;
    try {
      value = fields.valueOf(variable);
      if (belongsToTheDriver(value)) {
        return VariableNotSentException.ofTheDriver(variable.field(), value);
      }
      byte[] bytes = Serialised.bytesOf(value, part -> noteIfShared(part, variable.field(), sent));
      return bytes.length < BROADCAST_FROM_BYTES ? bytes : broadcast(number, bytes);
    } catch (NotSerializableException e) {
      return VariableNotSentException.notSerialisable(variable.field(), value, "" + e.getMessage());
    } catch (IOException
        | ReflectiveOperationException
        | RuntimeException
        | VirtualMachineError e) {
      return "The variable " + variable.field() + " cannot be sent to the executors: " + e;
    }
  }

  /** Variables travel one by one, so an object that two of them hold arrives as two. */
  private static void noteIfShared(Object part, String variable, Sent sent) {
    boolean isOfACell = part.getClass().getName().startsWith("REPL.");
    if (isOfACell
        && !(part instanceof Enum || part instanceof Record || part instanceof AccumulatorV2)) {
      String other = sent.holders().putIfAbsent(part, variable);
      if (other != null && !other.equals(variable)) {
        TaskNotes.add(TaskNotes.holdOneObject(other, variable));
      }
    }
  }

  /** Executors keep a broadcast, so a value travels again only when it has changed. */
  private Broadcast<byte[]> broadcast(int number, byte[] bytes) {
    Broadcast<byte[]> last = broadcasts.get(number);
    if (last == null || !Arrays.equals(last.value(), bytes)) {
      broadcasts.put(number, JavaSparkContext.fromSparkContext(spark).broadcast(bytes));
    }
    return broadcasts.get(number);
  }

  private static boolean belongsToTheDriver(Object value) {
    return Stream.of(
            SparkSession.class,
            SparkContext.class,
            JavaSparkContext.class,
            Dataset.class,
            RDD.class,
            JavaRDDLike.class)
        .anyMatch(type -> type.isInstance(value));
  }
}
