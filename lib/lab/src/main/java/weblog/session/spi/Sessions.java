package weblog.session.spi;

import java.util.Optional;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.sql.SparkSession;
import scala.jdk.javaapi.OptionConverters;
import weblog.display.Display;
import weblog.kernel.Notebook;
import weblog.settings.spi.Settings;

/** The one Spark session of a kernel. Only a session that the lab chose itself is ever stopped. */
public final class Sessions {
  static final String LOCAL = "local[*]";

  private enum Owner {
    /** The kernel has started it ahead of time, and no cell has seen it. */
    NOBODY,
    LAB,
    USER
  }

  private static SparkSession session;
  private static Owner owner;

  private Sessions() {}

  /**
   * Returns the session on a master, or with null on this machine. Starts it if need be. If the
   * user's own is running, returns that.
   */
  public static synchronized SparkSession on(String master) {
    String wanted = master == null ? LOCAL : master;
    if (running().isEmpty() || (owner() != Owner.USER && !runningMaster().equals(wanted))) {
      start(wanted, Owner.LAB);
    }
    return current();
  }

  /** Returns a session on a cluster: the running one, that of MASTER, or one on this machine. */
  public static synchronized SparkSession onCluster() {
    if (running().filter(spark -> !spark.isLocal()).isEmpty()) {
      if (running().isPresent() && owner() == Owner.USER) {
        throw new IllegalStateException(
            "Your own session is running on " + runningMaster() + ". Call spark.stop() first.");
      }
      boolean wasInUse = running().isPresent() && owner() == Owner.LAB;
      String master = Settings.master();
      boolean isCluster = master != null && !SessionSettings.isLocal(master);
      start(isCluster ? master : LaptopCluster.USUAL, Owner.USER);
      if (wasInUse) {
        Display.note("The local session has ended. Make its DataFrames and RDDs again.");
      }
    }
    return current();
  }

  /** Returns the session that is running, wherever it runs, or starts the usual one. */
  public static synchronized SparkSession current() {
    if (running().isEmpty()) {
      return on(Settings.master());
    } else if (owner() == Owner.NOBODY) {
      owner = Owner.LAB;
    } else if (session == null || session.sparkContext().isStopped()) {
      session = SparkSession.builder().getOrCreate();
      owner = Owner.USER;
    }
    Notebook.watch(session.sparkContext());
    return session;
  }

  /**
   * Starts the usual session and plans a query without running it, so that the first cell finds the
   * planner loaded. That cell waits for it: two threads that load it together could deadlock.
   */
  public static synchronized SparkSession prepare() {
    if (running().isPresent()) {
      return current();
    }
    start(LOCAL, Owner.NOBODY);
    session.sql("SELECT id, count(*) FROM range(1) GROUP BY id").queryExecution().executedPlan();
    return session;
  }

  /** Tells whether a cluster has nothing to run tasks on. Spark lists the driver as an executor. */
  public static boolean lacksExecutors(SparkContext spark) {
    return !spark.isLocal() && spark.statusTracker().getExecutorInfos().length <= 1;
  }

  public static synchronized Optional<SparkContext> running() {
    return OptionConverters.toJava(SparkContext$.MODULE$.getActive());
  }

  static synchronized boolean isUnseen() {
    return running().isPresent() && owner() == Owner.NOBODY;
  }

  /** A session that a cell gets from Spark, and not from the lab, is the user's. */
  static synchronized void giveAwayIfUnseen() {
    if (isUnseen()) {
      owner = Owner.USER;
    }
  }

  private static Owner owner() {
    return session == null || session.sparkContext().isStopped() ? Owner.USER : owner;
  }

  private static String runningMaster() {
    return running().orElseThrow().master();
  }

  /** The settings come first, so that a refusal leaves the running session as it is. */
  private static void start(String master, Owner newOwner) {
    SparkConf conf = SessionSettings.ofTheLab(new SparkConf().setMaster(master));
    running().ifPresent(SparkContext::stop);
    // Spark's threads inherit this loader, and need it to find the lambdas written in cells.
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    thread.setContextClassLoader(Notebook.cellClasses());
    try {
      session = SparkSession.builder().config(conf).getOrCreate();
      owner = newOwner;
    } finally {
      thread.setContextClassLoader(own);
    }
  }
}
