package weblog.spark.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.Column;
import org.apache.spark.sql.connector.catalog.MetadataColumn;
import org.apache.spark.sql.connector.catalog.SupportsMetadataColumns;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import weblog.files.internal.ReadOptions;

/** One {@code load}, or one use of a catalog table. All its queries read the same files. */
public final class AccessLogTable implements SupportsRead, SupportsMetadataColumns {
  /** The settings that decide which files there are. */
  private record ListingKey(
      List<String> paths, ReadOptions.FileChoice choice, Map<String, String> hadoopOptions) {}

  private final SparkSession spark;
  private final ReadSettings settings;
  private final Map<ListingKey, ListedFiles> listings = new HashMap<>();
  private ListedFiles loaded;

  AccessLogTable(SparkSession spark, Map<String, String> options) {
    this.spark = spark;
    this.settings = new ReadSettings(spark, options);
  }

  /** Lists the files, unless that has been done, and returns them. */
  public synchronized ListedFiles fixFiles() {
    if (loaded == null) {
      loaded = new ListedFiles(settings);
    }
    return loaded;
  }

  public ReadOptions options() {
    return settings.options();
  }

  @Override
  public String name() {
    return AccessLogSource.NAME + " " + String.join(", ", settings.paths());
  }

  @Override
  public Column[] columns() {
    return Arrays.stream(Columns.SCHEMA.fields())
        .map(field -> Column.create(field.name(), field.dataType()))
        .toArray(Column[]::new);
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 has no default for it.
  public StructType schema() {
    return Columns.SCHEMA;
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
  public synchronized ScanBuilder newScanBuilder(CaseInsensitiveStringMap queryOptions) {
    ReadSettings query = settings.with(queryOptions.asCaseSensitiveMap());
    ListingKey key = key(query);
    ListedFiles files =
        key.equals(key(settings))
            ? fixFiles()
            : listings.computeIfAbsent(key, unused -> new ListedFiles(query));
    return new AccessLogScanBuilder(spark, name(), files, query.options());
  }

  private static ListingKey key(ReadSettings settings) {
    return new ListingKey(settings.paths(), settings.options().files(), settings.hadoopOptions());
  }

  private record Metadata(String name, DataType dataType) implements MetadataColumn {}
}
