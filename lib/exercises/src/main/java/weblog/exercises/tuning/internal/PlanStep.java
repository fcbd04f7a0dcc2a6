package weblog.exercises.tuning.internal;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.adaptive.AdaptiveSparkPlanExec;
import org.apache.spark.sql.execution.columnar.InMemoryTableScanExec;
import org.apache.spark.sql.execution.datasources.v2.BatchScanExec;
import org.apache.spark.sql.execution.exchange.ReusedExchangeExec;
import scala.jdk.javaapi.CollectionConverters;

/**
 * A line of a physical plan, with the steps that feed it, all the way down to the files.
 *
 * <p>A cache stands for the plan that fills it, so caching a slow query does not hide its work. An
 * adaptive plan stands for the plan that it starts with, so a verdict is the same on a laptop and
 * on a cluster, before the query has run and after.
 */
record PlanStep(SparkPlan operator, List<PlanStep> inputs) {
  static PlanStep of(Dataset<?> df) {
    return of(df.queryExecution().executedPlan());
  }

  private static PlanStep of(SparkPlan operator) {
    return new PlanStep(operator, inputsOf(operator).map(PlanStep::of).toList());
  }

  private static Stream<SparkPlan> inputsOf(SparkPlan operator) {
    if (operator instanceof AdaptiveSparkPlanExec adaptive) {
      return Stream.of(adaptive.initialPlan());
    } else if (operator instanceof InMemoryTableScanExec cache) {
      return Stream.of(cache.relation().cachedPlan());
    } else if (operator instanceof ReusedExchangeExec reused) {
      return Stream.of(reused.child());
    }
    return Stream.concat(
        CollectionConverters.asJava(operator.children()).stream(),
        CollectionConverters.asJava(operator.subqueries()).stream());
  }

  /** Returns this step and all below it. */
  Stream<PlanStep> steps() {
    return Stream.concat(Stream.of(this), inputs.stream().flatMap(PlanStep::steps));
  }

  /** Returns the operators of one kind in this step and below it. */
  <T> List<T> all(Class<T> kind) {
    return steps().map(PlanStep::operator).filter(kind::isInstance).map(kind::cast).toList();
  }

  boolean readsFiles() {
    return operator instanceof BatchScanExec || operator instanceof FileSourceScanExec;
  }
}
