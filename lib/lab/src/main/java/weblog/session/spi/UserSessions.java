package weblog.session.spi;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSessionBuilder;
import org.apache.spark.sql.internal.SQLConf;
import scala.Tuple2;
import weblog.display.Display;
import weblog.settings.spi.Settings;

/**
 * Prepares for a session that a cell asks Spark itself for. The kernel calls this just before.
 *
 * <p>The session that the kernel started ahead of time makes way if no cell has seen it. Otherwise
 * Spark would ignore the cell's settings without a word, so a note names them.
 */
public final class UserSessions {
  /** What only spark-submit reads, and what does the same in a kernel. */
  private static final Map<String, String> OF_SPARK_SUBMIT =
      Map.of(
          "spark.driver.memory", "Start the kernel with JAVA_OPTS=-Xmx4g, say.",
          "spark.driver.extraJavaOptions", "Start the kernel with JAVA_OPTS.",
          "spark.jars.packages", "Use %maven group:artifact:version.");

  private UserSessions() {}

  public static void beforeBuilding(SparkSessionBuilder builder) {
    builder.config(beforeGetting(new SparkConf(false).setAll(builder.options())));
  }

  public static void beforeLookingUp() {
    Sessions.giveAwayIfUnseen();
  }

  /** Returns the settings to pass to a getOrCreate. */
  public static SparkConf beforeGetting(SparkConf asked) {
    Optional<SparkContext> running = Sessions.running();
    List<String> ignored = running.map(spark -> ignoredBy(spark, asked)).orElse(List.of());
    if (running.isEmpty() || (Sessions.isUnseen() && !ignored.isEmpty())) {
      return beforeStarting(asked);
    }
    Sessions.giveAwayIfUnseen();
    noteWhatNeedsSparkSubmit(asked);
    if (!ignored.isEmpty()) {
      Display.note(
          "Spark is already running, on %s, so this has no effect: %s. Call spark.stop() first."
              .formatted(running.get().master(), String.join(", ", ignored)));
    }
    return asked;
  }

  /** Returns the settings to pass to a context's constructor, which fails if another is running. */
  public static SparkConf beforeStarting(SparkConf asked) {
    noteWhatNeedsSparkSubmit(asked);
    SparkConf conf = new SparkConf();
    Arrays.stream(asked.getAll()).forEach(setting -> conf.set(setting._1(), setting._2()));
    conf.setIfMissing(
        "spark.master", Objects.requireNonNullElse(Settings.master(), Sessions.LOCAL));
    if (!Sessions.isUnseen()) {
      return SessionSettings.needed(conf);
    }
    // It takes the place of the lab's session, and is to be as quick.
    SessionSettings.ofTheLab(conf);
    makeWay();
    return conf;
  }

  /** Stops the kernel's session, if no cell has seen it. */
  public static void makeWay() {
    if (Sessions.isUnseen()) {
      Sessions.running().ifPresent(SparkContext::stop);
    }
  }

  public static SparkConf confOf(String master, String name) {
    return new SparkConf().setMaster(master).setAppName(name);
  }

  /** Returns the names alone, as a value may be a password. */
  private static List<String> ignoredBy(SparkContext spark, SparkConf asked) {
    SparkConf actual = spark.getConf();
    return Arrays.stream(asked.getAll())
        .filter(setting -> !setting._2().equals(actual.get(setting._1(), null)))
        .map(Tuple2::_1)
        .filter(name -> name.startsWith("spark.") && !OF_SPARK_SUBMIT.containsKey(name))
        .filter(name -> !name.startsWith("spark.sql.") || SQLConf.isStaticConfigKey(name))
        .sorted()
        .toList();
  }

  private static void noteWhatNeedsSparkSubmit(SparkConf asked) {
    OF_SPARK_SUBMIT.keySet().stream()
        .filter(asked::contains)
        .sorted()
        .map(name -> name + " has no effect, as Java is running. " + OF_SPARK_SUBMIT.get(name))
        .forEach(Display::note);
  }
}
