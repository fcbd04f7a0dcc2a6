package weblog.exercises.internal;

import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;
import weblog.plan.spi.QueryPlan;

/**
 * What part 7 asks of a query's plan. A rule judges the work that is done, not the calls that were
 * made, and its message names the line to look for in {@code explain()}.
 */
final class PlanRules {
  private PlanRules() {}

  static Task<Expected> task(Function<QueryPlan, Optional<Fault>> rule) {
    return Task.expecting(log -> result -> judge(result, rule));
  }

  private static Optional<Fault> judge(Object result, Function<QueryPlan, Optional<Fault>> rule) {
    if (!(result instanceof Dataset<?> df)) {
      return Fault.of("That is no DataFrame.");
    }
    QueryPlan plan = new QueryPlan(df);
    // Spark reads no file for a query that it can tell is empty, as on a log without times.
    if (plan.fileScans() == 0 && !df.isEmpty()) {
      return Fault.of(
          "The plan does not start at the log's files, so its work cannot be seen. Make it one"
              + " query, without collecting rows, a checkpoint or an RDD on the way.");
    }
    return rule.apply(plan);
  }

  static Optional<Fault> oneShuffle(QueryPlan plan) {
    if (plan.shuffles() <= 1 && plan.fileScans() <= 1) {
      return Optional.empty();
    }
    StringBuilder message = new StringBuilder();
    if (plan.shuffles() > 1) {
      message.append("The plan has ").append(plan.shuffles());
      message.append(" shuffles (Exchange in explain()), and one is enough. ");
    }
    if (plan.fileScans() > 1) {
      message.append("It goes through the log ").append(plan.fileScans());
      message.append(" times: let one aggregation work out both numbers. ");
    }
    if (plan.shufflesToSort()) {
      message.append("Sorting costs a shuffle (rangepartitioning), and any order will do. ");
    }
    if (plan.shufflesToFillACache()) {
      message.append("A shuffle that fills a cache counts too.");
    }
    return Fault.of(message.toString().strip());
  }

  static Optional<Fault> noJavaFunction(QueryPlan plan) {
    if (plan.callsLambda()) {
      return Fault.of(
          "The plan hands its rows to a lambda, which Spark can no more look into than a UDF."
              + " Use the functions of Spark's class functions.");
    }
    return plan.callsUdf()
        ? Fault.of(
            "The plan still calls Java code for each row: look for UDF in explain(). Start from"
                + " logsDf, and use the functions of Spark's class functions.")
        : Optional.empty();
  }

  static Optional<Fault> requestsStayInPlace(QueryPlan plan) {
    return switch (plan.moveOfFileRows()) {
      case NONE -> Optional.empty();
      case BROADCAST ->
          Fault.of(
              "The plan broadcasts the log itself, which copies every request to every"
                  + " executor. It is the small table that should travel.");
      case SHUFFLE ->
          Fault.of(
              "The plan shuffles every request: explain() shows an Exchange above the"
                  + " log with no HashAggregate between them. Send the small table to"
                  + " the requests, or make the requests few before they move.");
    };
  }

  static Optional<Fault> filesOfOneDate(QueryPlan plan) {
    if (plan.readsALog()) {
      return Fault.of("The plan reads the log itself, not its Parquet files. Start from storedDf.");
    }
    long folders = plan.foldersRead();
    if (folders <= 1) {
      return Optional.empty();
    }
    String cause =
        plan.readsACache()
            ? "It goes through a cache, and a cache is filled whole. Call unpersist() on what you"
                + " cached, and run the exercise's cell again."
            : "Spark skips a folder only for a condition on the column in its name: see"
                + " PartitionFilters in explain().";
    return Fault.of(
        "The plan reads the files of more than one date. " + cause,
        "It reads " + folders + " folders.");
  }
}
