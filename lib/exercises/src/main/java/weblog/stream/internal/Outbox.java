package weblog.stream.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Reads the Parquet files that a query has written to a folder, partitioned or not. */
record Outbox(SparkSession spark, FileSystem files, Path folder) {
  /** Takes the query's columns, as a partitioned folder has them in another order, or has none. */
  Dataset<Row> read(StructType columns) throws IOException {
    if (!files.exists(folder)) {
      throw new IllegalStateException(
          "The query wrote nothing to replay.outbox(). Set its path to that, and its format to parquet.");
    }
    List<FileStatus> written = dataIn(folder);
    if (written.isEmpty()) {
      return spark.createDataFrame(List.<Row>of(), columns);
    } else if (written.stream().noneMatch(Outbox::isParquet)) {
      throw new IllegalStateException(
          written.get(0).isDirectory()
              ? "The query wrote to a folder inside replay.outbox(). Set its path to the outbox itself."
              : "The query wrote no Parquet file to replay.outbox(). Set its format to parquet.");
    }
    return inOrderOf(columns, spark.read().parquet(folder.toString()));
  }

  /** Looks into partitions, such as {@code hour=9}, and leaves out Spark's own files. */
  private List<FileStatus> dataIn(Path parent) throws IOException {
    List<FileStatus> found = new ArrayList<>();
    for (FileStatus entry : files.listStatus(parent)) {
      String name = entry.getPath().getName();
      if (entry.isDirectory() && name.contains("=")) {
        found.addAll(dataIn(entry.getPath()));
      } else if (!name.startsWith("_") && !name.startsWith(".")) {
        found.add(entry);
      }
    }
    return found;
  }

  private static boolean isParquet(FileStatus entry) {
    return entry.isFile() && entry.getPath().getName().endsWith(".parquet");
  }

  /** With {@code foreachBatch}, the files may have other columns than the query. */
  private static Dataset<Row> inOrderOf(StructType columns, Dataset<Row> stored) {
    List<String> names = List.of(columns.fieldNames());
    if (!Set.copyOf(names).equals(Set.of(stored.columns()))) {
      return stored;
    }
    return stored.select(
        names.stream()
            .map(name -> stored.col("`" + name.replace("`", "``") + "`"))
            .toArray(Column[]::new));
  }
}
