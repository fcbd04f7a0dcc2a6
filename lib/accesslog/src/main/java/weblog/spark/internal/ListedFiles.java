package weblog.spark.internal;

import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import weblog.files.internal.FileListing;
import weblog.files.internal.LogFile;

/** The files to read as they were at one moment, and the Hadoop settings that reach them. */
public final class ListedFiles {
  private static final Logger LOG = LoggerFactory.getLogger(ListedFiles.class);

  private final Configuration conf;
  private final List<LogFile> files = new ArrayList<>();
  private Broadcast<SerializableConfiguration> sharedConf;

  ListedFiles(ReadSettings settings) {
    if (settings.paths().isEmpty()) {
      throw new IllegalArgumentException("accesslog needs a path: a file, a folder or a glob");
    }
    conf = settings.hadoopConf();
    for (LogFile file : FileListing.of(settings.paths(), conf, settings.options())) {
      if (file.skipped() == null) {
        files.add(file);
      } else {
        LOG.warn("accesslog skips {}: {}", file.name(), file.skipped());
      }
    }
  }

  public Configuration conf() {
    return conf;
  }

  public List<LogFile> files() {
    return files;
  }

  /** Estimates the size of the text. */
  long unpackedBytes() {
    return files.stream().mapToLong(file -> file.unpacked(file.length())).sum();
  }

  /** Sends the Hadoop settings to the executors, once for all queries. */
  synchronized Broadcast<SerializableConfiguration> sharedConf(SparkSession spark) {
    if (sharedConf == null) {
      sharedConf =
          JavaSparkContext.fromSparkContext(spark.sparkContext())
              .broadcast(new SerializableConfiguration(conf));
    }
    return sharedConf;
  }
}
