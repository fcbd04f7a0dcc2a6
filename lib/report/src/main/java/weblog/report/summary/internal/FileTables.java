package weblog.report.summary.internal;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.Rows;

/** Accounts for every file and line: read, outside the dates, rejected or passed over. */
public final class FileTables {
  private static final int EXAMPLES = 30;
  private static final int EXAMPLES_OF_A_FILE = 3;

  private FileTables() {}

  /** Takes the files as {@code LogFiles.list} gives them. */
  public static Rows read(LogSummary log, List<Row> files) {
    Groups lines = log.overview().files();
    Function<Object, Group> wanted = lines.where(g -> g.is("wanted")).lookUp("file_path");
    Function<Object, Group> outside =
        lines.where(g -> !g.is("wanted") && !g.is("rejected")).lookUp("file_path");
    Function<Object, Group> rejected = rejected(log).lookUp("file_path");
    Rows rows = new Rows("file", "file_bytes", "requests", "outside_the_dates", "rejected");
    for (Row file : byName(files, false)) {
      String path = file.getAs("file_path");
      rows.add(
          SiteFiles.shortName(path),
          file.getAs("bytes"),
          wanted.apply(path).requests(),
          outside.apply(path).requests(),
          rejected.apply(path).requests());
    }
    return rows;
  }

  public static Rows passedOver(List<Row> files) {
    Rows rows = new Rows("file", "reason");
    byName(files, true)
        .forEach(
            file ->
                rows.add(SiteFiles.shortName(file.getAs("file_path")), file.getAs("passed_over")));
    return rows;
  }

  /** Returns the rejected lines by file_path. */
  public static Groups rejected(LogSummary log) {
    return log.overview().files().where(file -> file.is("rejected"));
  }

  /** Returns the first few different rejected lines of each file. */
  public static Rows rejectedLines(LogSummary log) {
    Rows rows = new Rows("file", "byte_offset", "reason", "line");
    if (rejected(log).isEmpty()) {
      return rows;
    }
    Dataset<Row> first =
        log.lines()
            .where("_error IS NOT NULL")
            .selectExpr(
                "file_path",
                "byte_offset",
                "_error AS reason",
                "left(_corrupt_record, 200) AS line",
                "row_number() OVER (PARTITION BY file_path ORDER BY byte_offset) AS place")
            .where("place <= 100")
            .orderBy("file_path", "byte_offset")
            .limit(100 * EXAMPLES);
    Counts.all(first).split("file_path").values().stream()
        .flatMap(file -> file.split("line").values().stream().limit(EXAMPLES_OF_A_FILE))
        .map(Counts::head)
        .limit(EXAMPLES)
        .forEach(
            line ->
                rows.add(
                    SiteFiles.shortName(line.text("file_path")),
                    line.get("byte_offset"),
                    line.get("reason"),
                    line.get("line")));
    return rows;
  }

  private static List<Row> byName(List<Row> files, boolean passedOver) {
    return files.stream()
        .filter(file -> (file.getAs("passed_over") != null) == passedOver)
        .sorted(Comparator.comparing(file -> file.getString(0)))
        .toList();
  }
}
