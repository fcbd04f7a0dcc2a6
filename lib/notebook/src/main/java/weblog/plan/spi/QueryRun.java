package weblog.plan.spi;

import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.SQLExecution;
import scala.Option;

/**
 * One run of a query.
 *
 * @param rows how many rows the result had
 * @param last the box that gave the result; its inputs lead back to the sources
 * @param others stages that ran but belong to no box, as when adaptive execution drops a branch
 * @param complete false if Spark's listeners fell behind, so that figures may be too low
 */
public record QueryRun(long rows, Box last, List<StageFigures> others, boolean complete) {
  private static final int MAX_COLLECTED_ROWS = 10_000;

  /** Runs the query. */
  public static QueryRun of(Dataset<?> df) {
    if (df.isStreaming()) {
      throw new IllegalArgumentException(
          "showRun needs a DataFrame that ends, and this is a stream. Try the same query on"
              + " spark.read() in the place of spark.readStream().");
    }
    // A DataFrame keeps its plan and its shuffles' files, so a second run of it would skip stages.
    QueryExecution query = df.select("*").queryExecution();
    SparkContext spark = df.sparkSession().sparkContext();
    String tag = "weblog-run-" + UUID.randomUUID();
    StageListener listener = new StageListener(tag);
    spark.addSparkListener(listener);
    spark.addJobTag(tag);
    try {
      long rows =
          SQLExecution.withNewExecutionId(query, Option.apply("showRun"), () -> countRows(query));
      boolean complete = listener.awaitEnd();
      PlanCutter cutter = new PlanCutter(listener.stages());
      Box last = cutter.cut(query.executedPlan());
      return new QueryRun(rows, last, cutter.unplaced(), complete);
    } finally {
      spark.removeJobTag(tag);
      spark.removeSparkListener(listener);
    }
  }

  /**
   * A result that is sure to be small is collected, since Spark runs a {@code limit} in a cheaper
   * way then. Any other is counted on the executors.
   */
  private static long countRows(QueryExecution query) {
    Option<Object> mostRows = query.optimizedPlan().maxRows();
    if (mostRows.isDefined() && (Long) mostRows.get() <= MAX_COLLECTED_ROWS) {
      return query.executedPlan().executeCollect().length;
    }
    return query.toRdd().count();
  }

  /** Returns all stages that ran. */
  List<StageFigures> stages() {
    return Stream.concat(last.withInputs().flatMap(Box::allStages), others.stream()).toList();
  }

  /** Asks the stages, since a {@code limit} may shuffle with no {@code Exchange} in the plan. */
  long shuffles() {
    return stages().stream()
        .map(StageFigures::shuffleId)
        .filter(Objects::nonNull)
        .distinct()
        .count();
  }
}
