package weblog.spark.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.spark.sql.connector.read.InputPartition;
import weblog.files.internal.LogFile;
import weblog.files.internal.LogStream;
import weblog.files.internal.ReadOptions;
import weblog.files.internal.Slice;

/** Cuts large plain files and packs small ones into tasks of about equal work, in file order. */
final class Planner {
  private static final long MIN_TASK_BYTES = 4 << 20;
  private static final long OPEN_COST_BYTES = 32 << 10;

  /** How much more work a byte of an archive is. Only here does a file's name stand for it. */
  private static final int PACKED_COST = 10;

  /** The slices of one task. */
  record Task(List<Slice> slices, List<String> hosts) implements InputPartition {
    @Override
    public String[] preferredLocations() {
      return hosts.toArray(String[]::new);
    }
  }

  private final Configuration conf;
  private final ReadOptions options;

  Planner(Configuration conf, ReadOptions options) {
    this.conf = conf;
    this.options = options;
  }

  List<Task> plan(List<LogFile> files, int cores, long maxTaskBytes) {
    long total = files.stream().mapToLong(file -> cost(Slice.whole(file))).sum();
    // Whole rounds of tasks, so that no core idles while the last task runs.
    long tasks = divideUp(divideUp(total, maxTaskBytes), cores) * cores;
    long target =
        Math.max(divideUp(total, Math.max(1, tasks)), Math.min(MIN_TASK_BYTES, maxTaskBytes));
    List<Task> planned = new ArrayList<>();
    List<Slice> current = new ArrayList<>();
    long filled = 0;
    for (LogFile file : files) {
      for (Slice slice : cut(file, target)) {
        if (!current.isEmpty() && filled + cost(slice) / 2 > target) {
          planned.add(task(current));
          current.clear();
          filled = 0;
        }
        current.add(slice);
        filled += cost(slice);
      }
    }
    if (!current.isEmpty()) {
      planned.add(task(current));
    }
    return planned;
  }

  private List<Slice> cut(LogFile file, long target) {
    if (file.length() <= target || !isSplittable(file)) {
      return List.of(Slice.whole(file));
    }
    long size = divideUp(file.length(), divideUp(file.length(), target));
    List<Slice> slices = new ArrayList<>();
    for (long start = 0; start < file.length(); start += size) {
      slices.add(new Slice(file, start, Math.min(file.length(), start + size)));
    }
    return slices;
  }

  private boolean isSplittable(LogFile file) {
    try (LogStream stream = LogStream.open(file, 0, conf, options.encoding())) {
      return stream.isSplittable();
    } catch (IOException e) {
      throw LogFile.unreadable(file.name(), e);
    }
  }

  /** Asks for a machine that holds the middle of the task's first slice. */
  private Task task(List<Slice> slices) {
    Slice first = slices.get(0);
    LogFile file = first.file();
    List<String> hosts = List.of();
    if (!LogFile.isLocal(file.path())) {
      try {
        long middle = (first.start() + first.end()) / 2;
        BlockLocation[] blocks =
            LogFile.fileSystem(file.path(), conf).getFileBlockLocations(file.path(), middle, 1);
        if (blocks.length > 0) {
          hosts =
              List.of(blocks[0].getHosts()).stream().filter(h -> !h.equals("localhost")).toList();
        }
      } catch (IOException e) {
        throw LogFile.unreadable(file.name(), e);
      }
    }
    return new Task(List.copyOf(slices), hosts);
  }

  private static long cost(Slice slice) {
    String name = slice.file().name();
    boolean packed =
        name.endsWith(".gz")
            || name.endsWith(".bz2")
            || name.endsWith(".zst")
            || name.endsWith(".xz");
    return OPEN_COST_BYTES + (slice.end() - slice.start()) * (packed ? PACKED_COST : 1);
  }

  private static long divideUp(long dividend, long divisor) {
    return -Math.floorDiv(-dividend, divisor);
  }
}
