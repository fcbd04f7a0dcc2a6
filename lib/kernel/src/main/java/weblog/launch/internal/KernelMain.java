package weblog.launch.internal;

import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.spark.sql.SparkSession;
import org.slf4j.LoggerFactory;
import weblog.kernel.cluster.internal.CellPlugin;
import weblog.kernel.warmup.internal.WarmUp;
import weblog.session.spi.Sessions;
import weblog.settings.spi.Settings;

/** Runs a Jupyter kernel's main class, given first, while Spark starts and warms up beside it. */
final class KernelMain {
  private static final int EXIT_SECONDS = 5;

  private KernelMain() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    routeScalaConsole();
    exitWithParent();
    nameAnonymousUser();
    if (Boolean.getBoolean("weblog.ownsTmpdir")) {
      background("scratch-folder", ScratchFolder::manage);
    }
    CellPlugin.install();
    if (Settings.master() == null) {
      background("spark-start", KernelMain::startSpark);
    }
    try {
      Class.forName(args[0])
          .getMethod("main", String[].class)
          .invoke(null, (Object) Arrays.copyOfRange(args, 1, args.length));
    } catch (InvocationTargetException e) {
      // Its threads would keep the JVM alive, and Jupyter waiting for it.
      System.err.println("The kernel failed: " + e.getCause());
      Runtime.getRuntime().halt(1);
    }
    exit();
  }

  /** Scala keeps the first System.out that it sees, but a kernel swaps it for each cell. */
  private static void routeScalaConsole() {
    PrintStream original = System.out;
    OutputStream current =
        new OutputStream() {
          @Override
          public void write(int b) {
            System.out.write(b);
          }

          @Override
          public void write(byte[] b, int offset, int length) {
            System.out.write(b, offset, length);
          }

          @Override
          public void flush() {
            System.out.flush();
          }
        };
    System.setOut(new PrintStream(current, true, StandardCharsets.UTF_8));
    PrintStream unused = scala.Console.out();
    System.setOut(original);
  }

  /** Hadoop refuses a user id that has no account, which containers often run under. */
  private static void nameAnonymousUser() {
    if (Settings.isAnonymousUser()) {
      UserGroupInformation.setLoginUser(UserGroupInformation.createRemoteUser("student"));
    }
  }

  /** Leaves no JVM behind when Jupyter is killed. */
  private static void exitWithParent() {
    ProcessHandle self = ProcessHandle.current();
    var parent = self.parent();
    background(
        "parent-watch",
        () -> {
          while (self.parent().equals(parent)) {
            pause(1);
          }
          exit();
        });
  }

  private static void startSpark() {
    try {
      SparkSession spark = Sessions.prepare();
      if (WarmUp.isWanted()) {
        WarmUp.OF_THIS_KERNEL.run(spark);
      }
    } catch (RuntimeException e) {
      // The notebook's own call tries again, and shows the failure in its cell.
      LoggerFactory.getLogger(KernelMain.class).warn("Spark did not start with the kernel", e);
    }
  }

  /** Spark's shutdown hook clears its scratch files, but may wait for a task that never ends. */
  private static void exit() {
    background(
        "halt",
        () -> {
          pause(EXIT_SECONDS);
          Runtime.getRuntime().halt(0);
        });
    Runtime.getRuntime().exit(0);
  }

  private static void pause(int seconds) {
    try {
      TimeUnit.SECONDS.sleep(seconds);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void background(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
  }
}
