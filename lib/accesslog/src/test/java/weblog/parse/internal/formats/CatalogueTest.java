package weblog.parse.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static weblog.parse.ParsedFields.expected;
import static weblog.parse.ParsedFields.fields;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import weblog.parse.internal.lines.LinePrefix;

/** Every format of the catalogue, in every wrapper, with no options and by its name. */
class CatalogueTest {
  private static final Path DOCS = Path.of("../../docs/formats.md");

  static List<String> names() {
    return Catalogue.ALL.stream().map(KnownFormat::name).toList();
  }

  /** Returns pairs of a format's name and a template. */
  private static List<String[]> templates() throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/written-formats.txt")).stream()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.split(" ", 2))
        .toList();
  }

  private static List<UnaryOperator<String>> wrappers() {
    List<UnaryOperator<String>> wrappers = new ArrayList<>();
    Stream.concat(
            Stream.of(LinePrefix.values()).map(prefix -> prefix.example),
            Stream.of(
                "",
                "Mar 05 10:00:00 web1 nginx[731]: ",
                "<190>Mar  5 10:00:00 haproxy[9]: ",
                "2024-03-05T10:00:00+0100 web1.example.com httpd: ",
                "2024-03-05T10:00:00.000123+00:00 app[web.1]: ",
                "<134>1 2024-03-05T10:00:00Z web1 nginx - - [meta id=\"7\"] ",
                "shop_web_1  | 2024-03-05T10:00:00.1Z ",
                "[pod/web-1/nginx] 2024-03-05T10:00:00.1Z ",
                "/var/log/2024/syslog.1:17:Mar  5 10:00:00 web1 nginx: ",
                "C:\\logs\\access.log:"))
        .forEach(prefix -> wrappers.add(line -> prefix + line));
    wrappers.add(
        line -> "{\"log\":\"" + RandomRequest.json(line + "\r\n") + "\",\"stream\":\"stdout\"}");
    wrappers.add(line -> "{\"_PID\":\"7\",\"MESSAGE\":\"" + RandomRequest.json(line) + "\"}");
    return wrappers;
  }

  @ParameterizedTest
  @MethodSource("names")
  void anExampleIsTheSameRequestWithNoOptionsAndByName(String name) {
    String[] lines = Catalogue.named(name).orElseThrow().example.split("\n", -1);
    for (String logFormat : new String[] {null, name}) {
      Map<String, String> read = fields(logFormat, lines);
      assertThat(read)
          .containsAllEntriesOf(
              expected(
                  "host=192.0.2.10|time=2024-03-05T10:00Z|method=GET|path=/shop|query=page=2"
                      + "|status=200|size=5120"));
      assertThat(read.get("ms")).isIn(null, "42.0");
    }
  }

  @Test
  void theDocsAndTheTemplatesHaveEachFormat() throws IOException {
    String docs = Files.readString(DOCS);
    String table = docs.substring(docs.indexOf("## Formats"), docs.indexOf("## Wrappers"));
    assertThat(
            Pattern.compile("(?m)^\\| `(\\w+)` \\|").matcher(table).results().map(r -> r.group(1)))
        .containsExactlyInAnyOrderElementsOf(names());
    assertThat(templates().stream().map(template -> template[0]).distinct())
        .containsExactlyInAnyOrderElementsOf(names());
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void randomRequestsAreReadBackInEveryFormatAndWrapper(long seed) throws IOException {
    Random random = new Random(seed);
    // One parser for all, as in a file of mixed lines: no line may change how the next is read.
    LineParser detecting = new LineParser(null);
    for (String[] template : templates()) {
      List<LineParser> parsers = List.of(detecting, new LineParser(template[0]));
      for (UnaryOperator<String> wrapper : wrappers()) {
        for (int i = 0; i < 8; i++) {
          RandomRequest request = new RandomRequest(template[1], random);
          List<String> lines = request.text.lines().map(wrapper).toList();
          for (LineParser parser : parsers) {
            assertThat(lines.stream().filter(parser::parse)).as("rows of %s", lines).hasSize(1);
            Map<String, String> read = fields(parser.parsed());
            assertThat(read).as("%s", lines).containsAllEntriesOf(request.sent);
            Set<String> unsent = new HashSet<>(Set.of("ident", "user", "referrer", "vhost", "ms"));
            unsent.removeAll(request.sent.keySet());
            assertThat(read.keySet()).as("%s", lines).doesNotContainAnyElementsOf(unsent);
          }
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void damagedLinesNeverThrowAndAreJudgedAlikeWhateverTheColumns(long seed) throws IOException {
    Random random = new Random(seed);
    List<UnaryOperator<String>> wrappers = wrappers();
    LineParser all = new LineParser(null);
    LineParser none = new LineParser(null, null, Set.of());
    String marks = "\"\\[]{}<>: ,-\t09e/.|=#";
    int requests = 0;
    for (String[] template : templates()) {
      for (int i = 0; i < 600; i++) {
        UnaryOperator<String> wrapper = wrappers.get(random.nextInt(wrappers.size()));
        for (String whole : new RandomRequest(template[1], random).text.split("\n", -1)) {
          StringBuilder line = new StringBuilder(i % 2 == 0 ? whole : wrapper.apply(whole));
          int at = random.nextInt(line.length());
          switch (random.nextInt(4)) {
            case 0 -> line.setLength(at);
            case 1 -> line.delete(0, at);
            case 2 -> line.deleteCharAt(at);
            default -> line.insert(at, marks.charAt(random.nextInt(marks.length())));
          }
          boolean row = all.parse(line.toString());
          assertThat(none.parse(line.toString())).as("%s", line).isEqualTo(row);
          assertThat(none.parsed().error).as("%s", line).isEqualTo(all.parsed().error);
          requests += row && all.parsed().error == null ? 1 : 0;
        }
      }
    }
    assertThat(requests).isGreaterThan(1000);
  }
}
