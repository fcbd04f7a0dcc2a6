package weblog.spark.internal;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.IsNotNull;
import org.apache.spark.sql.sources.IsNull;
import org.apache.spark.sql.types.StructType;
import weblog.files.internal.ReadOptions;

/** Learns from Spark which columns a query needs, and whether it wants requests or rejects. */
final class AccessLogScanBuilder
    implements SupportsPushDownRequiredColumns, SupportsPushDownFilters {
  private static final Filter ONLY_REQUESTS = new IsNull("_error");
  private static final Filter ONLY_REJECTS = new IsNotNull("_error");

  private final SparkSession spark;
  private final String name;
  private final ListedFiles files;
  private final ReadOptions options;
  private final List<Filter> pushed = new ArrayList<>();
  private StructType schema = Columns.SCHEMA;

  AccessLogScanBuilder(SparkSession spark, String name, ListedFiles files, ReadOptions options) {
    this.spark = spark;
    this.name = name;
    this.files = files;
    this.options = options;
  }

  @Override
  public void pruneColumns(StructType required) {
    schema = required;
  }

  @Override
  public Filter[] pushFilters(Filter[] filters) {
    List<Filter> leftToSpark = new ArrayList<>();
    for (Filter filter : filters) {
      boolean ours = filter.equals(ONLY_REQUESTS) || filter.equals(ONLY_REJECTS);
      (ours ? pushed : leftToSpark).add(filter);
    }
    return leftToSpark.toArray(Filter[]::new);
  }

  @Override
  public Filter[] pushedFilters() {
    return pushed.toArray(Filter[]::new);
  }

  @Override
  public Scan build() {
    BatchReader.Selection selection =
        new BatchReader.Selection(
            schema, !pushed.contains(ONLY_REJECTS), !pushed.contains(ONLY_REQUESTS));
    String description = pushed.isEmpty() ? name : name + ", PushedFilters: " + pushed;
    return new AccessLogScan(spark, description, files, options, selection);
  }
}
