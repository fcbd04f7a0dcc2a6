package weblog.report.scan.internal;

import com.esotericsoftware.kryo.io.Output;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;

/**
 * Answers many groupings with one Spark job, which reads the log once.
 *
 * <p>As SQL, each would be planned and compiled by itself and read the log again; as grouping sets,
 * every row would be copied for each. Here SQL works out the expressions, and an RDD groups by
 * them. Keys are compared by a 64-bit hash with a random seed: among 15 million different ones, two
 * are taken for the same in fewer than one run of 100,000.
 */
public final class SharedScan {
  /** A group with the values of its key, and how many different values were counted in it. */
  public record Result(List<Object> key, Totals totals, long distinct) {}

  private static final int MAX_GROUPS = 2_000_000;
  private static final long MAX_TASK_BYTES = 32 << 20;

  /** A task's share of the heap, divided by this, is how much log a partition stands for. */
  private static final int HEAP_PER_LOG_BYTE = 20;

  private SharedScan() {}

  /**
   * Returns the groups of each grouping.
   *
   * @param logBytes about how large the log is, unpacked
   */
  public static List<List<Result>> run(Dataset<Row> log, List<Grouping> groupings, long logBytes) {
    Runtime runtime = Runtime.getRuntime();
    long bytes = runtime.maxMemory() / runtime.availableProcessors() / HEAP_PER_LOG_BYTE;
    int partitions = (int) (1 + logBytes / bytes);
    return run(log, groupings, partitions, Math.min(bytes, MAX_TASK_BYTES));
  }

  static List<List<Result>> run(
      Dataset<Row> log, List<Grouping> groupings, int partitions, long taskBytes) {
    List<String> expressions = expressions(groupings);
    Dataset<Row> scanned = log.selectExpr(expressions.toArray(String[]::new));
    long seed = ThreadLocalRandom.current().nextLong();
    BoundGrouping[] bound =
        groupings.stream()
            .map(grouping -> new BoundGrouping(grouping, expressions, scanned.schema(), seed))
            .toArray(BoundGrouping[]::new);

    int columns = expressions.size();
    JavaPairRDD<Integer, byte[]> partial =
        rowsOf(scanned)
            .mapPartitionsToPair(
                rows -> new PartialGroups(rows, columns, bound, partitions, taskBytes));
    // A log that one task could finish needs no shuffle: the driver is that task.
    JavaRDD<byte[]> blocks =
        partitions == 1
            ? partial.values()
            : partial
                .partitionBy(new HashPartitioner(partitions))
                .values()
                .mapPartitions(partition -> finish(partition, bound));

    GroupTable[] tables = GroupTable.forEach(bound);
    blocks.collect().forEach(block -> GroupTable.merge(block, tables));
    List<List<Result>> results = new ArrayList<>();
    for (int i = 0; i < bound.length; i++) {
      results.add(results(groupings.get(i), bound[i], tables[i]));
    }
    return results;
  }

  private static List<String> expressions(List<Grouping> groupings) {
    Set<String> expressions = new LinkedHashSet<>(Totals.COLUMNS);
    for (Grouping grouping : groupings) {
      expressions.addAll(grouping.conditions());
      expressions.addAll(grouping.allowed().keySet());
      expressions.addAll(grouping.keys());
      if (grouping.distinct() != null) {
        expressions.add(grouping.distinct());
      }
    }
    return List.copyOf(expressions);
  }

  /** Spark's own form of a row, as turning each into a {@link Row} would take most of the time. */
  private static JavaRDD<InternalRow> rowsOf(Dataset<Row> scanned) {
    return scanned.queryExecution().toRdd().toJavaRDD();
  }

  /** The task after the shuffle, which sees all of each of its groups. */
  private static Iterator<byte[]> finish(Iterator<byte[]> blocks, BoundGrouping[] groupings) {
    GroupTable[] tables = GroupTable.forEach(groupings);
    blocks.forEachRemaining(block -> GroupTable.merge(block, tables));
    Output out = new Output(1024, -1);
    for (GroupTable table : tables) {
      table.writeResult(out);
    }
    return List.of(out.toBytes()).iterator();
  }

  private static List<Result> results(Grouping grouping, BoundGrouping bound, GroupTable table) {
    if (grouping.limit() == Grouping.ALL && table.size() > MAX_GROUPS) {
      throw new IllegalArgumentException(
          "Grouping by " + grouping.keys() + " gives over 2 million groups. Use top(n).");
    }
    return table.result().stream()
        .map(entry -> new Result(bound.readKey(entry.key), entry.totals, entry.differentValues()))
        .toList();
  }
}
