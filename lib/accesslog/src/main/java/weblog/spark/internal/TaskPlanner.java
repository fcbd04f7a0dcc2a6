package weblog.spark.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.connector.read.InputPartition;
import weblog.files.internal.FileSlice;
import weblog.files.internal.LogFile;
import weblog.files.internal.LogStream;
import weblog.files.internal.ReadOptions;

/** Cuts large plain files and packs small ones into tasks of about equal work, in file order. */
final class TaskPlanner {
  private static final long MIN_TASK_BYTES = 4 << 20;
  private static final long OPEN_COST_BYTES = 32 << 10;

  /** The slices of one task. */
  record Task(List<FileSlice> slices, List<String> hosts) implements InputPartition {
    @Override
    public String[] preferredLocations() {
      return hosts.toArray(String[]::new);
    }
  }

  private final Configuration conf;
  private final ReadOptions options;

  TaskPlanner(Configuration conf, ReadOptions options) {
    this.conf = conf;
    this.options = options;
  }

  List<Task> plan(List<LogFile> files, int cores, long maxTaskBytes) {
    long total = files.stream().mapToLong(file -> cost(FileSlice.whole(file))).sum();
    // Whole rounds of tasks, so that no core idles while the last task runs.
    long tasks = divideUp(divideUp(total, maxTaskBytes), cores) * cores;
    long target =
        Math.max(divideUp(total, Math.max(1, tasks)), Math.min(MIN_TASK_BYTES, maxTaskBytes));
    List<Task> planned = new ArrayList<>();
    List<FileSlice> current = new ArrayList<>();
    long filled = 0;
    for (LogFile file : files) {
      for (FileSlice slice : cut(file, target)) {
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

  private List<FileSlice> cut(LogFile file, long target) {
    if (file.length() <= target || !isSplittable(file)) {
      return List.of(FileSlice.whole(file));
    }
    long size = divideUp(file.length(), divideUp(file.length(), target));
    List<FileSlice> slices = new ArrayList<>();
    for (long start = 0; start < file.length(); start += size) {
      slices.add(new FileSlice(file, start, Math.min(file.length(), start + size)));
    }
    return slices;
  }

  private boolean isSplittable(LogFile file) {
    try (LogStream stream = LogStream.open(file, 0, conf, options.encoding())) {
      return stream.isSplittable();
    } catch (IOException e) {
      // The task that reads the file reports the fault, or ignores it as the options say.
      return false;
    }
  }

  private Task task(List<FileSlice> slices) {
    return new Task(List.copyOf(slices), hosts(slices.get(0)));
  }

  /** Returns the machines that hold the middle of a slice, if the file system knows any. */
  private List<String> hosts(FileSlice slice) {
    Path path = slice.file().path();
    if (LogFile.isLocal(path)) {
      return List.of();
    }
    try {
      long middle = (slice.start() + slice.end()) / 2;
      BlockLocation[] blocks = path.getFileSystem(conf).getFileBlockLocations(path, middle, 1);
      if (blocks.length == 0) {
        return List.of();
      }
      return Stream.of(blocks[0].getHosts()).filter(host -> !host.equals("localhost")).toList();
    } catch (IOException e) {
      return List.of();
    }
  }

  private static long cost(FileSlice slice) {
    return OPEN_COST_BYTES + slice.file().unpacked(slice.end() - slice.start());
  }

  private static long divideUp(long dividend, long divisor) {
    return -Math.floorDiv(-dividend, divisor);
  }
}
