package weblog.session.spi;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import weblog.kernel.Notebook;
import weblog.settings.spi.Settings;
import weblog.spark.LogFiles;

/** The one Spark session of a kernel, with settings for a laptop. */
public final class Sessions {
  private static final String LOCAL = "local[*]";
  private static final String LOOPBACK = "127.0.0.1";

  private static SparkSession session;

  private Sessions() {}

  /** Returns the session on a master, or with null on this machine. Starts it if need be. */
  public static synchronized SparkSession on(String master) {
    String wanted = master == null ? LOCAL : master;
    if (session != null && !session.sparkContext().master().equals(wanted)) {
      session.stop();
    }
    if (session == null || session.sparkContext().isStopped()) {
      // Spark's threads inherit this loader, and need it to find the lambdas written in cells.
      Thread thread = Thread.currentThread();
      ClassLoader own = thread.getContextClassLoader();
      thread.setContextClassLoader(Notebook.cellClasses());
      try {
        session = SparkSession.builder().config(conf(wanted)).getOrCreate();
      } finally {
        thread.setContextClassLoader(own);
      }
    }
    Notebook.watch(session.sparkContext());
    return session;
  }

  /** Returns the session that is running, wherever it runs, or starts the usual one. */
  public static synchronized SparkSession current() {
    return session == null || session.sparkContext().isStopped() ? on(Settings.master()) : session;
  }

  /**
   * Starts the usual session and plans a query without running it, so that the first cell finds the
   * planner loaded. That cell waits for it: two threads that load it together could deadlock.
   */
  public static synchronized SparkSession prepare() {
    current().sql("SELECT id, count(*) FROM range(1) GROUP BY id").queryExecution().executedPlan();
    return session;
  }

  /** A {@code -Dspark.*} option outranks any of these. */
  private static SparkConf conf(String master) {
    boolean local = master.startsWith("local");
    String driver = local ? LOOPBACK : addressTowards(master);
    SparkConf conf =
        new SparkConf()
            .setMaster(master)
            .setAppName("weblog-lab")
            .setIfMissing("spark.driver.host", driver)
            .setIfMissing("spark.ui.enabled", String.valueOf(Notebook.isInteractive()))
            .setIfMissing("spark.ui.showConsoleProgress", "false")
            .setIfMissing("spark.sql.session.timeZone", "UTC")
            .setIfMissing("spark.sql.artifact.isolation.enabled", "false")
            .setIfMissing("spark.sql.icu.caseMappings.enabled", "false")
            .setIfMissing("spark.sql.inMemoryColumnarStorage.compressed", "false")
            .setIfMissing(
                "spark.sql.warehouse.dir",
                Path.of(System.getProperty("java.io.tmpdir"), "weblog-warehouse").toString());
    if (!local) {
      return conf.setIfMissing("spark.jars", jarsForExecutors());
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

  /** Returns this machine's address on the route to a master. Nothing is sent to find it. */
  private static String addressTowards(String master) {
    URI first = URI.create(master.split(",", 2)[0]);
    if (first.getHost() == null || first.getPort() < 0) {
      throw new IllegalArgumentException("MASTER must look like spark://host:7077, not " + master);
    }
    try (DatagramSocket socket = new DatagramSocket()) {
      socket.connect(InetAddress.getByName(first.getHost()), first.getPort());
      return socket.getLocalAddress().getHostAddress();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot reach MASTER " + master + ": " + e, e);
    }
  }

  private static String jarsForExecutors() {
    return Stream.of(Sessions.class, LogFiles.class, ua_parser.Parser.class)
        .map(type -> type.getProtectionDomain().getCodeSource())
        .map(CodeSource::getLocation)
        .map(Object::toString)
        .distinct()
        .collect(Collectors.joining(","));
  }
}
