package weblog.spark;

import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import weblog.files.internal.FileListing;
import weblog.spark.internal.ReadSettings;

/** Tells which files the {@code accesslog} source reads, and which it skips. */
public final class LogFiles {
  private static final StructType SCHEMA =
      new StructType()
          .add("file_path", DataTypes.StringType)
          .add("bytes", DataTypes.LongType)
          .add("passed_over", DataTypes.StringType);

  private LogFiles() {}

  /**
   * Lists the files behind paths, folders or globs.
   *
   * @param options those of the reader
   * @return a row a file: {@code file_path}, {@code bytes}, and {@code passed_over}, which gives
   *     the reason or is null for a file that is read
   */
  public static Dataset<Row> list(
      SparkSession spark, Map<String, String> options, String... paths) {
    ReadSettings settings = new ReadSettings(spark, options);
    List<Row> rows =
        FileListing.of(List.of(paths), settings.hadoopConf(), settings.options()).stream()
            .map(file -> RowFactory.create(file.name(), file.length(), file.skipped()))
            .toList();
    return spark.createDataFrame(rows, SCHEMA);
  }
}
