package weblog.parse.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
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
      List<String> read = new ArrayList<>();
      for (int start = 0, end; start < file.length; start = end) {
        end = Math.min(file.length, start + 1 + random.nextInt(most));
        read.addAll(read(file, start, end, 1 << 20));
      }
      assertThat(read).as("ranges of up to %d bytes", most).isEqualTo(paths);
    }
  }

  @Test
  void theOtherStreamMayComeBetweenTheParts() throws IOException {
    String line = Logs.line("/parts");
    assertThat(
            read(
                1000,
                TIME + "stdout P " + line.substring(0, 30),
                TIME + "stderr F " + Logs.line("/between"),
                TIME + "stdout F " + line.substring(30)))
        .containsExactly("/between", "/parts");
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
