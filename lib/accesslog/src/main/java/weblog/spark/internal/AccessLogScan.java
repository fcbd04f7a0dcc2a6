package weblog.spark.internal;

import java.util.OptionalLong;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;
import org.apache.spark.sql.types.StructType;

/** A read of some columns of a table. Equal scans let Spark reuse a shuffle within a query. */
record AccessLogScan(AccessLogTable table, StructType readSchema)
    implements Batch, SupportsReportStatistics {

  @Override
  public String description() {
    return table.name();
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
    return table.partitions();
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return table.readers(readSchema);
  }

  @Override
  public Statistics estimateStatistics() {
    return new Estimate(OptionalLong.of(table.bytes()), OptionalLong.empty());
  }

  private record Estimate(OptionalLong sizeInBytes, OptionalLong numRows) implements Statistics {}
}
