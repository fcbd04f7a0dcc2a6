package weblog.report.summary.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import weblog.report.Rows;
import weblog.report.summary.internal.Overview.FileDay;

/** Accounts for every file and line: read, outside the dates, rejected or passed over. */
public final class FileTables {
  private static final int EXAMPLES = 30;
  private static final int EXAMPLES_OF_A_FILE = 3;

  private static final String FIRST_REJECTS =
      """
      WITH rejects AS (
        SELECT file_path, byte_offset, _error AS reason, left(_corrupt_record, 200) AS line,
          row_number() OVER (PARTITION BY file_path ORDER BY byte_offset) AS place
        FROM dated WHERE _error IS NOT NULL
      )
      SELECT * FROM rejects WHERE place <= 100 ORDER BY file_path, byte_offset LIMIT 3000""";

  private record File(String filePath, Long bytes, String passedOver) {}

  private record Reject(String filePath, Long byteOffset, String reason, String line) {}

  private FileTables() {}

  /** Takes the view {@code files}, as {@code LogFiles.list} gives it. */
  public static Rows read(LogSummary log) {
    var read = Lists.groupBy(log.filesWithCopies(), FileDay::filePath);
    var counted = Lists.groupBy(log.overview().files(), FileDay::filePath);
    String[] columns = {
      "file", "file_bytes", "requests", "outside_the_dates", "rejected", "repeated"
    };
    int width = columns.length - (log.copies().isEmpty() ? 1 : 0);
    Rows rows = new Rows(Arrays.copyOf(columns, width));
    for (File file : Lists.where(byName(log), one -> one.passedOver == null)) {
      List<FileDay> days = read.getOrDefault(file.filePath, List.of());
      long requests =
          FileDay.lines(counted.getOrDefault(file.filePath, List.of()), FileDay::isWanted);
      Object[] cells = {
        SiteFiles.shortName(file.filePath),
        file.bytes,
        requests,
        FileDay.lines(days, day -> !day.isWanted() && !day.rejected()),
        FileDay.lines(days, FileDay::rejected),
        FileDay.lines(days, FileDay::isWanted) - requests
      };
      rows.add(Arrays.copyOf(cells, width));
    }
    return rows;
  }

  public static Rows passedOver(LogSummary log) {
    Rows rows = new Rows("file", "reason");
    for (File file : Lists.where(byName(log), one -> one.passedOver != null)) {
      rows.add(SiteFiles.shortName(file.filePath), file.passedOver);
    }
    return rows;
  }

  public static long rejected(LogSummary log) {
    return FileDay.lines(log.overview().files(), FileDay::rejected);
  }

  /** Returns the first few different rejected lines of each file. */
  public static Rows rejectedLines(LogSummary log) {
    Rows rows = new Rows("file", "byte_offset", "reason", "line");
    List<Reject> first =
        rejected(log) == 0 ? List.of() : Records.of(log.sql(FIRST_REJECTS), Reject.class);
    Lists.groupBy(first, Reject::filePath).values().stream()
        .flatMap(
            file -> Lists.groupBy(file, Reject::line).values().stream().limit(EXAMPLES_OF_A_FILE))
        .map(same -> same.get(0))
        .limit(EXAMPLES)
        .forEach(r -> rows.add(SiteFiles.shortName(r.filePath), r.byteOffset, r.reason, r.line));
    return rows;
  }

  private static List<File> byName(LogSummary log) {
    List<File> files = Records.of(log.sql("TABLE files"), File.class);
    return files.stream().sorted(Comparator.comparing(File::filePath)).toList();
  }
}
