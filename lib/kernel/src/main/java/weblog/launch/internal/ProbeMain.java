package weblog.launch.internal;

import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import weblog.spark.LogSnapshot;

/**
 * Given {@code LOG [OPTION=VALUE ...]}, fails with a line on stderr unless the log has a request.
 * The scripts ask this before they start a kernel on it.
 */
final class ProbeMain {
  private ProbeMain() {}

  public static void main(String[] args) {
    Map<String, String> options = new HashMap<>();
    for (int i = 1; i < args.length; i++) {
      String[] option = args[i].split("=", 2);
      options.put(option[0], option[1]);
    }
    try {
      LogSnapshot.list(hadoopSettings(), options, args[0]).requireRequest(args[0]);
    } catch (UncheckedIOException | IllegalArgumentException e) {
      System.err.println(e.getMessage());
      System.exit(1);
    }
  }

  /** Takes up {@code -Dspark.hadoop.*} as Spark does, without the time to start it. */
  private static Configuration hadoopSettings() {
    String prefix = "spark.hadoop.";
    Configuration conf = new Configuration();
    for (String name : System.getProperties().stringPropertyNames()) {
      if (name.startsWith(prefix)) {
        conf.set(name.substring(prefix.length()), System.getProperty(name));
      }
    }
    return conf;
  }
}
