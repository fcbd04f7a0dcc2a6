package weblog.spark.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.Column;
import org.apache.spark.sql.connector.catalog.MetadataColumn;
import org.apache.spark.sql.connector.catalog.SupportsMetadataColumns;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.apache.spark.util.SerializableConfiguration;
import weblog.files.internal.LogFile;
import weblog.files.internal.ReadOptions;

/** The files of one {@code load}, as they were then, so that all queries on it agree. */
public final class AccessLogTable implements SupportsRead, SupportsMetadataColumns {
  private final String name;
  private final SparkSession spark;
  private final Configuration conf;
  private final ReadOptions options;
  private final List<LogFile> files;
  private Broadcast<SerializableConfiguration> sharedConf;

  AccessLogTable(
      String name,
      SparkSession spark,
      Configuration conf,
      ReadOptions options,
      List<LogFile> files) {
    this.name = name;
    this.spark = spark;
    this.conf = conf;
    this.options = options;
    this.files = files;
  }

  @Override
  public String name() {
    return "accesslog " + name;
  }

  @Override
  public Column[] columns() {
    return Arrays.stream(Columns.SCHEMA.fields())
        .map(field -> Column.create(field.name(), field.dataType()))
        .toArray(Column[]::new);
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public MetadataColumn[] metadataColumns() {
    return new MetadataColumn[] {new Metadata(Columns.METADATA, Columns.METADATA_TYPE)};
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap unused) {
    return new SupportsPushDownRequiredColumns() {
      private StructType schema = Columns.SCHEMA;

      @Override
      public void pruneColumns(StructType required) {
        schema = required;
      }

      @Override
      public Scan build() {
        return new AccessLogScan(AccessLogTable.this, schema);
      }
    };
  }

  public Configuration conf() {
    return conf;
  }

  public ReadOptions options() {
    return options;
  }

  public List<LogFile> files() {
    return files;
  }

  long bytes() {
    return files.stream().mapToLong(LogFile::length).sum();
  }

  InputPartition[] partitions() {
    return new Planner(conf, options)
        .plan(
            files,
            spark.sparkContext().defaultParallelism(),
            spark.sessionState().conf().filesMaxPartitionBytes())
        .toArray(InputPartition[]::new);
  }

  synchronized PartitionReaderFactory readers(StructType schema) {
    if (sharedConf == null) {
      sharedConf =
          JavaSparkContext.fromSparkContext(spark.sparkContext())
              .broadcast(new SerializableConfiguration(conf));
    }
    return new BatchReader.Factory(sharedConf, options, schema);
  }

  private record Metadata(String name, DataType dataType) implements MetadataColumn {}
}
