package weblog.plan.spi;

import static scala.jdk.javaapi.CollectionConverters.asJava;

import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.catalyst.expressions.CallMethodViaReflection;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.PlanExpression;
import org.apache.spark.sql.catalyst.expressions.UserDefinedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.ObjectConsumer;
import org.apache.spark.sql.catalyst.plans.logical.TypedFilter;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.aggregate.BaseAggregateExec;
import org.apache.spark.sql.execution.columnar.InMemoryTableScanExec;
import org.apache.spark.sql.execution.datasources.v2.BatchScanExec;
import org.apache.spark.sql.execution.exchange.BroadcastExchangeExec;
import org.apache.spark.sql.execution.exchange.Exchange;
import org.apache.spark.sql.execution.exchange.ShuffleExchangeExec;
import scala.collection.Seq;

/** The work that a query is planned to do, all the way down to the files. It runs nothing. */
public final class QueryPlan {
  /** How rows get to other tasks. */
  public enum Move {
    NONE,
    SHUFFLE,
    BROADCAST
  }

  private final LogicalPlan asWritten;
  private final SparkPlan last;

  public QueryPlan(Dataset<?> df) {
    asWritten = df.queryExecution().analyzed();
    last = df.queryExecution().executedPlan();
  }

  public long fileScans() {
    return all(last, SparkPlan.class).filter(QueryPlan::readsFiles).count();
  }

  /** Tells whether it reads a source such as {@code accesslog}, and not one of Spark's formats. */
  public boolean readsALog() {
    return has(last, BatchScanExec.class);
  }

  public boolean readsACache() {
    return has(last, InMemoryTableScanExec.class);
  }

  /** Counts the folders in which it opens files of Spark's formats. */
  public long foldersRead() {
    return all(last, FileSourceScanExec.class).flatMap(QueryPlan::folders).distinct().count();
  }

  public long shuffles() {
    return all(last, ShuffleExchangeExec.class).count();
  }

  public boolean shufflesToSort() {
    return all(last, ShuffleExchangeExec.class).anyMatch(Operators::sorts);
  }

  public boolean shufflesToFillACache() {
    return all(last, InMemoryTableScanExec.class)
        .anyMatch(cache -> has(cache, ShuffleExchangeExec.class));
  }

  /** Says how the rows of its files move before an aggregation has made them few. */
  public Move moveOfFileRows() {
    return all(last, Exchange.class)
        .filter(QueryPlan::givesFileRows)
        .findFirst()
        .map(exchange -> exchange instanceof BroadcastExchangeExec ? Move.BROADCAST : Move.SHUFFLE)
        .orElse(Move.NONE);
  }

  public boolean callsLambda() {
    return writtenSteps().anyMatch(s -> s instanceof ObjectConsumer || s instanceof TypedFilter);
  }

  public boolean callsUdf() {
    return writtenSteps()
        .flatMap(step -> withParts(step.expressions()))
        .anyMatch(e -> e instanceof UserDefinedExpression || e instanceof CallMethodViaReflection);
  }

  /** Neither a cache nor the optimizer has changed these. */
  private Stream<LogicalPlan> writtenSteps() {
    return downFrom(
        asWritten,
        step ->
            Stream.concat(asJava(step.children()).stream(), asJava(step.subqueries()).stream()));
  }

  private static boolean readsFiles(SparkPlan operator) {
    return operator instanceof BatchScanExec || operator instanceof FileSourceScanExec;
  }

  private static boolean givesFileRows(SparkPlan operator) {
    return !(operator instanceof BaseAggregateExec)
        && (readsFiles(operator)
            || Operators.plannedInputs(operator).anyMatch(QueryPlan::givesFileRows));
  }

  /** A subquery chooses its folders only when it runs, so it gets the benefit of the doubt. */
  private static Stream<String> folders(FileSourceScanExec scan) {
    if (withParts(scan.partitionFilters()).anyMatch(part -> part instanceof PlanExpression<?>)) {
      return Stream.empty();
    }
    return asJava(scan.relation().location().listFiles(scan.partitionFilters(), scan.dataFilters()))
        .stream()
        .flatMap(folder -> asJava(folder.files()).stream())
        .map(file -> file.getPath().getParent().getName());
  }

  private static boolean has(SparkPlan operator, Class<?> kind) {
    return all(operator, kind).findAny().isPresent();
  }

  /** Returns the operators of one kind, from this one down. */
  private static <T> Stream<T> all(SparkPlan operator, Class<T> kind) {
    return downFrom(operator, Operators::plannedInputs).filter(kind::isInstance).map(kind::cast);
  }

  private static Stream<Expression> withParts(Seq<Expression> expressions) {
    return asJava(expressions).stream()
        .flatMap(whole -> downFrom(whole, part -> asJava(part.children()).stream()));
  }

  private static <T> Stream<T> downFrom(T node, Function<T, Stream<T>> inputs) {
    return Stream.concat(
        Stream.of(node), inputs.apply(node).flatMap(input -> downFrom(input, inputs)));
  }
}
