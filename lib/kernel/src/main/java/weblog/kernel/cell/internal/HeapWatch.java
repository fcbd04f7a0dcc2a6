package weblog.kernel.cell.internal;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import scala.jdk.javaapi.OptionConverters;

/**
 * Ends a cell just before it has filled the heap. Once the heap is full, Java collects garbage for
 * minutes, no thread can do anything about it, and in the end any one fails, be it Spark's own.
 */
public final class HeapWatch implements Runnable {
  private static final long HEAP = Runtime.getRuntime().maxMemory();
  private static final long LEAST_ROOM = HEAP / 20;
  private static final String FULL =
      String.format(Locale.ROOT, "The kernel's %.1f GB of memory are full.", HEAP / 1e9);

  private static final long QUICK_POLL_MILLIS = 2;
  private static final long SLOW_POLL_MILLIS = 100;

  private final List<MemoryPoolMXBean> pools =
      ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(pool -> pool.getType() == MemoryType.HEAP && !pool.getName().contains("Survivor"))
          .toList();

  static OutOfMemoryError errorInPlaceOf(Throwable thrown) {
    OutOfMemoryError error = new OutOfMemoryError(FULL);
    error.setStackTrace(thrown.getStackTrace());
    return error;
  }

  @Override
  public void run() {
    long least = LEAST_ROOM;
    while (true) {
      try {
        boolean isTight = room() < HEAP / 3;
        if (!isTight) {
          least = LEAST_ROOM;
        } else if (room() < least && isAtWork() && collectGarbage()) {
          if (room() < 1.25 * least && endTheCell()) {
            // If variables hold the memory, the cell that lets go of them must still run.
            least /= 2;
          }
        }
        long millis = isTight && isAtWork() ? QUICK_POLL_MILLIS : SLOW_POLL_MILLIS;
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(millis));
      } catch (OutOfMemoryError tooLate) {
        // The next look may get through.
      }
    }
  }

  private static boolean isAtWork() {
    return !RunningCell.current().threads().isEmpty();
  }

  /** Tells whether it was done. Java skips it while native code, such as LZ4's, holds an array. */
  private boolean collectGarbage() {
    long before = fullCollections();
    System.gc();
    return fullCollections() > before;
  }

  /** Only the full collector has more pools than these: the survivor space too. */
  private long fullCollections() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .filter(collector -> collector.getMemoryPoolNames().length > pools.size())
        .mapToLong(GarbageCollectorMXBean::getCollectionCount)
        .sum();
  }

  /** The space for old objects can grow to its limit. That for new ones stays as it is. */
  private long room() {
    long room = 0;
    for (MemoryPoolMXBean pool : pools) {
      MemoryUsage usage = pool.getUsage();
      boolean canGrow = pool.isUsageThresholdSupported();
      room += (canGrow ? usage.getMax() : usage.getCommitted()) - usage.getUsed();
    }
    return room;
  }

  /** Returns false if that has been tried already. */
  private static boolean endTheCell() {
    if (!isAtWork()) {
      return false;
    }
    boolean isNews = RunningCell.current().runOutOfMemory();
    BusyThreads.end();
    if (isNews && !BusyThreads.CAN_BE_ENDED) {
      OptionConverters.toJava(SparkContext$.MODULE$.getActive())
          .ifPresent(SparkContext::cancelAllJobs);
      System.err.println("Note: " + FULL + " If this cell does not end, restart the kernel.");
    }
    return isNews;
  }
}
