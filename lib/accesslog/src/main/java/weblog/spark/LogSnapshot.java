package weblog.spark;

import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import weblog.files.internal.FileListing;
import weblog.files.internal.LogFile;
import weblog.files.internal.ReadOptions;
import weblog.files.internal.RequestCheck;
import weblog.files.internal.TextFiles;
import weblog.spark.internal.AccessLogTable;
import weblog.spark.internal.ListedFiles;

/**
 * A log's files and their lengths at one moment, to read in plain Java. The snapshot of a DataFrame
 * has that DataFrame's lines, however much the server has written since.
 */
public final class LogSnapshot {
  private final List<LogFile> files;
  private final Configuration conf;
  private final ReadOptions options;

  private LogSnapshot(List<LogFile> files, Configuration conf, ReadOptions options) {
    this.files = files;
    this.conf = conf;
    this.options = options;
  }

  /**
   * Returns the files, options and Hadoop settings behind a DataFrame. Spark Connect does not tell
   * them.
   *
   * @param loaded as {@code spark.read().format("accesslog").load(...)} returned it
   */
  public static LogSnapshot of(Dataset<?> loaded) {
    if (loaded.queryExecution().analyzed() instanceof DataSourceV2Relation relation
        && relation.table() instanceof AccessLogTable table) {
      ListedFiles listed = table.fixFiles();
      return new LogSnapshot(listed.files(), listed.conf(), table.options());
    }
    throw new IllegalArgumentException("This DataFrame is not the result of an accesslog load");
  }

  /** Lists paths, folders or globs now, with the reader's options. It needs no Spark session. */
  public static LogSnapshot list(Configuration conf, Map<String, String> options, String... paths) {
    ReadOptions checked = ReadOptions.of(options);
    return new LogSnapshot(FileListing.of(List.of(paths), conf, checked), conf, checked);
  }

  /** Starts reading the requests and rejects of all files, in order of their names. */
  public LogCursor open() {
    return new LogCursor(files, conf, options);
  }

  /**
   * Returns paths from which {@code spark.read().text} gets the same lines. A file that it would
   * skip or misread, such as an xz file, is copied to a temporary file that only this user can
   * read.
   */
  public List<String> textFiles() {
    return TextFiles.of(files, conf, options);
  }

  /**
   * Checks that one of the files holds a request, and that every local file opens. Remote files are
   * opened only until a request is found.
   *
   * @param name what to call the log in the message
   * @throws IllegalArgumentException with the cause, if there is no request
   * @throws java.io.UncheckedIOException naming a file that cannot be read
   */
  public void requireRequest(String name) {
    RequestCheck.requireRequest(name, files, conf, options);
  }
}
