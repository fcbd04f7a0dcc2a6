package weblog.parse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weblog.parse.internal.fields.ParsedLine;
import weblog.parse.internal.formats.LineParser;
import weblog.parse.internal.lines.LineReader;
import weblog.testing.Logs;

/** Properties of the parser on lines that are drawn from fixed seeds. */
class ParserPropertiesTest {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("dd/MMM/yyyy:HH:mm:ss Z", Locale.US);
  private static final List<String> PIECES =
      List.of(
          "a",
          "/",
          " ",
          "\"",
          "\\",
          "[",
          "]",
          "?",
          "%",
          "é",
          "日",
          "\" 200 1 ",
          "\" \"",
          "x41",
          "HTTP/1.1",
          ",",
          ":");

  private static String text(Random random) {
    StringBuilder text = new StringBuilder("t");
    random.ints(random.nextInt(8), 0, PIECES.size()).forEach(i -> text.append(PIECES.get(i)));
    return text.append('t').toString();
  }

  /** Escapes as Apache does, or as nginx does. */
  private static String escaped(String text, boolean apache) {
    StringBuilder out = new StringBuilder();
    for (byte b : text.getBytes(UTF_8)) {
      boolean special = b == '"' || b == '\\';
      if (special && apache) {
        out.append('\\').append((char) b);
      } else {
        out.append(special || b < 0 ? String.format("\\x%02X", b) : String.valueOf((char) b));
      }
    }
    return out.toString();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void whatAServerWritesIsReadBack(long seed) {
    Random random = new Random(seed);
    List<LineParser> parsers = List.of(new LineParser(null), new LineParser("combined"));
    long second = 0;
    int offset = 0;
    for (int i = 0; i < 3000; i++) {
      boolean newDay = i % 5 == 0;
      second = newDay ? random.nextInt(Integer.MAX_VALUE) : second + random.nextInt(9000);
      offset = newDay || i % 7 == 0 ? (random.nextInt(105) - 48) * 900 : offset;
      OffsetDateTime time =
          Instant.ofEpochSecond(second).atOffset(ZoneOffset.ofTotalSeconds(offset));
      boolean apache = random.nextBoolean();
      Map<String, String> sent =
          Map.of(
              "host", "192.0.2." + random.nextInt(256),
              "user", text(random),
              "time", time.toString(),
              "request", "GET /" + text(random) + " HTTP/1.1",
              "status", String.valueOf(100 + random.nextInt(500)),
              "size", String.valueOf(random.nextLong(1L << 50)),
              "referrer", text(random),
              "agent", text(random));
      String line =
          String.format(
              "%s - %s [%s] \"%s\" %s %s \"%s\" \"%s\"",
              sent.get("host"),
              i % 2 == 0 ? "-" : escaped(sent.get("user"), apache),
              TIME.format(time),
              escaped(sent.get("request"), apache),
              sent.get("status"),
              sent.get("size"),
              escaped(sent.get("referrer"), apache),
              escaped(sent.get("agent"), apache));
      for (LineParser parser : parsers) {
        parser.parse(line);
        Map<String, String> read = ParsedFields.fields(parser.parsed());
        if (i % 2 == 0) {
          assertThat(read.put("user", sent.get("user"))).as(line).isNull();
        }
        assertThat(read).as(line).containsAllEntriesOf(sent);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void theEndpointIsTheClassicPatterns(long seed) {
    Random random = new Random(seed);
    Pattern classic = Pattern.compile("\\w+\\s+(\\S+)\\s+HTTP");
    List<String> words =
        List.of("GET", "/a", "/a?b", "HTTP/1.0", "HTTPS", "x-y", " ", " ", " ", " ");
    int matches = 0;
    for (int i = 0; i < 20_000; i++) {
      StringBuilder request = new StringBuilder();
      random.ints(random.nextInt(9), 0, words.size()).forEach(w -> request.append(words.get(w)));
      Matcher matcher = classic.matcher(request);
      String wanted = matcher.lookingAt() ? matcher.group(1) : "";
      matches += wanted.isEmpty() ? 0 : 1;
      String line = "h - - " + Logs.TIME + " \"" + request + "\" 200 1";
      assertThat(LogLine.parse(line).orElseThrow().endpoint()).as(line).isEqualTo(wanted);
    }
    assertThat(matches).isGreaterThan(50);
  }

  @Test
  void mutatedLinesNeverThrowAndAreJudgedAlikeWhateverTheColumns() throws IOException {
    readMutatedLines(1);
  }

  @Tag("matrix")
  @ParameterizedTest
  @ValueSource(longs = {2, 3})
  void norDoTheyOnOtherSeeds(long seed) throws IOException {
    readMutatedLines(seed);
  }

  private static void readMutatedLines(long seed) throws IOException {
    Random random = new Random(seed);
    List<String> originals =
        List.of(
            "v:80 ::1, b - u "
                + Logs.TIME
                + " \"GET /\\xc3\\xa9?q HTTP/1.1\" 200 12 \"r\" \"a\\\"\" \"1.2.3.4\"",
            Logs.line("/a") + " \"r\" \"a\"",
            "#Fields: date time c-ip cs-uri sc-status sc-bytes time-taken x-edge-location cs(User-Agent)\n"
                + "2024-03-05 10:00:00 [::1]:1 /a?b 200 1 0.5 x \"%41+b\"",
            "{\"ts\":1709632800.5,\"request\":{\"uri\":\"/\\x41\",\"headers\":{\"Referer\":[\"r\"]}},\"duration\":\"1ms\",\"size\":1,\"status\":200}",
            "2024-Mar-05 10:00:00.250 +0100 /a?b 1500 200",
            "1709632800.5 a:1, b:2 v.example/a?b \"\\u00e9\" 0.5 200");
    String[] formats = {
      null,
      "combined",
      "%{%Y-%b-%d %T}t.%{msec_frac}t %{%z}t %U%q %D %>s",
      "escape=json $msec $upstream_addr $host$uri$is_args$args \"$http_referer\" $request_time $status"
    };
    byte[] marks = "\"\\[]{}: ,-\t\0009ex/.".getBytes(UTF_8);
    LineReader lines = new LineReader(1000);
    for (String format : formats) {
      LineParser all = new LineParser(format);
      LineParser none = new LineParser(format, null, Set.of());
      int requests = 0;
      for (int i = 0; i < 15_000; i++) {
        List<Byte> bytes = new ArrayList<>();
        for (byte b : originals.get(i % originals.size()).getBytes(UTF_8)) {
          bytes.add(b);
        }
        for (int edits = 1 + random.nextInt(3); edits > 0 && !bytes.isEmpty(); edits--) {
          int at = random.nextInt(bytes.size());
          byte other =
              random.nextBoolean() ? marks[random.nextInt(marks.length)] : (byte) random.nextInt();
          switch (random.nextInt(5)) {
            case 0 -> bytes.remove(at);
            case 1 -> bytes.add(at, other);
            case 2 -> bytes.subList(at, bytes.size()).clear();
            default -> bytes.set(at, other);
          }
        }
        byte[] file = new byte[bytes.size()];
        for (int k = 0; k < file.length; k++) {
          file[k] = bytes.get(k);
        }
        lines.open(new ByteArrayInputStream(file), 0, file.length, null);
        all.startFile();
        none.startFile();
        while (lines.next()) {
          // A copy of exactly the line's size shows any read past its end.
          String line = lines.line().string();
          assertThat(none.parse(lines.line())).isEqualTo(all.parse(line));
          ParsedLine parsed = all.parsed();
          assertThat(none.parsed().error).as(line).isEqualTo(parsed.error);
          requests += ParsedFields.fields(parsed).containsKey("status") ? 1 : 0;
        }
      }
      assertThat(requests).as(format).isGreaterThan(50);
    }
  }
}
