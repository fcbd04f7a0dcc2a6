package weblog.report.summary.internal;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import weblog.report.Rows;
import weblog.report.summary.internal.Overview.FileDay;

/** Accounts for every file and line: read, outside the dates, rejected or passed over. */
public final class FileTables {
  private static final String FIRST_REJECTS =
      """
      WITH rejects AS (
        SELECT file_path, byte_offset, _error AS reason, left(_corrupt_record, 200) AS line,
          row_number() OVER (PARTITION BY file_path ORDER BY byte_offset) AS place
        FROM dated WHERE _error IS NOT NULL
      ), different AS (
        SELECT file_path, reason, line, min(byte_offset) AS byte_offset,
          row_number() OVER (PARTITION BY file_path ORDER BY min(byte_offset)) AS example
        FROM rejects WHERE place <= 100 GROUP BY file_path, reason, line
      )
      SELECT * FROM different WHERE example <= 3 ORDER BY file_path, byte_offset LIMIT 30""";

  private record File(String filePath, Long bytes, String passedOver) {}

  private record Reject(String filePath, Long byteOffset, String reason, String line) {}

  private FileTables() {}

  /** Has a column for the lines that another file has too, if there are any. */
  public static Rows read(LogSummary log) {
    var read = Lists.groupBy(log.read().before(), FileDay::filePath);
    var counted = Lists.groupBy(log.overview().files(), FileDay::filePath);
    boolean copies = !log.read().copies().isEmpty();
    return Lists.table(
        files(log, false),
        "file, file_bytes, requests, outside_the_dates, rejected" + (copies ? ", repeated" : ""),
        file -> {
          List<FileDay> days = read.getOrDefault(file.filePath, List.of());
          long once =
              FileDay.lines(counted.getOrDefault(file.filePath, List.of()), FileDay::isWanted);
          long outside = FileDay.lines(days, day -> !day.isWanted() && !day.rejected());
          long rejected = FileDay.lines(days, FileDay::rejected);
          long twice = FileDay.lines(days, FileDay::isWanted) - once;
          String name = SiteFiles.shortName(file.filePath);
          return Stream.of(name, file.bytes, once, outside, rejected, twice).limit(copies ? 6 : 5);
        });
  }

  public static Rows passedOver(LogSummary log) {
    return Lists.table(
        files(log, true),
        "file, reason",
        f -> Stream.of(SiteFiles.shortName(f.filePath), f.passedOver));
  }

  public static long rejected(LogSummary log) {
    return FileDay.lines(log.overview().files(), FileDay::rejected);
  }

  /** Returns the first few different rejected lines of each file. */
  public static Rows rejectedLines(LogSummary log) {
    return Lists.table(
        rejected(log) == 0 ? List.of() : Records.of(log.sql(FIRST_REJECTS), Reject.class),
        "file, byte_offset, reason, line",
        one -> Stream.of(SiteFiles.shortName(one.filePath), one.byteOffset, one.reason, one.line));
  }

  private static List<File> files(LogSummary log, boolean passedOver) {
    return Records.of(log.sql("TABLE files"), File.class).stream()
        .filter(file -> (file.passedOver != null) == passedOver)
        .sorted(Comparator.comparing(File::filePath))
        .toList();
  }
}
