package weblog.table.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static weblog.testing.LabSpark.load;
import static weblog.testing.LabSpark.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weblog.parse.LogLine;
import weblog.spark.LogSnapshot;
import weblog.testing.LabSpark;
import weblog.testing.Logs;

/** Logs of other formats, rewritten for the parts that parse the common format by hand. */
@Tag("spark")
class CommonFormatTest {
  private static final String COMMON =
      "h.example - ada [05/Mar/2024:10:00:00 +0530] \"GET /a HTTP/1.0\" 200 - ";

  @TempDir Path folder;

  private Path log(String text) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "", ".log"), text);
  }

  /** Returns the rewritten lines, once they are known to give the requests of the lab's table. */
  private static List<String> rewritten(Dataset<Row> source) {
    List<String> lines = CommonFormat.inCommonFormat(source).collectAsList();
    List<List<Object>> parsed =
        lines.stream()
            .flatMap(line -> LogLine.parse(line).stream())
            .map(line -> List.<Object>of(line.host(), line.endpoint(), line.status(), line.size()))
            .toList();
    List<List<Object>> table =
        source.filter("_error IS NULL").select(LabRules.columns()).collectAsList().stream()
            .map(r -> List.of(r.get(0), CommonFormat.endpoint(r.getString(1)), r.get(2), r.get(3)))
            .toList();
    assertThat(parsed).isNotEmpty().isEqualTo(table);
    return lines;
  }

  @Test
  void aLogIsInTheCommonFormatIfMostOfItsFirstLinesAre() throws IOException {
    Path common = log(COMMON + "\n" + COMMON + "\nhello\n");
    Path json = log("{\"status\":200}\n".repeat(2));
    assertThat(CommonFormat.isMostlyCommon(text(common))).isTrue();
    assertThat(CommonFormat.isMostlyCommon(text(common, json))).isFalse();
  }

  private static TextLines text(Path... files) {
    return new TextLines(Stream.of(files).map(Path::toString).toList(), new Configuration());
  }

  @Test
  void onePathGivesBothOfSparksReadersJustTheFilesOfTheLog() throws IOException {
    Path logs = Files.createDirectory(folder.resolve("my $logs [1]"));
    for (String name : List.of("a{1}.log", "b *.log", "b other.log")) {
      Files.writeString(logs.resolve(name), name + "\n");
    }
    List<String> files = LogSnapshot.of(load(logs)).textFiles();
    String path = OnePath.of(files.subList(0, 2)).orElseThrow();
    SparkSession spark = LabSpark.session();
    assertThat(spark.read().textFile(path).collectAsList())
        .containsExactlyInAnyOrder("a{1}.log", "b *.log");
    assertThat(spark.sparkContext().textFile(path, 1).toJavaRDD().collect())
        .containsExactlyInAnyOrder("a{1}.log", "b *.log");
    assertThat(OnePath.of(List.of("/a/1.log", "/b/2.log"))).isEmpty();
    assertThat(OnePath.of(List.of("/a/1,2.log"))).isEmpty();
  }

  @Test
  void commonLinesAndRejectsStayAsTheyAre() throws IOException {
    assertThat(rewritten(load(log(COMMON + "\nhello\n")))).containsExactly(COMMON, "hello");
  }

  @Test
  void jsonKeepsItsClockAndOffsetAndAnyPath() throws IOException {
    StringBuilder text = new StringBuilder();
    for (String path : List.of("/a?b=1", "/a b", "/\\\"q\\\"", "/\\\\x41", "/café", "/a\\nb")) {
      text.append("{\"time\":\"2024-03-05T10:00:00-03:30\",\"remote_addr\":\"2001:db8::1\",")
          .append("\"request_method\":\"POST\",\"request_uri\":\"" + path + "\",\"status\":404}\n");
    }
    assertThat(rewritten(load(log(text.toString()))))
        .hasSize(6)
        .startsWith(
            "2001:db8::1 - - [05/Mar/2024:10:00:00 -0330] \"POST /a?b=1 HTTP\" 404 0",
            "2001:db8::1 - - [05/Mar/2024:10:00:00 -0330] \"POST /a%20b HTTP\" 404 0");
  }

  @Test
  void aRequestWithoutTimeHostOrMethodIsKept() throws IOException {
    assertThat(rewritten(load(log("#Fields: time cs-uri-stem sc-status\n10:00:00 /a 404\n"))))
        .containsExactly("- - - [01/Jan/1970:00:00:00 +0000] \"UNKNOWN /a HTTP\" 404 0");
  }

  @Test
  void examplesOfManyFormatsAndWrappers() throws IOException {
    for (String example : Files.readAllLines(Logs.real("formats.jsonl"))) {
      JsonNode lines = new ObjectMapper().readTree(example).path("lines");
      log(lines.valueStream().map(line -> line.asText() + "\n").collect(Collectors.joining()));
    }
    rewritten(load(folder));
  }

  @Test
  void aLogFormatHasTheLastWord() throws IOException {
    String durationForSize = "h - - [05/Mar/2024:10:00:00 +0000] \"GET /a HTTP/1.0\" 200 999 7";
    Dataset<Row> source =
        session()
            .read()
            .format("accesslog")
            .option("logFormat", "%h %l %u %t \"%r\" %>s %D %b")
            .load(log(durationForSize + "\n" + COMMON.strip() + "\n").toString());
    List<String> lines = rewritten(source);
    assertThat(lines.get(0)).endsWith("\" 200 7");
    assertThat(lines.get(1)).startsWith("\"left out\" h.example");
  }
}
