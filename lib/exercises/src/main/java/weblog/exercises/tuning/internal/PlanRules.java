package weblog.exercises.tuning.internal;

import static scala.jdk.javaapi.CollectionConverters.asJava;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.catalyst.expressions.CallMethodViaReflection;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.PlanExpression;
import org.apache.spark.sql.catalyst.expressions.UserDefinedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.ObjectConsumer;
import org.apache.spark.sql.catalyst.plans.logical.TypedFilter;
import org.apache.spark.sql.catalyst.plans.physical.RangePartitioning;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.aggregate.BaseAggregateExec;
import org.apache.spark.sql.execution.columnar.InMemoryTableScanExec;
import org.apache.spark.sql.execution.datasources.v2.BatchScanExec;
import org.apache.spark.sql.execution.exchange.BroadcastExchangeExec;
import org.apache.spark.sql.execution.exchange.Exchange;
import org.apache.spark.sql.execution.exchange.ShuffleExchangeExec;
import weblog.check.spi.Fault;

/**
 * What part 7 asks of a query's plan. A rule judges the work that is done, not the calls that were
 * made, and its message names the line to look for in {@code explain()}.
 */
final class PlanRules {
  private PlanRules() {}

  static Optional<Fault> oneShuffle(Object result) {
    return judge(result, PlanRules::shufflesTooOften);
  }

  static Optional<Fault> noJavaFunction(Object result) {
    return judge(result, PlanRules::callsJava);
  }

  static Optional<Fault> requestsStayInPlace(Object result) {
    return judge(result, PlanRules::movesRequests);
  }

  static Optional<Fault> filesOfOneDate(Object result) {
    return judge(result, PlanRules::readsOtherDates);
  }

  private static Optional<Fault> judge(Object result, Function<Dataset<?>, Optional<Fault>> rule) {
    if (!(result instanceof Dataset<?> df)) {
      return Fault.of("That is no DataFrame.");
    }
    // Spark reads no file for a query that it can tell is empty, as on a log without times.
    if (PlanStep.of(df).steps().noneMatch(PlanStep::readsFiles) && !df.isEmpty()) {
      return Fault.of(
          "The plan does not start at the log's files, so its work cannot be seen. Make it one"
              + " query, without collecting rows, a checkpoint or an RDD on the way.");
    }
    return rule.apply(df);
  }

  private static Optional<Fault> shufflesTooOften(Dataset<?> df) {
    PlanStep plan = PlanStep.of(df);
    List<ShuffleExchangeExec> shuffles = plan.all(ShuffleExchangeExec.class);
    long passes = plan.steps().filter(PlanStep::readsFiles).count();
    if (shuffles.size() <= 1 && passes <= 1) {
      return Optional.empty();
    }
    StringBuilder message = new StringBuilder();
    if (shuffles.size() > 1) {
      message.append("The plan has ").append(shuffles.size());
      message.append(" shuffles (Exchange in explain()), and one is enough. ");
    }
    if (passes > 1) {
      message.append("It goes through the log ").append(passes);
      message.append(" times: let one aggregation work out both numbers. ");
    }
    if (shuffles.stream().anyMatch(s -> s.outputPartitioning() instanceof RangePartitioning)) {
      message.append("Sorting costs a shuffle (rangepartitioning), and any order will do. ");
    }
    if (plan.steps().anyMatch(PlanRules::isCachedShuffle)) {
      message.append("A shuffle that fills a cache counts too.");
    }
    return Fault.of(message.toString().strip());
  }

  private static boolean isCachedShuffle(PlanStep step) {
    return step.operator() instanceof InMemoryTableScanExec
        && !step.all(ShuffleExchangeExec.class).isEmpty();
  }

  /** Looks at the query as it was written, which neither a cache nor the optimizer has changed. */
  private static Optional<Fault> callsJava(Dataset<?> df) {
    List<LogicalPlan> steps = withInputs(df.queryExecution().analyzed()).toList();
    if (steps.stream().anyMatch(s -> s instanceof ObjectConsumer || s instanceof TypedFilter)) {
      return Fault.of(
          "The plan hands its rows to a lambda, which Spark can no more look into than a UDF."
              + " Use the functions of Spark's class functions.");
    }
    boolean callsUdf =
        steps.stream()
            .flatMap(step -> asJava(step.expressions()).stream())
            .flatMap(PlanRules::withParts)
            .anyMatch(
                e -> e instanceof UserDefinedExpression || e instanceof CallMethodViaReflection);
    return callsUdf
        ? Fault.of(
            "The plan still calls Java code for each row: look for UDF in explain(). Start from"
                + " logsDf, and use the functions of Spark's class functions.")
        : Optional.empty();
  }

  private static Optional<Fault> movesRequests(Dataset<?> df) {
    return PlanStep.of(df)
        .steps()
        .filter(step -> step.operator() instanceof Exchange && givesRequests(step))
        .findFirst()
        .flatMap(
            step ->
                step.operator() instanceof BroadcastExchangeExec
                    ? Fault.of(
                        "The plan broadcasts the log itself, which copies every request to every"
                            + " executor. It is the small table that should travel.")
                    : Fault.of(
                        "The plan shuffles every request: explain() shows an Exchange above the"
                            + " log with no HashAggregate between them. Send the small table to"
                            + " the requests, or make the requests few before they move."));
  }

  /** Tells whether a step gives a row for each request, as no aggregation has summed them up. */
  private static boolean givesRequests(PlanStep step) {
    if (step.operator() instanceof BaseAggregateExec) {
      return false;
    }
    return step.readsFiles() || step.inputs().stream().anyMatch(PlanRules::givesRequests);
  }

  private static Optional<Fault> readsOtherDates(Dataset<?> df) {
    PlanStep plan = PlanStep.of(df);
    if (!plan.all(BatchScanExec.class).isEmpty()) {
      return Fault.of("The plan reads the log itself, not its Parquet files. Start from storedDf.");
    }
    Set<String> folders =
        plan.all(FileSourceScanExec.class).stream()
            .flatMap(PlanRules::foldersRead)
            .collect(Collectors.toSet());
    if (folders.size() <= 1) {
      return Optional.empty();
    }
    String cause =
        plan.all(InMemoryTableScanExec.class).isEmpty()
            ? "Spark skips a folder only for a condition on the column in its name: see"
                + " PartitionFilters in explain()."
            : "It goes through a cache, and a cache is filled whole. Call unpersist() on what you"
                + " cached, and run the exercise's cell again.";
    return Fault.of(
        "The plan reads the files of more than one date. " + cause,
        "It reads " + folders.size() + " folders.");
  }

  /** A subquery chooses its folders only when it runs, so it gets the benefit of the doubt. */
  private static Stream<String> foldersRead(FileSourceScanExec scan) {
    if (asJava(scan.partitionFilters()).stream()
        .flatMap(PlanRules::withParts)
        .anyMatch(part -> part instanceof PlanExpression<?>)) {
      return Stream.empty();
    }
    return asJava(scan.relation().location().listFiles(scan.partitionFilters(), scan.dataFilters()))
        .stream()
        .flatMap(folder -> asJava(folder.files()).stream())
        .map(file -> file.getPath().getParent().getName());
  }

  private static Stream<LogicalPlan> withInputs(LogicalPlan step) {
    Stream<LogicalPlan> inputs =
        Stream.concat(asJava(step.children()).stream(), asJava(step.subqueries()).stream());
    return Stream.concat(Stream.of(step), inputs.flatMap(PlanRules::withInputs));
  }

  private static Stream<Expression> withParts(Expression expression) {
    return Stream.concat(
        Stream.of(expression),
        asJava(expression.children()).stream().flatMap(PlanRules::withParts));
  }
}
