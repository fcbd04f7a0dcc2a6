package weblog.spark.internal;

import java.util.OptionalLong;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;
import org.apache.spark.sql.types.StructType;
import weblog.files.internal.ReadOptions;

/** A read of some columns of a table. Equal scans let Spark reuse a shuffle within a query. */
record AccessLogScan(
    SparkSession spark,
    String description,
    ListedFiles listed,
    ReadOptions options,
    BatchReader.Selection selection)
    implements Batch, SupportsReportStatistics {

  @Override
  public StructType readSchema() {
    return selection.columns();
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public ColumnarSupportMode columnarSupportMode() {
    return ColumnarSupportMode.SUPPORTED;
  }

  @Override
  public InputPartition[] planInputPartitions() {
    return new TaskPlanner(listed.conf(), options)
        .plan(
            listed.files(),
            spark.sparkContext().defaultParallelism(),
            spark.sessionState().conf().filesMaxPartitionBytes())
        .toArray(InputPartition[]::new);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new BatchReader.Factory(listed.sharedConf(spark), options, selection);
  }

  @Override
  public Statistics estimateStatistics() {
    return new Estimate(OptionalLong.of(listed.unpackedBytes()), OptionalLong.empty());
  }

  private record Estimate(OptionalLong sizeInBytes, OptionalLong numRows) implements Statistics {}
}
