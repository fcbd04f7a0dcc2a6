package weblog.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static weblog.testing.Logs.line;
import static weblog.testing.Spark.load;
import static weblog.testing.Spark.strings;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weblog.files.internal.FileListing;
import weblog.files.internal.FileSlice;
import weblog.files.internal.LogFile;
import weblog.files.internal.ParsedLineReader;
import weblog.files.internal.ReadOptions;
import weblog.testing.Logs;
import weblog.testing.Spark;

/** Every line is a row, a reject, blank or a directive, however a file is cut. */
@Tag("spark")
class SplittingTest {
  private static final Map<String, String> OPTIONS = Map.of("maxLineLength", "150");

  @TempDir Path folder;

  /** Writes random lines, and returns "offset status" for each that must give a row or reject. */
  private static List<String> writeMixed(Path file, Random random, int lines) throws IOException {
    StringBuilder text = new StringBuilder();
    List<String> expected = new ArrayList<>();
    boolean fields = false;
    for (int i = 0; i < lines; i++) {
      int kind = random.nextInt(i < 20 ? 7 : 9);
      if (kind != 5 && kind != 6 && kind != 7) {
        boolean request = kind < 3 || (kind == 8 && fields);
        expected.add(text.length() + " " + (request ? 200 : -1));
      }
      fields |= kind == 7;
      text.append(
          switch (kind) {
            case 0, 1 -> line("/" + "a".repeat(random.nextInt(40)));
            case 2 -> "\0".repeat(random.nextInt(400)) + line("/after-nul");
            case 3 -> "junk " + i;
            case 4 -> line("/" + "long".repeat(50 + random.nextInt(50)));
            case 5 -> text.toString().endsWith("\r") ? " " : "";
            case 6 -> "# remark";
            case 7 -> "#Fields: date time sc-status";
            default -> "2024-03-05 10:00:00 200";
          });
      text.append(
          i == lines - 1 && random.nextBoolean()
              ? ""
              : List.of("\n", "\r\n", "\r").get(random.nextInt(3)));
    }
    Files.writeString(file, text);
    return expected;
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void anySplitGivesEachLineOnce(long seed) throws IOException {
    Random random = new Random(seed);
    Path path = folder.resolve("mixed.log");
    List<String> expected = writeMixed(path, random, 60);
    Configuration conf = new Configuration();
    ReadOptions options = ReadOptions.of(OPTIONS);
    LogFile file = FileListing.of(List.of(path.toString()), conf, options).get(0);
    try (ParsedLineReader reader = new ParsedLineReader(conf, options, Set.of())) {
      for (int most : new int[] {1, 7, 100, 100, 1000, 1000, 100_000}) {
        List<String> read = new ArrayList<>();
        for (long start = 0, end; start < file.length(); start = end) {
          end = Math.min(file.length(), start + 1 + random.nextInt(most));
          reader.open(new FileSlice(file, start, end));
          while (reader.next()) {
            read.add(reader.position() + " " + reader.parsed().status);
          }
        }
        assertThat(read).as("slices of up to %d bytes", most).isEqualTo(expected);
      }
    }
  }

  @Test
  void aHeaderThatIsCutInTwoStillGivesItsUnit() throws IOException {
    Path path =
        Logs.write(
            folder.resolve("joined.log"),
            line("/a"),
            "#Software: Netscaler Web Logging(NSWL)",
            "#Fields: date time sc-status time-taken",
            "2024-03-05 10:00:00 200 1");
    Configuration conf = new Configuration();
    ReadOptions options = ReadOptions.of(Map.of());
    LogFile file = FileListing.of(List.of(path.toString()), conf, options).get(0);
    try (ParsedLineReader reader = new ParsedLineReader(conf, options, Set.of())) {
      for (int start = 1; start <= Files.readString(path).indexOf("2024-03"); start++) {
        reader.open(new FileSlice(file, start, file.length()));
        assertThat(reader.next()).isTrue();
        assertThat(reader.parsed().durationMs).as("from byte %d", start).isEqualTo(1000);
      }
    }
  }

  @Test
  void sparksTasksGiveEachLineOnce() throws IOException {
    Path file = folder.resolve("mixed.log");
    List<String> expected = writeMixed(file, new Random(7), 4000);
    Spark.session().conf().set("spark.sql.files.maxPartitionBytes", 20_000);
    try {
      Dataset<Row> df = Spark.reader().options(OPTIONS).load(file.toString());
      assertThat(df.javaRDD().getNumPartitions()).isGreaterThan(10);
      assertThat(strings(df, "concat(_metadata.byte_offset, ' ', coalesce(status, -1))"))
          .isEqualTo(expected);
    } finally {
      Spark.session().conf().unset("spark.sql.files.maxPartitionBytes");
    }
  }

  @Test
  void lineEndsSurviveTheEdgesOfTheBuffer() throws IOException {
    List<String> paths = IntStream.range(0, 30_000).mapToObj(i -> "/" + i).toList();
    Path file = folder.resolve("crlf.log");
    Files.writeString(file, String.join("\r\n", paths.stream().map(Logs::line).toList()));
    assertThat(strings(load(file), "path")).isEqualTo(paths);
  }

  @Test
  void smallFilesArePacked() throws IOException {
    for (int i = 0; i < 200; i++) {
      Logs.write(folder.resolve("access.log." + i), line("/" + i));
    }
    assertThat(load(folder).javaRDD().getNumPartitions()).isLessThan(4);
    assertThat(load(folder).count()).isEqualTo(200);
  }

  @Test
  void aGigabyteLineIsOneRejectInHalfAGigabyteOfHeap() throws IOException {
    assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(512L << 20);
    Path file = folder.resolve("long.log.gz");
    // A thousand gzip members of a megabyte each take one megabyte on the disk.
    byte[] megabyte = FilesTest.packed("gz", "x".repeat(1 << 20));
    try (OutputStream out = Files.newOutputStream(file)) {
      out.write(FilesTest.packed("gz", line("/first") + "\n"));
      for (int i = 0; i < 1024; i++) {
        out.write(megabyte);
      }
      out.write(FilesTest.packed("gz", "\n" + line("/last")));
    }
    assertThat(strings(load(file), "coalesce(path, _error)"))
        .containsExactly("/first", "longer than maxLineLength, 1048576 bytes", "/last");
  }

  @Test
  void aHoleThatCopytruncateLeftIsNoLongLine() throws IOException {
    Path file = folder.resolve("hole.log");
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      out.seek(20 << 20);
      out.writeBytes(line("/a") + "\n");
    }
    assertThat(strings(load(file), "host")).containsExactly("192.0.2.1");
  }
}
