package weblog.kernel;

import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import jdk.jshell.JShell;
import org.apache.spark.SparkContext;
import weblog.kernel.internal.Audience;
import weblog.kernel.internal.Progress;
import weblog.kernel.internal.Stops;

/**
 * The link to whichever kernel runs the cells. Whatever starts the kernel calls {@link #connect}.
 */
public final class Notebook {
  /** A kernel's way to show something below a cell. */
  public interface Publisher {
    /**
     * Shows a MIME bundle.
     *
     * @param id null, or a name by which it can be updated
     */
    void publish(Map<String, Object> bundle, String id, boolean update);
  }

  private static final ClassLoader CELL_CLASSES =
      new ClassLoader(Notebook.class.getClassLoader()) {
        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
          if (!name.startsWith("REPL.")) {
            throw new ClassNotFoundException(name);
          }
          return cellLoader.loadClass(name);
        }
      };

  private static volatile Publisher publisher =
      (bundle, id, update) -> System.out.println(bundle.getOrDefault("text/plain", ""));
  private static volatile ClassLoader cellLoader = Notebook.class.getClassLoader();
  private static volatile Consumer<Boolean> afterStatement = stopped -> {};

  private Notebook() {}

  /** Connects to a kernel, its shell, and the loader of the classes that this shell compiles. */
  public static void connect(Publisher kernel, JShell shell, ClassLoader cells) {
    connect(kernel);
    cellLoader = cells;
    shell.onSnippetEvent(
        event -> {
          dropLibraryFrames(event.exception());
          afterStatement.accept(Stops.ended(event));
        });
  }

  /** Sends all output to a publisher, without a kernel. */
  public static void connect(Publisher kernel) {
    publisher = kernel;
  }

  /** Returns a loader of the classes written in cells, which works before there are any. */
  public static ClassLoader cellClasses() {
    return CELL_CLASSES;
  }

  /** Tells whether a person is watching, and so wants progress bars and interactive figures. */
  public static boolean isInteractive() {
    return Audience.isPresent();
  }

  /** Makes Stop cancel Spark's jobs, which the kernels leave running, and shows their progress. */
  public static void watch(SparkContext spark) {
    Progress progress =
        new Progress(spark, (bundle, id, update) -> publisher.publish(bundle, id, update));
    if (Audience.isPossible()) {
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

  /** Shows HTML, or the text where HTML cannot be shown. */
  public static void show(String text, String html) {
    show(Map.of("text/plain", text, "text/html", html));
  }

  /** Shows a MIME bundle, after all that was printed before. */
  public static void show(Map<String, Object> bundle) {
    System.out.flush();
    publisher.publish(bundle, null, false);
  }

  /** Of a hundred frames inside Spark, keeps the one that threw, and all that are in cells. */
  private static void dropLibraryFrames(Throwable error) {
    for (Throwable link = error; link != null; link = link.getCause()) {
      StackTraceElement[] frames = link.getStackTrace();
      link.setStackTrace(
          IntStream.range(0, frames.length)
              .filter(i -> i == 0 || String.valueOf(frames[i].getFileName()).startsWith("#"))
              .mapToObj(i -> frames[i])
              .toArray(StackTraceElement[]::new));
    }
  }
}
