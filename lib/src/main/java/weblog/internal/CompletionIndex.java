package weblog.internal;

import java.lang.reflect.Field;
import java.time.Duration;
import java.util.concurrent.Executor;

/**
 * JShell's index of all packages, which only completing a package's name needs. JShell builds it at
 * the start, when Spark wants every core.
 */
final class CompletionIndex {
  private static final long WATCH_MILLIS = 500;

  private CompletionIndex() {}

  /** Occupies the index's one thread until the kernel first has nothing to do. */
  static void postpone() {
    try {
      Field field = Class.forName("jdk.jshell.SourceCodeAnalysisImpl").getDeclaredField("INDEXER");
      field.setAccessible(true);
      if (field.get(null) instanceof Executor indexer) {
        indexer.execute(CompletionIndex::awaitIdle);
      }
    } catch (ReflectiveOperationException e) {
      // Another JShell, which indexes when it likes.
    }
  }

  private static void awaitIdle() {
    try {
      long before;
      do {
        before = cpuMillis();
        Thread.sleep(WATCH_MILLIS);
      } while (cpuMillis() - before > WATCH_MILLIS / 5);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static long cpuMillis() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toMillis();
  }
}
