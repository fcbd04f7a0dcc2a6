package weblog.plan.spi;

import static scala.jdk.javaapi.CollectionConverters.asJava;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.plans.physical.HashPartitioning;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.catalyst.plans.physical.RangePartitioning;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.InputAdapter;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.RDDScanExec;
import org.apache.spark.sql.execution.SortExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.TakeOrderedAndProjectExec;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.apache.spark.sql.execution.adaptive.AQEShuffleReadExec;
import org.apache.spark.sql.execution.adaptive.AdaptiveSparkPlanExec;
import org.apache.spark.sql.execution.adaptive.QueryStageExec;
import org.apache.spark.sql.execution.aggregate.BaseAggregateExec;
import org.apache.spark.sql.execution.columnar.InMemoryTableScanExec;
import org.apache.spark.sql.execution.datasources.v2.BatchScanExec;
import org.apache.spark.sql.execution.exchange.ReusedExchangeExec;
import org.apache.spark.sql.execution.exchange.ShuffleExchangeExec;
import org.apache.spark.sql.execution.joins.BaseJoinExec;
import org.apache.spark.sql.execution.metric.SQLMetric;
import scala.collection.Seq;

/** What we need to know of Spark's physical operators, whose classes may change with Spark. */
final class Operators {
  private static final String ROWS = "numOutputRows";
  private static final int MAX_FIELDS = 12;

  /** What tells two columns of one name apart, as in {@code status#12} or {@code count#31L}. */
  private static final Pattern COLUMN_ID = Pattern.compile("#\\d+L?");

  private Operators() {}

  /** Returns the operators that feed one. An adaptive plan stands for the plan that it ended as. */
  static List<SparkPlan> inputs(SparkPlan operator) {
    if (operator instanceof AdaptiveSparkPlanExec adaptive) {
      return List.of(adaptive.executedPlan());
    } else if (operator instanceof QueryStageExec stage) {
      return List.of(stage.plan());
    }
    return asJava(operator.children());
  }

  /**
   * As {@link #inputs}, for the work that is planned. A cache stands for the plan that fills it, so
   * caching a slow query does not hide its work. An adaptive plan stands for the plan that it
   * starts with, which is the same on a laptop and on a cluster, before the query has run and
   * after.
   */
  static Stream<SparkPlan> plannedInputs(SparkPlan operator) {
    if (operator instanceof AdaptiveSparkPlanExec adaptive) {
      return Stream.of(adaptive.initialPlan());
    } else if (operator instanceof InMemoryTableScanExec cache) {
      return Stream.of(cache.relation().cachedPlan());
    } else if (operator instanceof ReusedExchangeExec reused) {
      return Stream.of(reused.child());
    }
    return Stream.concat(
        asJava(operator.children()).stream(), asJava(operator.subqueries()).stream());
  }

  /** Leaves out the operators that only wrap others, or change how rows lie in memory. */
  static boolean isShown(SparkPlan operator) {
    return !(operator instanceof AdaptiveSparkPlanExec
        || operator instanceof QueryStageExec
        || operator instanceof WholeStageCodegenExec
        || operator instanceof InputAdapter
        || operator instanceof ColumnarToRowExec);
  }

  /** The side is that of the join which the operator feeds, or null. */
  static Box.Step step(SparkPlan operator, String side, List<RecordedStage> stages) {
    Set<Long> metric = rowMetric(operator);
    Long rows = metric.isEmpty() || stages.isEmpty() ? null : RecordedStage.sum(stages, metric);
    List<String> details = details(operator).stream().filter(line -> !line.isBlank()).toList();
    // A BatchScan's own name holds its table's, which may be a long path.
    String name = operator instanceof BatchScanExec ? "BatchScan" : operator.nodeName().strip();
    return new Box.Step(side == null ? name : name + " (" + side + ")", details, rows);
  }

  static Set<Long> metrics(SparkPlan operator) {
    return ids(operator.metrics());
  }

  static Set<Long> metricsDownFrom(SparkPlan operator) {
    Set<Long> metrics = new HashSet<>(metrics(operator));
    inputs(operator).forEach(input -> metrics.addAll(metricsDownFrom(input)));
    return metrics;
  }

  static Set<Long> shuffleReadMetrics(ShuffleExchangeExec shuffle) {
    return ids(shuffle.readMetrics());
  }

  /** Returns the id of the operator's count of rows, if it keeps one. */
  static Set<Long> rowMetric(SparkPlan operator) {
    SQLMetric rows = asJava(operator.metrics()).get(ROWS);
    return rows == null ? Set.of() : Set.of(rows.id());
  }

  static boolean sorts(ShuffleExchangeExec shuffle) {
    return shuffle.outputPartitioning() instanceof RangePartitioning;
  }

  /** Says where a shuffle sends a row, as in "by status, into 8 partitions". */
  static String destination(ShuffleExchangeExec shuffle) {
    Partitioning partitioning = shuffle.outputPartitioning();
    String into = "into " + Wording.count(partitioning.numPartitions(), "partition");
    if (partitioning instanceof HashPartitioning hash) {
      return "by " + text(hash.expressions(), shuffle) + ", " + into;
    } else if (partitioning instanceof RangePartitioning range) {
      return "in order of " + text(range.ordering(), shuffle) + ", " + into;
    }
    return into;
  }

  private static List<String> details(SparkPlan operator) {
    if (operator instanceof InMemoryTableScanExec) {
      return List.of("from the cache: " + columns(operator));
    } else if (operator instanceof FileSourceScanExec scan) {
      return fileDetails(scan);
    } else if (operator instanceof BatchScanExec scan) {
      return List.of(scan.table().name(), columns(operator));
    } else if (operator instanceof RDDScanExec) {
      return List.of(columns(operator));
    } else if (operator instanceof ProjectExec project) {
      return List.of(text(project.projectList(), operator));
    } else if (operator instanceof SortExec sort) {
      return List.of("by " + text(sort.sortOrder(), operator));
    } else if (operator instanceof TakeOrderedAndProjectExec top) {
      return List.of("the first " + top.limit() + ", by " + text(top.sortOrder(), operator));
    } else if (operator instanceof ReusedExchangeExec) {
      return List.of("reads again what another box has sent: " + columns(operator));
    } else if (operator instanceof AQEShuffleReadExec read && read.hasSkewedPartition()) {
      return List.of(read.argString(MAX_FIELDS), splits(read));
    } else if (operator instanceof BaseAggregateExec aggregate) {
      String keys = text(aggregate.groupingExpressions(), operator);
      return List.of(
          keys.isEmpty() ? "" : "by " + keys, text(aggregate.aggregateExpressions(), operator));
    } else if (operator instanceof BaseJoinExec join && join.leftKeys().nonEmpty()) {
      return List.of(join.joinType() + ", on " + text(join.leftKeys(), operator));
    }
    return List.of(withoutIds(operator.argString(MAX_FIELDS), operator));
  }

  private static String splits(AQEShuffleReadExec read) {
    long partitions = read.metrics().apply("numSkewedPartitions").value();
    long pieces = read.metrics().apply("numSkewedSplits").value();
    return "splits " + Wording.count(partitions, "partition") + " into " + pieces;
  }

  /** Spark counts the files that it selects. With a {@code limit}, it may not open them all. */
  private static List<String> fileDetails(FileSourceScanExec scan) {
    long selected = scan.metrics().apply("numFiles").value();
    int files = scan.relation().location().inputFiles().length;
    List<String> lines = new ArrayList<>();
    lines.add("selects " + selected + " of " + Wording.count(files, "file"));
    Map<String, String> items = asJava(scan.metadata());
    for (String item : List.of("PartitionFilters", "PushedFilters", "ReadSchema")) {
      lines.add(item + ": " + withoutIds(items.get(item), scan));
    }
    return lines;
  }

  private static String columns(SparkPlan operator) {
    return operator.output().isEmpty() ? "no column" : text(operator.output(), operator);
  }

  private static String text(Seq<?> expressions, SparkPlan operator) {
    return withoutIds(expressions.mkString(", "), operator);
  }

  /** Takes the ids off the operator's columns, and leaves a text such as {@code /page#12} alone. */
  private static String withoutIds(String text, SparkPlan operator) {
    List<String> columns = columnsDownFrom(operator).toList();
    return COLUMN_ID
        .matcher(text)
        .replaceAll(
            id -> columns.stream().anyMatch(text.substring(0, id.end())::endsWith) ? "" : "$0");
  }

  private static Stream<String> columnsDownFrom(SparkPlan operator) {
    return Stream.concat(
        asJava(operator.output()).stream().map(Object::toString),
        inputs(operator).stream().flatMap(Operators::columnsDownFrom));
  }

  private static Set<Long> ids(scala.collection.Map<String, SQLMetric> metrics) {
    return asJava(metrics).values().stream().map(SQLMetric::id).collect(Collectors.toSet());
  }
}
