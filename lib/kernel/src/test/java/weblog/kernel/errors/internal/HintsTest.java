package weblog.kernel.errors.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import weblog.settings.spi.Settings;
import weblog.testing.LabSpark;

/** Runs every example of every hint, in one shell and one Spark session. */
@Tag("spark")
class HintsTest {
  private static final Map<String, String> ENTRIES = byTitle(HintFile.ofTheLab());
  private static final Map<String, String> MORE_MISTAKES =
      byTitle(List.of(new HintFile("", HintFile.resource("more-mistakes.md"))));

  private static final String LOG =
      """
      a.example - - [01/Aug/2025:10:00:00 -0400] "GET /index.html HTTP/1.0" 200 1200
      a.example - - [01/Aug/2025:11:00:00 -0400] "GET /images/a.gif HTTP/1.0" 404 -
      b.example - - [02/Aug/2025:10:30:00 -0400] "GET / HTTP/1.0" 500 80
      """;

  /** Those of JJava itself, and those of a notebook's first cell. */
  private static final String IMPORTS =
      """
      import java.io.*; import java.math.*; import java.net.*; import java.time.*;
      import java.util.*; import java.util.concurrent.*; import java.util.regex.*;
      import org.apache.spark.api.java.*;
      import org.apache.spark.api.java.function.ForeachFunction;
      import org.apache.spark.api.java.function.MapFunction;
      import org.apache.spark.sql.*;
      import org.apache.spark.sql.api.java.UDF1;
      import org.apache.spark.sql.expressions.*;
      import org.apache.spark.sql.types.DataTypes;
      import org.knowm.xchart.*;
      import scala.Tuple2;
      import weblog.check.Test;
      import static org.apache.spark.sql.functions.*;
      import static weblog.check.Exercises.*;
      import static weblog.display.Charts.*;
      import static weblog.display.Display.*;
      """;

  private static LocalShell shell;
  private static SparkSession spark;

  @BeforeAll
  static void startShell() throws IOException {
    Files.writeString(Path.of(Settings.log()), LOG);
    shell = new LocalShell();
    assertRuns(IMPORTS);
    setVariables();
  }

  private static void setVariables() {
    spark = LabSpark.session();
    assertRuns(
        "SparkSession spark = weblog.Lab.start(); Dataset<Row> logsDf = weblog.Lab.logsDf();");
    assertRuns(StringUtils.substringBetween(HintFile.ofTheLab().get(0).text(), "```java", "```"));
  }

  @AfterEach
  void repairShellAndSpark() throws TimeoutException {
    shell.dropImportsOf("tech.tablesaw");
    assertRuns("import weblog.check.Test;");
    if (spark.sparkContext().isStopped()) {
      setVariables();
    }
    for (StreamingQuery query : spark.streams().active()) {
      query.stop();
    }
  }

  @AfterAll
  static void closeShell() {
    shell.close();
    spark.stop();
  }

  static Set<String> titles() {
    return ENTRIES.keySet();
  }

  @Test
  void noEntryIsMissed() {
    String all = HintFile.ofTheLab().stream().map(HintFile::text).collect(Collectors.joining());
    assertThat(titles())
        .hasSize(StringUtils.countMatches(all, "-->\n\n"))
        .containsAll(MORE_MISTAKES.keySet());
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("titles")
  void aMistakeGetsItsHintAndTheCureRuns(String title) {
    String entry = ENTRIES.get(title);
    if (title.equals("`@Test` without an import")) {
      shell.dropImportsOf("weblog.check.Test");
    } else if (title.equals("A class that Spark and another library have")) {
      // It takes a new notebook: once a variable uses Spark's Row, the name keeps that meaning.
      closeShell();
      shell = new LocalShell();
      assertRuns(IMPORTS);
    }
    List<String> shown =
        listed("Wrong", entry + MORE_MISTAKES.getOrDefault(title, ""))
            .map(code -> assertHint(entry, code))
            .toList();
    assertThat(shown.get(0)).contains(listed("Message|The hint says", entry).toList());
    listed("Right", entry).forEach(HintsTest::assertRuns);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "true > 1",
        "{ String local = null; local.trim(); }",
        "(new int[1])[2]",
        "noSuchFunction(1)",
        "paths.collect().length",
        "spark.sql(\"SELECT FROM WHERE )\")"
      })
  void whatOnlyResemblesAKnownMistakeGetsNoHint(String code) {
    assertThat(linesShownBy(code)).noneMatch(line -> line.contains("Hint"));
  }

  /** Returns all that the cell shows, on one line. */
  private static String assertHint(String entry, String code) {
    List<String> lines = linesShownBy(code);
    String shown = StringUtils.normalizeSpace(String.join(" ", lines));
    String hint = StringUtils.normalizeSpace(entry.split("\n\n", -1)[1].replace("`", ""));
    String withAnyNames = Pattern.quote("Hint: " + hint).replaceAll("⟨\\w+⟩", "\\\\E.*\\\\Q");
    assertThat(shown).as(code).containsPattern(withAnyNames);
    // The folded message is the twelfth line.
    assertThat(lines).hasSizeLessThan(12);
    String atFault = StringUtils.strip(lines.get(0).substring(1), " …");
    assertThat(atFault).isNotEmpty().isSubstringOf(code).doesNotStartWith("//");
    return shown;
  }

  private static List<String> linesShownBy(String code) {
    Explanation error = shell.run(code).orElseThrow(() -> new AssertionError("It ran: " + code));
    return error.lines().stream().map(line -> line.replaceAll("\033\\[[\\d;]*m", "")).toList();
  }

  private static void assertRuns(String code) {
    assertThat(shell.run(code)).as(code).isEmpty();
  }

  private static Stream<String> listed(String label, String entry) {
    Pattern item = Pattern.compile("(?ms)^- (?:" + label + "): `(.*?)`$");
    return item.matcher(entry).results().map(found -> found.group(1));
  }

  private static Map<String, String> byTitle(List<HintFile> files) {
    Map<String, String> entries = new LinkedHashMap<>();
    files.stream()
        .flatMap(HintFile::entries)
        .forEach(entry -> entries.put(StringUtils.substringBefore(entry, "\n"), entry));
    return entries;
  }
}
