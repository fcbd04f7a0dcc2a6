package weblog.spark.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.internal.SQLConf;
import weblog.files.internal.ReadOptions;

/** The options that a user gave, and behind them the settings of the session. */
public final class ReadSettings {
  private final SparkSession spark;
  private final Map<String, String> given = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  public ReadSettings(SparkSession spark, Map<String, String> options) {
    this.spark = spark;
    given.putAll(options);
  }

  /** Returns these settings with the options of one query on top. */
  ReadSettings with(Map<String, String> queryOptions) {
    ReadSettings merged = new ReadSettings(spark, given);
    merged.given.putAll(queryOptions);
    return merged;
  }

  public ReadOptions options() {
    SQLConf session = spark.sessionState().conf();
    Map<String, String> options = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    options.put(ReadOptions.IGNORE_CORRUPT, String.valueOf(session.ignoreCorruptFiles()));
    options.put(ReadOptions.IGNORE_MISSING, String.valueOf(session.ignoreMissingFiles()));
    options.putAll(given);
    return ReadOptions.of(options, ZoneId.of(session.sessionLocalTimeZone(), ZoneId.SHORT_IDS));
  }

  /** Returns the session's Hadoop settings, with the {@code fs.*} options on top. */
  public Configuration hadoopConf() {
    Configuration conf = spark.sessionState().newHadoopConf();
    hadoopOptions().forEach(conf::set);
    return conf;
  }

  Map<String, String> hadoopOptions() {
    Map<String, String> options = new TreeMap<>();
    options.putAll(given);
    options.keySet().removeIf(name -> !name.startsWith("fs."));
    return options;
  }

  /** Returns the files, folders and globs to read. Spark hands several over as a JSON list. */
  List<String> paths() {
    List<String> paths = new ArrayList<>();
    if (given.containsKey("paths")) {
      try {
        paths.addAll(List.of(new ObjectMapper().readValue(given.get("paths"), String[].class)));
      } catch (JsonProcessingException e) {
        throw new IllegalArgumentException("The option paths must be a JSON list of strings", e);
      }
    }
    if (given.containsKey("path")) {
      paths.add(given.get("path"));
    } else if (given.containsKey("location")) {
      paths.add(given.get("location"));
    }
    return paths;
  }
}
