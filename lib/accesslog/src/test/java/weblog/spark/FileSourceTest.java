package weblog.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weblog.spark.FilesTest.packed;
import static weblog.testing.Logs.line;
import static weblog.testing.Logs.write;
import static weblog.testing.Spark.load;
import static weblog.testing.Spark.reader;
import static weblog.testing.Spark.session;
import static weblog.testing.Spark.strings;

import java.io.IOException;
import java.net.SocketException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.BufferedFSInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What Spark's own file sources do, and this one too. */
@Tag("spark")
class FileSourceTest {
  @TempDir Path folder;

  /** Local files under another scheme, whose connection breaks after 100,000 bytes. */
  public static final class RemoteFileSystem extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("remote:///");
    }

    @Override
    public FSDataInputStream open(org.apache.hadoop.fs.Path path, int size) throws IOException {
      FSInputStream file = new SeekableFile(super.open(path, size));
      return new FSDataInputStream(new BufferedFSInputStream(file, size));
    }
  }

  private static final class SeekableFile extends FSInputStream {
    private final FSDataInputStream in;
    private int left = 100_000;

    SeekableFile(FSDataInputStream in) {
      this.in = in;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (left < 0) {
        throw new SocketException("Connection reset");
      }
      int read = in.read(into, offset, length);
      left -= read;
      return read;
    }

    @Override
    public void seek(long position) throws IOException {
      in.seek(position);
    }

    @Override
    public long getPos() throws IOException {
      return in.getPos();
    }

    @Override
    public boolean seekToNewSource(long position) {
      return false;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }

  private static DataFrameReader remote() {
    return reader().option("fs.remote.impl", RemoteFileSystem.class.getName());
  }

  private static void withSetting(String name, Runnable test) {
    session().conf().set(name, true);
    try {
      test.run();
    } finally {
      session().conf().unset(name);
    }
  }

  @Test
  void aCorruptFileIsSkippedOnRequestAndNamed() throws IOException {
    write(folder.resolve("a.log"), line("/a"));
    Path cut = Files.write(folder.resolve("b.gz"), Arrays.copyOf(packed("gz", line("/b")), 30));
    String path = folder.toString();
    assertThat(strings(reader().option("ignoreCorruptFiles", true).load(path), "path"))
        .containsExactly("/a");
    assertThat(Path.of("target/spark.log")).content().contains("skips what is left of " + cut);
    withSetting(
        "spark.sql.files.ignoreCorruptFiles",
        () -> {
          assertThat(load(folder).count()).isEqualTo(1);
          assertThatThrownBy(reader().option("ignoreCorruptFiles", false).load(path)::count)
              .hasMessageContaining("b.gz: its gzip data");
        });
  }

  @Test
  void aMissingFileIsSkippedOnRequest() throws IOException {
    write(folder.resolve("a.log"), line("/a"));
    Path gone = write(folder.resolve("b.log"), line("/b"));
    Dataset<Row> strict = load(folder);
    Dataset<Row> lenient = reader().option("ignoreMissingFiles", true).load(folder.toString());
    Files.delete(gone);
    assertThatThrownBy(strict::count).hasMessageContaining("Cannot read " + gone);
    assertThat(lenient.count()).isEqualTo(1);
    withSetting(
        "spark.sql.files.ignoreMissingFiles", () -> assertThat(strict.count()).isEqualTo(1));
  }

  @Test
  void aNetworkErrorIsNoCorruptFile() throws IOException {
    String text =
        new Random(1).longs(20_000).mapToObj(n -> line("/" + n)).collect(Collectors.joining("\n"));
    Path file = Files.write(folder.resolve("a.gz"), packed("gz", text));
    assertThatThrownBy(remote().option("ignoreCorruptFiles", true).load("remote:" + file)::count)
        .hasMessageContaining("a.gz: Connection reset")
        .hasMessageNotContaining("corrupt");
  }

  @Test
  void remoteFilesMayGrowAndAreNamedIfReplaced() throws IOException {
    for (int day = 10; day < 30; day++) {
      Path file = write(folder.resolve(day + ".log"), line("/a"));
      Files.setLastModifiedTime(file, FileTime.fromMillis(day * 86_400_000L));
    }
    Dataset<Row> loaded = remote().load("remote:" + folder);
    Files.writeString(folder.resolve("29.log"), line("/b"), StandardOpenOption.APPEND);
    assertThat(loaded.count()).isEqualTo(20);
    write(folder.resolve("10.log"), line("/c"));
    assertThatThrownBy(loaded::count).hasMessageContaining("10.log: it has");
  }

  @Test
  void filesAreChosenByTheirTime() throws IOException {
    for (String hour : new String[] {"09", "10", "11"}) {
      Path file = write(folder.resolve(hour), line("/" + hour));
      Files.setLastModifiedTime(
          file, FileTime.from(Instant.parse("2024-03-05T" + hour + ":00:00Z")));
    }
    Dataset<Row> between =
        reader()
            .option("modifiedAfter", "2024-03-05T09:00:00")
            .option("modifiedBefore", "2024-03-05T11:00:00")
            .load(folder.toString());
    assertThat(
            strings(
                between,
                "concat_ws(' ', path, _metadata.file_size, _metadata.file_modification_time)"))
        .containsExactly("/10 " + (line("/10").length() + 1) + " 2024-03-05 10:00:00");
    Map<String, String> berlin =
        Map.of("modifiedAfter", "2024-03-05T10:30:00", "timeZone", "Europe/Berlin");
    assertThat(strings(reader().options(berlin).load(folder.toString()), "path"))
        .containsExactly("/10", "/11");
  }

  @Test
  void workingCopiesAreNoLogs() throws IOException {
    write(folder.resolve("site/_access.log"), line("/a"));
    write(folder.resolve("site/b.log._COPYING_"), line("/b"));
    write(folder.resolve("_temporary/c.log"), line("/c"));
    write(folder.resolve(".snapshot/d.log"), line("/d"));
    for (String pattern : new String[] {"", "*", "*/*"}) {
      assertThat(strings(load(folder.resolve(pattern)), "path")).containsExactly("/a");
    }
    assertThat(strings(load(folder.resolve(".snapshot")), "path")).containsExactly("/d");
    assertThat(strings(load(folder.resolve(".snapshot/*.log")), "path")).containsExactly("/d");
    assertThat(strings(LogFiles.list(session(), Map.of(), folder.toString()), "passed_over"))
        .filteredOn(reason -> reason != null)
        .hasSize(3);
  }

  @Test
  void statisticsAllowForCompression() throws IOException {
    Path plain = write(folder.resolve("a.log"), line("/a"));
    Path archive = Files.write(folder.resolve("b.log"), packed("gz", line("/b")));
    assertThat(estimatedBytes(plain)).isEqualTo(Files.size(plain));
    assertThat(estimatedBytes(archive)).isGreaterThan(10 * Files.size(archive));
  }

  private static long estimatedBytes(Path file) {
    return load(file).queryExecution().optimizedPlan().stats().sizeInBytes().longValue();
  }

  @Test
  void aTableTakesPropertiesAndOptionsOfAQueryAndOutlivesItsFolder() throws IOException {
    Path logs = folder.resolve("logs");
    Path a = write(logs.resolve("a.log"), line("/a"), "oops");
    Path b = write(logs.resolve("b.log"), line("/b"));
    String create = "CREATE TABLE site USING accesslog OPTIONS (path '" + logs + "'";
    session().sql(create + ", logFromat 'common')");
    assertThatThrownBy(() -> session().table("site").count()).hasMessageContaining("logFromat");
    session().sql("DROP TABLE site");
    session().sql(create + ") TBLPROPERTIES ('team' = 'web')");
    session().sql("ALTER TABLE site SET TBLPROPERTIES ('kept' = 'a year')");
    assertThat(session().table("site").count()).isEqualTo(3);
    assertThat(session().read().option("mode", "DROPMALFORMED").table("site").count()).isEqualTo(2);
    assertThat(strings(session().sql("SELECT * FROM site WITH (pathGlobFilter = 'b*')"), "path"))
        .containsExactly("/b");
    assertThatThrownBy(() -> session().read().option("mood", "x").table("site").count())
        .hasMessageContaining("mood");

    for (Path path : new Path[] {a, b, logs}) {
      Files.delete(path);
    }
    assertThatThrownBy(() -> session().table("site").count()).hasMessageContaining(logs.toString());
    session().sql("DROP TABLE site");
    assertThat(session().catalog().tableExists("site")).isFalse();
  }

  @Test
  void aFilterOnErrorsIsDoneByTheScan() throws IOException {
    Path file = write(folder.resolve("a.log"), line("/a"), "oops", line("/b"));
    Dataset<Row> requests = load(file).filter("_error IS NULL").select("path");
    assertThat(requests.queryExecution().executedPlan().toString())
        .contains("PushedFilters: [IsNull(_error)]")
        .doesNotContain("Filter isnull");
    assertThat(strings(requests, "path")).containsExactly("/a", "/b");
    assertThat(strings(load(file).filter("_error IS NOT NULL"), "_corrupt_record"))
        .containsExactly("oops");
    assertThat(load(file).filter("_error IS NULL OR path IS NULL").count()).isEqualTo(3);
    Dataset<Row> strict = reader().option("mode", "FAILFAST").load(file.toString());
    assertThatThrownBy(strict.filter("_error IS NULL")::count).hasMessageContaining("oops");
  }
}
