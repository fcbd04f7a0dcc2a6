package weblog.kernel;

import java.net.URLClassLoader;
import java.util.Map;
import java.util.ServiceLoader;
import jdk.jshell.JShell;
import org.apache.spark.SparkContext;
import weblog.kernel.spi.KernelSupport;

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
          // Spark looks for many names that no class has, so the shell is not asked in vain.
          boolean hasJars = cellLoader instanceof URLClassLoader jars && jars.getURLs().length > 0;
          if (!name.startsWith("REPL.") && !hasJars) {
            throw new ClassNotFoundException(name);
          }
          return cellLoader.loadClass(name);
        }
      };

  private static final KernelSupport SUPPORT =
      ServiceLoader.load(KernelSupport.class, Notebook.class.getClassLoader())
          .findFirst()
          .orElseGet(() -> new KernelSupport() {});

  private static volatile Publisher publisher =
      (bundle, id, update) -> System.out.println(bundle.getOrDefault("text/plain", ""));
  private static volatile ClassLoader cellLoader = Notebook.class.getClassLoader();

  private Notebook() {}

  /** Connects to a kernel, its shell, and the loader of the classes that this shell compiles. */
  public static void connect(Publisher kernel, JShell shell, ClassLoader cells) {
    connect(kernel);
    cellLoader = cells;
    SUPPORT.follow(shell);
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
    return SUPPORT.isInteractive();
  }

  /** Makes Stop end Spark's jobs and streams, which kernels leave running, and shows progress. */
  public static void watch(SparkContext spark) {
    SUPPORT.watch(spark, (bundle, id, update) -> publisher.publish(bundle, id, update));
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
}
