package weblog.exercises.internal;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static weblog.testing.LabSpark.load;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weblog.check.spi.Fault;
import weblog.sample.SampleLog;
import weblog.table.spi.LabTable;

class WalkthroughKeyTest extends ClauseTests {
  @Override
  List<Attempts> clauses(Judge log) {
    return List.of(
        Attempts.number(
                "3d",
                "SELECT count(*) FROM (SELECT host FROM logs GROUP BY 1 HAVING count(*) > 10)")
            .right("> 10", ">= 11")
            .wrong("ten are enough", "> 10", ">= 10", "Exactly 10"),
        Attempts.table(
                "3f",
                "SELECT path, count(*) FROM logs WHERE path LIKE '%.html'"
                    + " GROUP BY 1 ORDER BY 2 DESC LIMIT 5")
            .right("LIKE '%.html'", "RLIKE '[.]html$'")
            .wrong("every path", "%.html", "%", ".html"),
        Attempts.table("3h", "SELECT status DIV 100, count(*) FROM logs GROUP BY 1 ORDER BY 1")
            .right("status DIV 100", "floor(status / 100)")
            .wrong("each status", " DIV 100", "", "too many")
            .wrong("no order", "ORDER BY 1", "", "wrong order"));
  }

  @Test
  void aTableParsedByHandMustHoldEveryOrdinaryRequest(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("story.log");
    SampleLog.writeStory(file, 2000, 1, SampleLog.Format.COMMON);
    Dataset<Row> logs = LabTable.load(load(file)).requests();
    Dataset<String> text = LabTable.text(load(file));
    Function<Object, String> fault =
        table -> LogTables.holdsEveryOrdinaryRequest(table, text).map(Fault::kind).orElse(null);
    assertThat(fault.apply(logs.filter("path <> ''"))).isNull();
    assertThat(fault.apply(logs.filter("status <> 503"))).contains("missing");
    assertThat(fault.apply(logs.withColumn("time", expr("time + INTERVAL 4 HOURS"))))
        .contains("read differently");
    assertThat(fault.apply(logs.withColumn("status", expr("string(status)")))).contains("types");
  }
}
