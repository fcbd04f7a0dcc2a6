package weblog.table.spi;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static weblog.testing.LabSpark.load;
import static weblog.testing.LabSpark.session;
import static weblog.testing.Spark.strings;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weblog.spark.LogCursor;
import weblog.spark.LogSnapshot;
import weblog.testing.Logs;

@Tag("spark")
class LabTableTest {
  private static final String WHOLE_STAGE = "spark.sql.codegen.wholeStage";
  private static final String ROW = "struct(host, path, status, content_size, time)";

  @TempDir Path folder;

  @AfterEach
  void restore() {
    session().conf().set(WHOLE_STAGE, false);
  }

  private LabTable table(String... lines) throws IOException {
    return LabTable.load(load(Logs.write(folder.resolve("access.log"), lines)));
  }

  @Test
  void theColumnsFollowTheLabsRules() throws IOException {
    LabTable table =
        table(
            "h\u00e9 - - [05/Mar/2024:23:59:59 -0400] \"GET /\u00fc?a=1 HTTP/1.0\" 404 -",
            "junk",
            "b - - [01/Jan/1969:00:00:01 +0000] \"GET /no-protocol\" 200 5000000000",
            "#Fields: time cs-uri-stem sc-status",
            "10:00:00 /undated 500");
    assertThat(strings(table.requests(), ROW))
        .containsExactly(
            "{h\u00e9, /\u00fc?a=1, 404, 0, 2024-03-05 23:59:59}",
            "{b, , 200, 5000000000, 1969-01-01 00:00:01}",
            "{-, /undated, 500, 0, null}");
    assertThat(table.summary())
        .startsWith("3 requests, from 1969-01-01 to 2024-03-05.")
        .contains("have no time");
  }

  @Test
  void theSummarySaysWhatIsLeftOutAndWhenDaysMerge() throws IOException {
    assertThat(table(Logs.line("/a"), "junk", Logs.line("/a").replace("Mar", "Apr")).summary())
        .contains("2 requests, from 2024-03-05 to 2024-04-05", "no requests: 1.", "merges");
    assertThat(table(Logs.line("/a"), Logs.line("/b")).summary())
        .isEqualTo("2 requests, on 2024-03-05.");
  }

  @Test
  void aLogWithoutRequestsGivesAnEmptyTable() throws IOException {
    assertThat(table("junk").summary()).startsWith("0 requests. Lines left out");
    LabTable empty = LabTable.load(load(Files.createFile(folder.resolve("empty.log"))));
    assertThat(empty.summary()).isEqualTo("0 requests.");
    assertThat(empty.requests().collectAsList()).isEmpty();
  }

  @Test
  void theFileIsReadOnce() throws IOException {
    Dataset<Row> logs = table(Logs.line("/a")).requests();
    Files.delete(folder.resolve("access.log"));
    assertThat(strings(logs, "path")).containsExactly("/a");
  }

  @Test
  void itIsAnOrdinaryCachedDataFrame() throws IOException {
    Dataset<Row> logs = table(Logs.line("/a")).requests();
    assertThat(logs.storageLevel()).isEqualTo(StorageLevel.MEMORY_AND_DISK());
    assertThat(plan(logs)).contains("InMemoryRelation");
    logs.unpersist();
    assertThat(logs.storageLevel()).isEqualTo(StorageLevel.NONE());
    assertThat(plan(logs)).doesNotContain("InMemory");
    assertThat(strings(logs, "path")).containsExactly("/a");
  }

  @Test
  void kryoCanStoreItAndSendItsRows() throws IOException {
    session().stop();
    System.setProperty("spark.serializer", KryoSerializer.class.getName());
    try {
      Dataset<Row> logs = table(Logs.line("/a"), "junk", Logs.line("/b")).requests();
      assertThat(session().sparkContext().env().serializer()).isInstanceOf(KryoSerializer.class);
      assertThat(logs.unpersist().persist(StorageLevel.DISK_ONLY()).count()).isEqualTo(2);
      Files.delete(folder.resolve("access.log"));
      assertThat(strings(logs, "path")).containsExactly("/a", "/b");
      assertThat(logs.javaRDD().map(row -> row.getString(1)).distinct().count()).isEqualTo(2);
    } finally {
      System.clearProperty("spark.serializer");
      session().stop();
    }
  }

  @Test
  void thePathRuleIsTheSameInSparkAndInPlainJava() throws IOException {
    Map<String, String> paths = new LinkedHashMap<>();
    paths.put("GET /a?b=c HTTP/1.0", "/a?b=c");
    paths.put("GET  \t/blanks   HTTP/1.0", "/blanks");
    paths.put("GET http://example.org/a HTTP/1.1", "http://example.org/a");
    paths.put("GET /a", "");
    paths.put("GET /a b HTTP/1.0", "");
    paths.put("M-SEARCH * HTTP/1.1", "");
    paths.put("-", "");
    String[] lines =
        paths.keySet().stream()
            .map(request -> "h - - " + Logs.TIME + " \"" + request + "\" 200 1")
            .toArray(String[]::new);
    assertThat(strings(table(lines).requests(), "path")).containsExactlyElementsOf(paths.values());
    List<String> inJava = new ArrayList<>();
    try (LogCursor line = LogSnapshot.of(load(folder.resolve("access.log"))).open()) {
      while (line.next()) {
        inJava.add(LabRules.path(line));
      }
    }
    assertThat(inJava).containsExactlyElementsOf(paths.values());
  }

  private static String variedLine(int number) {
    int status = List.of(200, 200, 304, 200, 404, 302, 200).get(number % 7);
    String size = number % 5 == 0 ? "-" : String.valueOf(number % 3000);
    return "h%s - - [05/Mar/2024:10:%s:00 +0000] \"GET /%s HTTP/1.1\" %s %s"
        .formatted(number % 97, 10 + number % 50, number % 11, status, size);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void queriesAgreeWithTheSourcesOwnColumns(boolean wholeStage) throws IOException {
    session().conf().set(WHOLE_STAGE, wholeStage);
    String[] lines =
        IntStream.range(0, 10_000).mapToObj(LabTableTest::variedLine).toArray(String[]::new);
    Path log = Logs.write(folder.resolve("varied.log"), lines);
    Dataset<Row> logs = LabTable.load(load(log)).requests();
    Dataset<Row> source =
        load(log)
            .filter("_error IS NULL")
            .selectExpr(
                "host",
                "status",
                "coalesce(content_size, 0) AS content_size",
                "CAST(local_time AS TIMESTAMP) AS time");
    for (String filter :
        List.of(
            "true",
            "status = 404",
            "status != 200",
            "status != -1",
            "status != 200 AND status != 304",
            "status = 404 OR content_size = 0",
            "NOT (status = 200 AND content_size > 1000)",
            "status IN (302, 404)",
            "content_size = 0")) {
      String columns = "struct(time, content_size, host)";
      assertThat(strings(logs.filter(filter), columns))
          .as(filter)
          .isNotEmpty()
          .isEqualTo(strings(source.filter(filter), columns));
    }
    assertThat(logs.filter("status = -1").count()).isZero();
    assertThat(logs.count()).isEqualTo(source.count());
    assertThat(logs.orderBy("host").select("host").collectAsList())
        .isEqualTo(source.orderBy("host").select("host").collectAsList());
    assertThat(visitsOfLostHosts(logs)).isPositive().isEqualTo(visitsOfLostHosts(source));
  }

  private static String plan(Dataset<Row> logs) {
    return logs.select("path").queryExecution().executedPlan().toString();
  }

  private static long visitsOfLostHosts(Dataset<Row> logs) {
    return logs.join(logs.filter(col("status").equalTo(404)), "host").count();
  }
}
