package weblog.kernel.cluster.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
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

/**
 * Answers tasks with the values of top-level variables. A value is serialised when a stage first
 * asks for it, so all tasks of that stage get the same, even if the variable changes meanwhile.
 */
final class VariableServer extends SparkListener {
  private static final int LARGE_BYTES = 16 << 10;

  record Request(int stage, int variable) implements Serializable {}

  private final SparkContext spark;
  private final CellFields fields;
  private final Map<Request, Object> replies = new ConcurrentHashMap<>();
  private final Map<Integer, Broadcast<byte[]>> broadcasts = new HashMap<>();

  VariableServer(SparkContext spark, CellFields fields) {
    this.spark = spark;
    this.fields = fields;
  }

  /**
   * Returns the value's bytes, a broadcast of them, or a text that says why not. An executor reads
   * replies without the lab's jar, so they cannot be of our own classes.
   */
  synchronized Object reply(Request request) {
    return replies.computeIfAbsent(request, first -> snapshot(first.variable()));
  }

  @Override
  public void onStageCompleted(SparkListenerStageCompleted completed) {
    replies.keySet().removeIf(request -> request.stage() == completed.stageInfo().stageId());
  }

  private Object snapshot(int number) {
    CellFields.Name variable = fields.variable(number);
    Object value = null;
    try {
      value = fields.valueOf(variable);
      if (belongsToTheDriver(value)) {
        return VariableNotSentException.ofTheDriver(variable.field(), value);
      }
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(value);
      }
      return bytes.size() < LARGE_BYTES
          ? bytes.toByteArray()
          : broadcast(number, bytes.toByteArray());
    } catch (NotSerializableException e) {
      return VariableNotSentException.notSerialisable(variable.field(), value, "" + e.getMessage());
    } catch (IOException
        | ReflectiveOperationException
        | RuntimeException
        | VirtualMachineError e) {
      return "The variable " + variable.field() + " cannot be sent to the executors: " + e;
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
