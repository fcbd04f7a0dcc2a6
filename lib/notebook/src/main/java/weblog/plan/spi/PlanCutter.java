package weblog.plan.spi;

import static scala.jdk.javaapi.CollectionConverters.asJava;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.apache.spark.sql.execution.BaseSubqueryExec;
import org.apache.spark.sql.execution.ReusedSubqueryExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.columnar.InMemoryTableScanExec;
import org.apache.spark.sql.execution.exchange.BroadcastExchangeExec;
import org.apache.spark.sql.execution.exchange.ShuffleExchangeExec;
import org.apache.spark.sql.execution.joins.ShuffledHashJoinExec;
import org.apache.spark.sql.execution.joins.SortMergeJoinExec;
import weblog.plan.spi.Box.Exit;
import weblog.plan.spi.Box.Exit.Kind;
import weblog.plan.spi.RecordedStage.Task;

/**
 * Cuts a plan that has run into boxes, and gives each the stages that ran it.
 *
 * <p>Spark does not say which operators a stage ran. But a stage names the shuffle that it writes,
 * and each task reports the operators' metrics that it has updated.
 */
final class PlanCutter {
  private final List<RecordedStage> all;
  private final List<RecordedStage> unplaced;
  private final Set<Integer> cachesShown = new HashSet<>();
  private final Map<Integer, String> joinSides = new HashMap<>();

  /** A box in the making. */
  private static final class Piece {
    final List<SparkPlan> operators = new ArrayList<>();
    final List<Box> inputs = new ArrayList<>();
    final Set<Long> metrics = new HashSet<>();
    final List<ToLongFunction<Task>> scans = new ArrayList<>();
  }

  PlanCutter(List<RecordedStage> stages) {
    all = stages;
    unplaced = new ArrayList<>(stages);
  }

  /** Returns the box that gave the result. */
  Box cut(SparkPlan plan) {
    Piece piece = pieceEndingAt(plan);
    List<RecordedStage> stages = take(stage -> stage.updated(piece.metrics));
    if (stages.isEmpty()) {
      // Tasks that met no row have updated no metric.
      stages = take(stage -> stage.shuffleId() == null);
    }
    return box(piece, stages, List.of(), new Exit(Kind.RESULT, ""));
  }

  /** Returns the stages that {@link #cut} found no box for. Their scans are not known. */
  List<StageFigures> unplaced() {
    return figures(unplaced, List.of());
  }

  private Piece pieceEndingAt(SparkPlan operator) {
    Piece piece = new Piece();
    add(operator, piece);
    return piece;
  }

  /** Adds an operator to a piece, after all that feeds it. */
  private void add(SparkPlan operator, Piece piece) {
    if (operator instanceof ShuffleExchangeExec shuffle) {
      piece.inputs.add(boxBefore(shuffle));
      piece.metrics.addAll(Operators.shuffleReadMetrics(shuffle));
    } else if (operator instanceof BroadcastExchangeExec broadcast) {
      Exit exit = new Exit(Kind.BROADCAST, "a copy for every executor");
      piece.inputs.add(box(pieceEndingAt(broadcast.child()), exit));
    } else {
      addInputs(operator, piece);
      addSubqueries(operator, piece);
      if (operator instanceof InMemoryTableScanExec scan && isFilledByThisRun(scan)) {
        addFilling(scan, piece);
      } else if (Operators.inputs(operator).isEmpty()) {
        piece.scans.add(task -> task.sum(Operators.rowMetric(operator)));
      }
      piece.operators.add(operator);
      piece.metrics.addAll(Operators.metrics(operator));
    }
  }

  /** A box is one list of steps, so those that prepare a join say for which side. */
  private void addInputs(SparkPlan operator, Piece piece) {
    if (operator instanceof SortMergeJoinExec || operator instanceof ShuffledHashJoinExec) {
      addSide(Operators.inputs(operator).get(0), "left side", piece);
      addSide(Operators.inputs(operator).get(1), "right side", piece);
    } else {
      Operators.inputs(operator).forEach(input -> add(input, piece));
    }
  }

  private void addSide(SparkPlan input, String side, Piece piece) {
    int first = piece.operators.size();
    add(input, piece);
    for (SparkPlan operator : piece.operators.subList(first, piece.operators.size())) {
      joinSides.putIfAbsent(operator.id(), side);
    }
  }

  private void addSubqueries(SparkPlan operator, Piece piece) {
    for (SparkPlan subquery : asJava(operator.subqueries())) {
      if (subquery instanceof BaseSubqueryExec own && !(subquery instanceof ReusedSubqueryExec)) {
        Exit exit = new Exit(Kind.SUBQUERY, "its result goes into the query");
        piece.inputs.add(box(pieceEndingAt(own.child()), exit));
      }
    }
  }

  /** A cache that the plan reads twice is filled once. */
  private boolean isFilledByThisRun(InMemoryTableScanExec scan) {
    SparkPlan recipe = scan.relation().cachedPlan();
    Set<Long> metrics = Operators.metricsDownFrom(recipe);
    return all.stream().anyMatch(stage -> stage.updated(metrics)) && cachesShown.add(recipe.id());
  }

  /**
   * A cache is filled by the tasks that first read it or, in an adaptive plan, by a stage before.
   */
  private void addFilling(InMemoryTableScanExec scan, Piece reader) {
    Piece filler = pieceEndingAt(scan.relation().cachedPlan());
    Set<Long> scanMetrics = Operators.metrics(scan);
    Set<Long> scanRows = Operators.rowMetric(scan);
    if (all.stream().anyMatch(s -> s.updated(filler.metrics) && s.updated(scanMetrics))) {
      reader.operators.addAll(filler.operators);
      reader.inputs.addAll(filler.inputs);
      reader.metrics.addAll(filler.metrics);
      reader.scans.addAll(filler.scans);
      // Some partitions may be in the cache already, as after show().
      reader.scans.add(task -> task.updated(filler.metrics) ? 0 : task.sum(scanRows));
    } else {
      reader.inputs.add(box(filler, new Exit(Kind.CACHE, "filled by this run")));
      reader.scans.add(task -> task.sum(scanRows));
    }
  }

  private Box boxBefore(ShuffleExchangeExec shuffle) {
    Piece piece = pieceEndingAt(shuffle.child());
    List<RecordedStage> writers = take(s -> Objects.equals(s.shuffleId(), shuffle.shuffleId()));
    List<RecordedStage> samplings = List.of();
    if (Operators.sorts(shuffle)) {
      samplings = take(stage -> stage.shuffleId() == null && stage.updated(piece.metrics));
    }
    return box(piece, writers, samplings, new Exit(Kind.SHUFFLE, Operators.destination(shuffle)));
  }

  private Box box(Piece piece, Exit exit) {
    return box(piece, take(stage -> stage.updated(piece.metrics)), List.of(), exit);
  }

  private Box box(
      Piece piece, List<RecordedStage> stages, List<RecordedStage> samplings, Exit exit) {
    List<Box.Step> steps =
        piece.operators.stream()
            .filter(Operators::isShown)
            .map(operator -> Operators.step(operator, joinSides.get(operator.id()), stages))
            .toList();
    return new Box(
        steps, figures(stages, piece.scans), figures(samplings, piece.scans), exit, piece.inputs);
  }

  private List<RecordedStage> take(Predicate<RecordedStage> belongs) {
    List<RecordedStage> taken = unplaced.stream().filter(belongs).toList();
    unplaced.removeIf(belongs);
    return taken;
  }

  private static List<StageFigures> figures(
      List<RecordedStage> stages, List<ToLongFunction<Task>> scans) {
    return stages.stream().map(stage -> StageFigures.of(stage, scans)).toList();
  }
}
