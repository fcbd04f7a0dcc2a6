package weblog.kernel;

import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import jdk.jshell.EvalException;
import jdk.jshell.JShell;
import jdk.jshell.SnippetEvent;
import org.apache.spark.SparkContext;

/** The link to whichever kernel runs the cells. Its start-up script calls {@link #connect}. */
public final class Notebook {
  /** What a kernel lends. */
  public interface Publisher {
    /**
     * Shows a MIME bundle.
     *
     * @param id null, or a name by which it can be updated
     */
    void publish(Map<String, Object> bundle, String id, boolean update);
  }

  /** The name that both kernels give to the end of a cell that was stopped. */
  private static final String INTERRUPTED = "Execution Interrupted";

  private static final ClassLoader CELL_CLASSES =
      new ClassLoader(Notebook.class.getClassLoader()) {
        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
          if (!name.startsWith("REPL.")) {
            throw new ClassNotFoundException(name);
          }
          return publisher.getClass().getClassLoader().loadClass(name);
        }
      };

  private static volatile Publisher publisher =
      (bundle, id, update) -> System.out.println(bundle.getOrDefault("text/plain", ""));
  private static volatile Consumer<Boolean> afterStatement = stopped -> {};

  private Notebook() {}

  /** Takes a publisher that was written in a cell, and so leads to the loader of all cells. */
  public static void connect(Publisher kernel, JShell shell) {
    connect(kernel);
    shell.onSnippetEvent(
        event -> {
          shorten(event.exception());
          afterStatement.accept(wasStopped(event));
        });
  }

  public static void connect(Publisher kernel) {
    publisher = kernel;
  }

  /** Returns a loader of the classes written in cells, which works before there are any. */
  public static ClassLoader cellClasses() {
    return CELL_CLASSES;
  }

  /** Tells whether a person is watching, and so wants progress bars and interactive figures. */
  public static boolean isInteractive() {
    return !System.getenv().getOrDefault("WEBLOG_INTERACTIVE", "").isEmpty();
  }

  /** Makes Stop cancel Spark's jobs, which the kernels leave running, and shows their progress. */
  public static void watch(SparkContext spark) {
    Progress progress =
        new Progress(spark, (bundle, id, update) -> publisher.publish(bundle, id, update));
    if (isInteractive()) {
      progress.start();
    }
    afterStatement =
        stopped -> {
          if (stopped && !spark.isStopped()) {
            spark.cancelAllJobs();
          }
          progress.clear();
        };
  }

  public static void show(String text, String html) {
    show(Map.of("text/plain", text, "text/html", html));
  }

  public static void show(Map<String, Object> bundle) {
    System.out.flush();
    publisher.publish(bundle, null, false);
  }

  /** Of a hundred frames inside Spark, keeps the one that threw, and all that are in cells. */
  private static void shorten(Throwable error) {
    for (Throwable link = error; link != null; link = link.getCause()) {
      StackTraceElement[] frames = link.getStackTrace();
      link.setStackTrace(
          IntStream.range(0, frames.length)
              .filter(i -> i == 0 || String.valueOf(frames[i].getFileName()).startsWith("#"))
              .mapToObj(i -> frames[i])
              .toArray(StackTraceElement[]::new));
    }
  }

  private static boolean wasStopped(SnippetEvent event) {
    return event.exception() instanceof EvalException e
        && INTERRUPTED.equals(e.getExceptionClassName());
  }
}
