package weblog.spark;

import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weblog.testing.Logs.line;
import static weblog.testing.Logs.write;
import static weblog.testing.Spark.load;
import static weblog.testing.Spark.reader;
import static weblog.testing.Spark.session;
import static weblog.testing.Spark.strings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import weblog.testing.Logs;

/** Columns, options, SQL and functions, and the figures of real logs. */
@Tag("spark")
class SourceTest {
  @TempDir Path folder;

  @Test
  void columns() throws IOException {
    Dataset<Row> df = load(write(folder.resolve("a.log"), line("/a")));
    assertThat(df.schema().catalogString())
        .isEqualTo(
            "struct<host:string,ident:string,user:string,time:timestamp,local_time:timestamp_ntz,"
                + "request:string,method:string,path:string,query:string,protocol:string,status:int,"
                + "content_size:bigint,referrer:string,user_agent:string,vhost:string,"
                + "forwarded_for:string,duration_ms:double,extra:map<string,string>,"
                + "_corrupt_record:string,_error:string>");
    assertThat(strings(df, "_metadata.line")).containsExactly(line("/a"));
    assertThat(strings(df, "input_file_name()").get(0)).endsWith("/a.log");
  }

  @Test
  void everyCase() throws IOException {
    List<JsonNode> cases = new ArrayList<>();
    for (String json : Files.readAllLines(Path.of("src/test/resources/cases.jsonl"))) {
      cases.add(new ObjectMapper().readTree(json));
    }
    Path file =
        write(
            folder.resolve("cases.log"),
            cases.stream().map(c -> c.get("line").asText()).toArray(String[]::new));
    Dataset<Row> df = load(file);
    List<Row> rows =
        df.withColumn("time", df.col("time").cast("string"))
            .withColumn("local_time", df.col("local_time").cast("string"))
            .collectAsList();
    assertThat(rows).hasSameSizeAs(cases);
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      String name = cases.get(i).get("case").asText();
      assertThat(row.isNullAt(row.fieldIndex("_error")))
          .as(name)
          .isEqualTo(!cases.get(i).has("reject"));
      for (var field : cases.get(i).path("expect").properties()) {
        String wanted = field.getValue().asText();
        assertThat(String.valueOf(row.get(row.fieldIndex(field.getKey()))))
            .as("%s: %s", name, field.getKey())
            .isEqualTo(field.getKey().endsWith("time") ? wanted.replace('T', ' ') : wanted);
      }
    }
  }

  static Stream<Named<JsonNode>> everyFormat() throws IOException {
    List<Named<JsonNode>> cases = new ArrayList<>();
    for (String json : Files.readAllLines(Path.of("src/test/resources/formats.jsonl"))) {
      JsonNode example = new ObjectMapper().readTree(json);
      cases.add(Named.of(example.get("case").asText(), example));
    }
    return cases.stream();
  }

  /** In a case that is marked ambiguous, a null is right too. */
  @ParameterizedTest
  @MethodSource
  void everyFormat(JsonNode example) throws IOException {
    List<String> lines = new ArrayList<>();
    example.get("lines").forEach(line -> lines.add(line.asText()));
    Map<String, String> options = new HashMap<>();
    example
        .path("options")
        .properties()
        .forEach(o -> options.put(o.getKey(), o.getValue().asText()));
    Path file = write(folder.resolve("a.log"), lines.toArray(String[]::new));
    Dataset<Row> df = reader().options(options).load(file.toString());
    List<Row> rows = df.withColumn("time", df.col("time").cast("string")).collectAsList();
    assertThat(rows).hasSize(example.get("expect").size());
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      for (var field : example.get("expect").get(i).properties()) {
        Object value = row.getAs(field.getKey());
        String wanted = field.getValue().asText();
        if (value != null || !example.has("ambiguous")) {
          assertThat(String.valueOf(value))
              .as("%s of %s", field.getKey(), row)
              .isEqualTo(field.getKey().equals("time") ? wanted.replace('T', ' ') : wanted);
        }
      }
    }
  }

  @Test
  void aZoneAppliesOnlyToTimesThatHaveNone() throws IOException {
    Path file =
        write(
            folder.resolve("a.log"),
            "h - - [05/Mar/2024 10:00:00] \"GET /\" 200 1",
            "h - - [05/Jul/2024 10:00:00] \"GET /\" 200 1",
            line("/"),
            "#Fields: date time sc-status",
            "2024-03-05 10:00:00 200",
            "#Fields: date-local time-local sc-status",
            "2024-03-05 10:00:00 200");
    Dataset<Row> df = reader().option("timeZone", "Europe/Berlin").load(file.toString());
    assertThat(strings(df, "concat(hour(time), ' ', hour(local_time))"))
        .containsExactly("9 10", "8 10", "10 10", "10 10", "9 10");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "nasa/Aug95_first20000.log|count(status), count(DISTINCT host), count_if(status = 200), count_if(status = 302), count_if(status = 304), count_if(status = 403), count_if(status = 404)|20000 1656 18083 244 1485 1 187",
        "nasa/Jul95_first10000.log|count(status), count(_error)|10000 0",
        "peers/elastic-apache.log|count(status), count(DISTINCT host), sum(content_size), count_if(status = 404)|10000 1753 2747282740 213",
        "peers/lnav-shop.log|count(status), count(DISTINCT host), sum(content_size), count_if(status = 404)|1000 101 18963364 24",
        "peers/lnav-bad.log|count(status), count(DISTINCT host), count(_error)|3 1 0",
        "peers/lnav-w3c.log|count(status), count(_error)|210 0",
        "peers/lnav-caddy.log|count(status), count(user_agent), count(_error)|4 4 0",
        "peers/apachelogs-vhost.log|count(vhost), count(_error)|6 1"
      })
  void realLogs(String name, String figures, String expected) {
    assertThat(strings(load(Logs.real(name)), "concat_ws(' ', " + figures + ")"))
        .containsExactly(expected);
  }

  @Test
  void modes() throws IOException {
    String path = write(folder.resolve("a.log"), line("/a"), "oops", line("/b")).toString();
    int offset = line("/a").length() + 1;
    assertThat(
            strings(
                reader().load(path).filter("_error IS NOT NULL"),
                "concat_ws('|', _metadata.file_name, _metadata.byte_offset, _corrupt_record, _error, host)"))
        .containsExactly("a.log|" + offset + "|oops|no [time] followed by a quoted request");
    assertThat(reader().option("mode", "dropMalformed").load(path).count()).isEqualTo(2);
    assertThatThrownBy(() -> reader().option("mode", "FAILFAST").load(path).count())
        .hasMessageContainingAll("byte " + offset + " of " + path, "oops");
  }

  @ParameterizedTest
  @CsvSource({
    "mode,LENIENT",
    "encoding,klingon",
    "maxLineLength,0",
    "maxLineLength,1MB",
    "logFormat,%h %Q",
    "timeZone,Mars/Olympus",
    "modifiedAfter,yesterday",
    "ignoreCorruptFiles,1",
    "recursiveFileLookup,yes",
    "pathGlobFilter,[a"
  })
  void aWrongValueIsRefusedAtLoad(String option, String value) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> reader().option(option, value).load(folder.toString()))
        .withMessageContainingAll(option, value);
  }

  @Test
  void aWrongNameIsRefusedAtLoad() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> reader().option("logFromat", "common").load(folder.toString()))
        .withMessageContaining("logFromat");
  }

  @Test
  void aTableInSqlSeesNewFiles() throws IOException {
    Path logs = folder.resolve("my logs");
    write(logs.resolve("a.log"), "h 200 one", "h 404 -", "h 200 two");
    session()
        .sql(
            "CREATE TABLE web USING accesslog OPTIONS (path '"
                + logs
                + "', logFormat '%h %>s %{Id}i')");
    try {
      assertThat(strings(session().table("web"), "extra['Id']"))
          .containsExactly("one", null, "two");
      write(logs.resolve("b.log"), "h 200 three");
      assertThat(
              strings(
                  session().sql("SELECT _metadata.file_name AS f FROM web WHERE status = 200"),
                  "f"))
          .containsExactly("a.log", "a.log", "b.log");
    } finally {
      session().sql("DROP TABLE web");
    }
    assertThat(logs.resolve("a.log")).exists();
  }

  @Test
  void functionsInJavaAndSql() {
    LogFunctions.register(session());
    Dataset<Row> one =
        session()
            .range(1)
            .select(LogFunctions.parseLogTime(lit("01/Aug/1995:00:00:01 -0400")).as("t"));
    assertThat(
            strings(
                one,
                "concat_ws('|', t, parse_log_time('x'), parse_log_line('"
                    + line("/a?b")
                    + "').endpoint)"))
        .containsExactly("1995-08-01 00:00:01|/a?b");
    assertThat(
            strings(
                session()
                    .sql(
                        "VALUES ('Mozilla/5.0 (X11; Linux x86_64; rv:120.0) Gecko/20100101 Firefox/120.0'), ('curl/8.5.0'), ('Googlebot/2.1')"),
                "parse_user_agent(col1)"))
        .containsExactly("{Firefox, Linux, null}", "{null, null, curl}", "{null, null, Googlebot}");
  }
}
