package weblog.session.spi;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import weblog.kernel.Notebook;
import weblog.spark.LogFiles;

/** Adds Spark's settings to a conf. What it has, as from a {@code -Dspark.*} option, stays. */
public final class SessionSettings {
  static final String LOOPBACK = "127.0.0.1";

  private SessionSettings() {}

  /** Tells whether a master runs its tasks in this JVM, which local-cluster does not. */
  static boolean isLocal(String master) {
    return master.equals("local") || master.startsWith("local[");
  }

  /** Adds what any session of a kernel needs. */
  static SparkConf needed(SparkConf conf) {
    String master = conf.get("spark.master");
    conf.setIfMissing("spark.app.name", "weblog-lab");
    if (master.startsWith(LaptopCluster.PREFIX)) {
      LaptopCluster.prepare(conf);
    } else if (master.startsWith("spark:")) {
      conf.setIfMissing("spark.driver.host", addressTowards(master));
    }
    return survivingSlips(conf, master);
  }

  /** Adds what keeps a runaway query, or too large a result, from costing the kernel. */
  private static SparkConf survivingSlips(SparkConf conf, String master) {
    conf.setIfMissing("spark.sql.cache.serializer", StoppableCache.class.getName());
    if (master.startsWith("local")) {
      // Another machine's executor may need its codec before it has the lab's jar.
      conf.setIfMissing("spark.io.compression.codec", ResultLimit.class.getName())
          .setIfMissing(ResultLimit.DRIVER_HEAP, String.valueOf(Runtime.getRuntime().maxMemory()));
    }
    if (isLocal(master)) {
      // A task that runs out of memory would end its JVM, which here is the kernel.
      return conf.setIfMissing("spark.executor.killOnFatalError.depth", "0");
    }
    // An executor whose cancelled task does not end is replaced.
    return conf.setIfMissing("spark.task.reaper.enabled", "true")
        .setIfMissing("spark.task.reaper.pollingInterval", "1s")
        .setIfMissing("spark.task.reaper.killTimeout", "5s");
  }

  /** Adds what is needed, and what suits the lab. */
  static SparkConf ofTheLab(SparkConf conf) {
    String master = conf.get("spark.master");
    if (!master.startsWith("local") && !master.startsWith("spark:")) {
      throw misspelt(master);
    }
    needed(conf.setIfMissing("spark.ui.enabled", String.valueOf(Notebook.isInteractive())))
        .setIfMissing("spark.driver.host", LOOPBACK)
        .setIfMissing("spark.ui.showConsoleProgress", "false")
        .setIfMissing("spark.sql.session.timeZone", "UTC")
        .setIfMissing("spark.sql.artifact.isolation.enabled", "false")
        .setIfMissing("spark.sql.icu.caseMappings.enabled", "false")
        .setIfMissing("spark.sql.inMemoryColumnarStorage.compressed", "false")
        .setIfMissing(
            "spark.sql.warehouse.dir",
            Path.of(System.getProperty("java.io.tmpdir"), "weblog-warehouse").toString());
    if (!isLocal(master)) {
      return conf.setIfMissing("spark.jars", String.join(",", jarsForExecutors(conf)));
    }
    // Spark's defaults suit a cluster and tables that take minutes. Here a query is over before the
    // code that is generated for a whole stage has been compiled, and nothing crosses a network.
    // Two partitions at least, so that groups do not come out sorted by luck.
    int partitions = Math.max(2, Runtime.getRuntime().availableProcessors());
    return conf.setIfMissing("spark.sql.shuffle.partitions", String.valueOf(partitions))
        .setIfMissing("spark.sql.adaptive.enabled", "false")
        .setIfMissing("spark.sql.codegen.wholeStage", "false")
        .setIfMissing("spark.sql.constraintPropagation.enabled", "false")
        .setIfMissing("spark.sql.ui.explainMode", "simple")
        .setIfMissing("spark.buffer.pageSize", "1m")
        .setIfMissing("spark.shuffle.checksum.enabled", "false")
        .setIfMissing("spark.shuffle.compress", "false")
        .setIfMissing("spark.broadcast.compress", "false");
  }

  /** Returns the jars that a cell can use and that a worker's Spark lacks. */
  public static List<String> jarsForExecutors(SparkConf conf) {
    if (conf.get("spark.master").startsWith(LaptopCluster.PREFIX)) {
      return List.of();
    }
    return Stream.of(
            SessionSettings.class,
            LogFiles.class,
            ua_parser.Parser.class,
            org.knowm.xchart.XYChart.class,
            tech.tablesaw.api.Table.class,
            tech.tablesaw.plotly.Plot.class,
            io.github.classgraph.ClassGraph.class,
            it.unimi.dsi.fastutil.Hash.class)
        .map(type -> type.getProtectionDomain().getCodeSource().getLocation().toString())
        .distinct()
        .toList();
  }

  /** Returns this machine's address on the route to a master. Nothing is sent to find it. */
  private static String addressTowards(String master) {
    URI first = URI.create(master.split(",", 2)[0]);
    if (first.getHost() == null || first.getPort() < 0) {
      throw misspelt(master);
    }
    try (DatagramSocket socket = new DatagramSocket()) {
      socket.connect(InetAddress.getByName(first.getHost()), first.getPort());
      return socket.getLocalAddress().getHostAddress();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot reach MASTER " + master + ": " + e, e);
    }
  }

  static IllegalArgumentException misspelt(String master) {
    return new IllegalArgumentException(
        "MASTER must look like spark://host:7077 or " + LaptopCluster.USUAL + ", not " + master);
  }
}
