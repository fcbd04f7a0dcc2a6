package weblog.session.spi;

import com.sun.management.OperatingSystemMXBean;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletResponse;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileUtil;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.util.Utils$;
import weblog.display.Display;
import weblog.settings.spi.Settings;

/**
 * Spark's {@code local-cluster[workers,cores,megabytes]}. Its master and workers run in the kernel,
 * and each worker starts an executor's process, which ends when it loses the kernel.
 */
public final class LaptopCluster {
  static final String PREFIX = "local-cluster";
  static final String USUAL = "local-cluster[2,1,1024]";

  private static final Pattern MASTER =
      Pattern.compile("local-cluster\\[ *([1-9]\\d?) *, *([1-9]\\d?) *, *(\\d{1,8}) *]");

  /** The kernel's options that make an executor start sooner too. */
  private static final Pattern SHARED_OPTION =
      Pattern.compile(
          "-XX:(?:\\+UseParallelGC|-UsePerfData|(?:TieredStopAtLevel|ReservedCodeCacheSize"
              + "|SharedArchiveFile|AOTCache)=.*)|-Djava\\.io\\.tmpdir=.*");

  private static final long MEGABYTES_BESIDE_A_HEAP = 256;

  private LaptopCluster() {}

  static void prepare(SparkConf conf) {
    Matcher size = MASTER.matcher(conf.get("spark.master"));
    if (!size.matches()) {
      throw SessionSettings.misspelt(conf.get("spark.master"));
    }
    int workers = Integer.parseInt(size.group(1));
    int cores = Integer.parseInt(size.group(2));
    try {
      checkMemory(
          size.group(), workers * (Long.parseLong(size.group(3)) + MEGABYTES_BESIDE_A_HEAP));
      checkLoopback();
      checkAccount();
      // A worker wants this folder. It can be empty, as executors get the kernel's class path.
      Files.createDirectories(Path.of(Settings.sparkHome(), "jars"));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot start " + size.group() + ": " + e, e);
    }
    conf.setIfMissing("spark.driver.host", SessionSettings.LOOPBACK)
        .setIfMissing("spark.authenticate", "true")
        .setIfMissing("spark.authenticate.secret", UUID.randomUUID().toString())
        .setIfMissing("spark.executor.memory", size.group(3) + "m")
        .setIfMissing("spark.executor.extraClassPath", System.getProperty("java.class.path"))
        .setIfMissing("spark.executor.defaultJavaOptions", sharedOptions())
        .setIfMissing("spark.executorEnv.JAVA_HOME", System.getProperty("java.home"))
        .setIfMissing("spark.executorEnv.SPARK_SCALA_VERSION", "2.13")
        // With these two, the session is ready only when all its executors are.
        .setIfMissing("spark.cores.max", String.valueOf(workers * cores))
        .setIfMissing("spark.scheduler.minRegisteredResourcesRatio", "1");
    if (!conf.getBoolean("spark.ui.enabled", true)) {
      conf.setIfMissing("spark.ui.filters", ClosedPages.class.getName());
    }
  }

  /**
   * Fails if the executors of a new context die as they start. Spark would replace them without
   * end, and every job would wait. Slow executors are not replaced, so they do not count.
   */
  public static void checkExecutors(SparkContext spark) {
    Matcher size = MASTER.matcher(spark.master());
    if (size.matches() && Sessions.lacksExecutors(spark)) {
      Path logs = Path.of(Settings.sparkHome(), "work", spark.applicationId());
      String firstReplacement = size.group(1);
      if (Files.exists(logs.resolve(firstReplacement))) {
        throw new IllegalStateException(
            "The executors fail as they start. The cause is in " + logs.resolve("0/stderr"));
      }
    }
  }

  /**
   * Removes the shuffles and caches of a context's executors. One that was killed could not, and
   * its worker stops too soon to do it.
   */
  public static void removeExecutorsFiles(SparkContext spark) {
    if (spark.master().startsWith(PREFIX)) {
      for (String ofThisJvm : Utils$.MODULE$.getOrCreateLocalRootDirs(spark.getConf())) {
        File[] folders = new File(ofThisJvm).listFiles((in, name) -> name.startsWith("executor-"));
        Stream.ofNullable(folders).flatMap(Stream::of).forEach(FileUtil::fullyDelete);
      }
    }
  }

  private static String sharedOptions() {
    return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(SHARED_OPTION.asMatchPredicate())
        .map(option -> '"' + option.replaceAll("[\"\\\\]", "\\\\$0") + '"')
        .collect(Collectors.joining(" "));
  }

  private static void checkLoopback() throws IOException {
    for (String variable : List.of("SPARK_LOCAL_IP", "SPARK_LOCAL_HOSTNAME")) {
      String address = Settings.get(variable);
      if (address == null || !InetAddress.getByName(address).isLoopbackAddress()) {
        throw new IOException(variable + " must be 127.0.0.1, or other machines could connect");
      }
    }
  }

  private static void checkAccount() throws IOException {
    if (Settings.isAnonymousUser()) {
      throw new IOException("your user id has no name in /etc/passwd, and executors need one");
    }
  }

  /** The total is a container's limit, if there is one. Only Linux tells what is available. */
  private static void checkMemory(String master, long forExecutors) throws IOException {
    long total =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize() >> 20;
    long forKernel = (Runtime.getRuntime().totalMemory() >> 20) + MEGABYTES_BESIDE_A_HEAP;
    String needs =
        "The executors of %s need about %,d MB of memory".formatted(master, forExecutors);
    if (forExecutors + forKernel > total) {
      throw new IllegalStateException(
          "%s, and the kernel %,d, but there are only %,d.".formatted(needs, forKernel, total)
              + " Ask for less, as with MASTER=local-cluster[2,1,512], or stay in local mode.");
    }
    Path figures = Path.of("/proc/meminfo");
    try (Stream<String> lines = Files.exists(figures) ? Files.lines(figures) : Stream.empty()) {
      lines
          .filter(line -> line.startsWith("MemAvailable:"))
          .map(line -> Long.parseLong(line.replaceAll("\\D", "")) >> 10)
          .filter(available -> available < forExecutors)
          .map(available -> "%s, and only %,d are free.".formatted(needs, available))
          .forEach(text -> Display.note(text + " Shut down other kernels or programs."));
    }
  }

  /** The master's and the workers' web pages have no password, and cannot be switched off. */
  public static final class ClosedPages implements Filter {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain rest)
        throws IOException {
      ((HttpServletResponse) response).sendError(HttpServletResponse.SC_FORBIDDEN);
    }
  }
}
