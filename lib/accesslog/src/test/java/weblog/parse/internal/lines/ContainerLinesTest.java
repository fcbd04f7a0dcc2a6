package weblog.parse.internal.lines;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weblog.parse.internal.fields.ParsedLine;
import weblog.parse.internal.formats.LineParser;
import weblog.parse.internal.formats.RandomRequest;
import weblog.testing.Logs;

/** Lines that a container's runtime has cut into parts. */
class ContainerLinesTest {
  private static final String TIME = "2024-03-05T10:00:00.123456789Z ";

  /** Returns the path or the error of each line that starts in a range. */
  private static List<String> read(byte[] file, int start, int end, int maxLength)
      throws IOException {
    int before = Math.max(0, start - 1);
    ContainerLines lines = new ContainerLines(maxLength);
    lines.open(new ByteArrayInputStream(file, before, file.length - before), start, end, null);
    LineParser parser = new LineParser(null);
    List<String> read = new ArrayList<>();
    while (lines.next()) {
      if (lines.isTooLong()) {
        read.add("too long");
      } else if (parser.parse(lines.line())) {
        ParsedLine parsed = parser.parsed();
        read.add(parsed.error == null ? parsed.path.string() : parsed.error);
      }
    }
    return read;
  }

  private static List<String> read(int maxLength, String... lines) throws IOException {
    byte[] file = String.join("\n", lines).getBytes(UTF_8);
    return read(file, 0, file.length, maxLength);
  }

  private static List<String> readInRanges(byte[] file, int most, Random random)
      throws IOException {
    List<String> read = new ArrayList<>();
    for (int start = 0, end; start < file.length; start = end) {
      end = Math.min(file.length, start + 1 + random.nextInt(most));
      read.addAll(read(file, start, end, 1 << 20));
    }
    return read;
  }

  /** Cuts anywhere, even inside a character. */
  private static void writeCri(String line, Random random, ByteArrayOutputStream file) {
    byte[] bytes = line.getBytes(UTF_8);
    for (int at = 0; at < bytes.length; ) {
      int length = Math.min(bytes.length - at, 1 + random.nextInt(120));
      String tag = at + length < bytes.length ? "P " : "F ";
      file.writeBytes((TIME + "stdout " + tag).getBytes(UTF_8));
      file.write(bytes, at, length);
      file.write('\n');
      at += length;
    }
  }

  private static void writeDocker(String line, ByteArrayOutputStream file) {
    String text = line + "\n";
    for (int at = 0; at < text.length(); at += 16_384) {
      String part = RandomRequest.json(text.substring(at, Math.min(text.length(), at + 16_384)));
      file.writeBytes(("{\"log\":\"" + part + "\",\"stream\":\"stdout\"}\n").getBytes(UTF_8));
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void anySplitGivesEachMessageWholeAndOnce(long seed) throws IOException {
    Random random = new Random(seed);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<String> paths = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      String path = "/" + i + (i % 20 == 7 ? "a".repeat(40_000) : "日".repeat(random.nextInt(30)));
      paths.add(path);
      if (i % 20 == 7 || random.nextInt(5) == 0) {
        writeDocker(Logs.line(path), out);
      } else if (random.nextInt(5) == 0) {
        out.writeBytes((Logs.line(path) + "\n").getBytes(UTF_8));
      } else {
        writeCri(Logs.line(path), random, out);
      }
    }
    byte[] file = out.toByteArray();
    for (int most : new int[] {150, 1000, 30_000, file.length * 100}) {
      assertThat(readInRanges(file, most, random)).as("ranges up to %d", most).isEqualTo(paths);
    }
  }

  @Test
  void theOtherStreamMayComeBetweenThePartsWhereverTheSplitFalls() throws IOException {
    String line = Logs.line("/parts");
    byte[] file =
        String.join(
                "\n",
                TIME + "stdout P " + line.substring(0, 30),
                TIME + "stderr F " + Logs.line("/between"),
                TIME + "stdout F " + line.substring(30))
            .getBytes(UTF_8);
    for (int split = 1; split <= file.length; split++) {
      List<String> read = read(file, 0, split, 1000);
      read.addAll(read(file, split, file.length, 1000));
      assertThat(read).as("a split at %d", split).containsExactly("/between", "/parts");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void twoStreamsInAnyOrderSurviveAnySplits(boolean docker) throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < (docker ? 10 : 200); round++) {
      List<String> paths = new ArrayList<>();
      List<Deque<String>> streams = List.of(new ArrayDeque<>(), new ArrayDeque<>());
      for (int i = 0; i < 12; i++) {
        paths.add("/" + i + "a".repeat(random.nextInt(docker ? 50_000 : 100)));
        ByteArrayOutputStream parts = new ByteArrayOutputStream();
        if (docker) {
          writeDocker(Logs.line(paths.get(i)), parts);
        } else {
          writeCri(Logs.line(paths.get(i)), random, parts);
        }
        int stream = random.nextInt(2);
        String text = parts.toString(UTF_8).replace("stdout", stream == 0 ? "stdout" : "stderr");
        streams.get(stream).addAll(text.lines().toList());
      }
      StringBuilder mixed = new StringBuilder();
      while (!streams.stream().allMatch(Deque::isEmpty)) {
        String next = streams.get(random.nextInt(2)).poll();
        mixed.append(next == null ? "" : next + "\n");
      }
      byte[] file = mixed.toString().getBytes(UTF_8);
      assertThat(readInRanges(file, file.length / (1 + random.nextInt(20)), random))
          .containsExactlyInAnyOrderElementsOf(paths);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-5000, 5000})
  void partsThatLieFarApartAreJudgedAlikeUnderAnySplits(int beyondLimit) throws IOException {
    String line = Logs.line("/parts");
    String other = TIME + "stdout F " + Logs.line("/" + "a".repeat(1000)) + "\n";
    int others = (ContainerPart.MAX_GAP_BYTES + beyondLimit) / other.length();
    String first = TIME + "stderr P " + line.substring(0, 50) + "\n";
    String last = TIME + "stderr F " + line.substring(50) + "\n";
    byte[] file = (first + other.repeat(others) + last + other).getBytes(UTF_8);
    List<String> whole = read(file, 0, file.length, 1 << 20);
    assertThat(whole.contains("/parts")).isEqualTo(beyondLimit < 0);
    assertThat(readInRanges(file, file.length / 3, new Random(1)).stream().sorted().toList())
        .isEqualTo(whole.stream().sorted().toList());
  }

  @Test
  void aMessageWithoutItsLastPartIsRejected() throws IOException {
    // Its size is 12 so far, and may be 1234.
    List<String> read = read(1000, TIME + "stdout P " + Logs.line("/cut"), Logs.line("/next"));
    assertThat(read).hasSize(2).endsWith("/next");
    assertThat(read.get(0)).contains("last part is missing");
  }

  @Test
  void theLimitOnALinesLengthHoldsForAllItsParts() throws IOException {
    String part = TIME + "stdout P " + "a".repeat(100);
    assertThat(read(200, part, part, part, TIME + "stdout F a", Logs.line("/next")))
        .containsExactly("too long", "/next");
  }
}
