package weblog.kernel.cluster.internal;

import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;
import weblog.kernel.Notebook;
import weblog.session.spi.LaptopCluster;
import weblog.session.spi.SessionSettings;
import weblog.settings.spi.Settings;

/** Joins every SparkContext of the kernel, whoever starts it, and its executors to the cells. */
public final class CellPlugin implements SparkPlugin {
  private static final String DEFAULT_PLUGINS = "spark.plugins.defaultList";
  private static final String JAVA_OPTIONS = "spark.executor.extraJavaOptions";

  private static volatile PluginContext ofThisExecutor;

  /** Spark makes one on the driver, and one on each executor. */
  public CellPlugin() {}

  /** A new SparkConf starts from the system's properties. */
  public static void install() {
    String others = System.getProperty(DEFAULT_PLUGINS);
    System.setProperty(
        DEFAULT_PLUGINS, CellPlugin.class.getName() + (others == null ? "" : "," + others));
    System.setProperty("spark.repl.class.outputDir", CellClasses.FOLDER.toString());
  }

  @Override
  public DriverPlugin driverPlugin() {
    return new OnTheDriver();
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return new ExecutorPlugin() {
      @Override
      public void init(PluginContext context, Map<String, String> fromTheDriver) {
        connect(context);
      }
    };
  }

  private static void connect(PluginContext context) {
    ofThisExecutor = context;
  }

  /** An executor reads the answer without the lab's jar, so it cannot be of our own classes. */
  static Object askTheDriver(Serializable message) {
    try {
      return ofThisExecutor.ask(message);
    } catch (Exception e) {
      throw new IllegalStateException("The driver does not answer: " + e, e);
    }
  }

  private static final class OnTheDriver implements DriverPlugin {
    private SparkContext spark;
    private VariableServer variables;

    /** Spark calls this before it starts any executor. */
    @Override
    public Map<String, String> init(SparkContext starting, PluginContext context) {
      spark = starting;
      if (spark.isLocal()) {
        // The tasks have the kernel's own classes, and need not ask for any.
        context.conf().remove("spark.repl.class.uri");
        return Map.of();
      }
      sendJars(context.conf());
      context.conf().set(JAVA_OPTIONS, asHere() + " " + context.conf().get(JAVA_OPTIONS, ""));
      context.conf().setIfMissing("spark.shuffle.manager", KeyCheckingShuffle.class.getName());
      CellClasses.current().ifPresentOrElse(this::serve, () -> TaskNotes.add(TaskNotes.ON_IJAVA));
      return Map.of();
    }

    /** Executors fetch the initial jars before they load their plugins, and so this class. */
    private void sendJars(SparkConf conf) {
      SessionSettings.jarsForExecutors(conf).forEach(spark::addJar);
      if (spark.listJars().nonEmpty()) {
        conf.set("spark.app.initial.jar.urls", spark.listJars().mkString(","));
      }
    }

    /** Returns the options that make Java treat times, text and assert as in the kernel. */
    private static String asHere() {
      return "%s:REPL... -Duser.timezone=%s -Duser.language=%s -Duser.country=%s -Dfile.encoding=%s"
          .formatted(
              Settings.isGrading() ? "-da" : "-ea",
              TimeZone.getDefault().getID(),
              Locale.getDefault().getLanguage(),
              Locale.getDefault().getCountry(),
              Charset.defaultCharset());
    }

    private void serve(CellClasses classes) {
      classes.serve(spark);
      variables = new VariableServer(spark, classes.fields());
      spark.addSparkListener(variables);
    }

    /** Spark calls this last, when the context is ready for use. */
    @Override
    public void registerMetrics(String application, PluginContext context) {
      LaptopCluster.checkExecutors(spark);
      Notebook.watch(spark);
    }

    /** Spark calls this when it has told the executors to end. */
    @Override
    public void shutdown() {
      LaptopCluster.removeExecutorsFiles(spark);
    }

    @Override
    public Object receive(Object message) {
      if (message instanceof VariableServer.Request request) {
        return variables.reply(request);
      } else if (message instanceof KeyCheckingShuffle.Sample key) {
        return key.fitsHere(Notebook.cellClasses());
      }
      TaskNotes.add((String) message);
      return true;
    }
  }
}
