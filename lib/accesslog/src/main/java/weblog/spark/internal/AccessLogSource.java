package weblog.spark.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import weblog.files.internal.Listing;
import weblog.files.internal.LogFile;
import weblog.files.internal.ReadOptions;

/** Where Spark enters the data source. Checks the options and lists the files, before any job. */
public final class AccessLogSource implements TableProvider, DataSourceRegister {
  private static final Logger LOG = LoggerFactory.getLogger(AccessLogSource.class);

  /** Spark's service loader calls this. */
  public AccessLogSource() {}

  @Override
  public String shortName() {
    return "accesslog";
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    return Columns.SCHEMA;
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitions, Map<String, String> properties) {
    ReadOptions options = ReadOptions.of(properties);
    List<String> paths = paths(new CaseInsensitiveStringMap(properties));
    SparkSession spark = SparkSession.active();
    Configuration conf = hadoopConf(spark, properties);
    List<LogFile> files = new ArrayList<>();
    for (LogFile file : Listing.of(paths, conf, options)) {
      if (file.passedOver() == null) {
        files.add(file);
      } else {
        LOG.warn("accesslog passes over {}: {}", file.name(), file.passedOver());
      }
    }
    return new AccessLogTable(String.join(", ", paths), spark, conf, options, files);
  }

  /** Returns the session's Hadoop settings, with the {@code fs.*} options of one read on top. */
  public static Configuration hadoopConf(SparkSession spark, Map<String, String> options) {
    Configuration conf = spark.sessionState().newHadoopConf();
    options.keySet().stream()
        .filter(name -> name.startsWith("fs."))
        .forEach(name -> conf.set(name, options.get(name)));
    return conf;
  }

  private static List<String> paths(CaseInsensitiveStringMap options) {
    List<String> paths = new ArrayList<>();
    if (options.containsKey("paths")) {
      try {
        paths.addAll(List.of(new ObjectMapper().readValue(options.get("paths"), String[].class)));
      } catch (JsonProcessingException e) {
        throw new IllegalArgumentException("The option paths must be a JSON list of strings", e);
      }
    }
    if (options.containsKey("path")) {
      paths.add(options.get("path"));
    } else if (options.containsKey("location")) {
      paths.add(options.get("location"));
    }
    if (paths.isEmpty()) {
      throw new IllegalArgumentException("accesslog needs a path: a file, a folder or a glob");
    }
    return paths;
  }
}
