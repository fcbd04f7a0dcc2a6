package weblog.spark;

import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weblog.spark.FilesTest.packed;
import static weblog.testing.Logs.line;
import static weblog.testing.Logs.write;
import static weblog.testing.Spark.load;
import static weblog.testing.Spark.strings;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What happens to files after {@code load}: the loaded rows, or an error that names the file. */
@Tag("spark")
class RotationTest {
  @TempDir Path folder;

  private static List<String> paths(LogSnapshot snapshot) {
    List<String> paths = new ArrayList<>();
    try (LogCursor cursor = snapshot.open()) {
      while (cursor.next()) {
        paths.add(cursor.path());
      }
    }
    return paths;
  }

  private static String[] lines(String path, int count) {
    return IntStream.range(0, count).mapToObj(i -> line(path)).toArray(String[]::new);
  }

  @Test
  void anotherFileOfTheSameLengthAndTimeIsNamed() throws IOException {
    Path current = write(folder.resolve("access.log"), line("/new"));
    Path older = write(folder.resolve("access.log.1"), line("/old"));
    Files.setLastModifiedTime(older, Files.getLastModifiedTime(current));
    Dataset<Row> loaded = load(older);
    Files.move(older, folder.resolve("access.log.2"));
    Files.move(current, older);
    assertThatThrownBy(loaded::count).hasMessageContainingAll(older + ": it has", "rotation");
    assertThatThrownBy(() -> paths(LogSnapshot.of(loaded))).hasMessageContaining(older + ": it");
  }

  @Test
  void aFileThatWasEmptiedAndHasOutgrownItsOldLengthIsNamed() throws IOException {
    String header = ("#" + "same header ".repeat(200) + "\n");
    Path file = write(folder.resolve("access.log"), header + line("/old"));
    Dataset<Row> loaded = load(file);
    write(file, header + line("/new"), line("/newer"));
    assertThatThrownBy(loaded::count).hasMessageContaining(file + ": it has");
  }

  @Test
  void aFileThatIsRewrittenWhileItIsReadIsNamed() throws IOException {
    Path file = write(folder.resolve("access.log"), lines("/old", 5000));
    try (LogCursor cursor = LogSnapshot.of(load(file)).open()) {
      assertThat(cursor.next()).isTrue();
      write(file, lines("/new", 6000));
      assertThatThrownBy(
              () -> {
                while (cursor.next()) {}
              })
          .hasMessageContaining(file + ": it has");
    }
  }

  @Test
  void anotherArchiveUnderTheSameNameIsNamed() throws IOException {
    Path file = Files.write(folder.resolve("access.log.2.gz"), packed("gz", line("/old")));
    Dataset<Row> loaded = load(folder);
    Files.write(file, packed("gz", line("/new") + "\n" + line("/newer")));
    assertThatThrownBy(loaded::count).hasMessageContaining(file + ": it has");
  }

  @Test
  void filesThatOnlyGrewGiveTheLoadedRows() throws IOException {
    String halfWritten = line("/half");
    Path plain =
        Files.writeString(
            folder.resolve("a.log"), line("/a") + "\n" + halfWritten.substring(0, 20));
    Path archive = Files.write(folder.resolve("b.log.gz"), packed("gz", line("/b") + "\n"));
    Dataset<Row> loaded = load(folder);
    Files.writeString(plain, halfWritten.substring(20) + "\n" + line("/later") + "\n", APPEND);
    Files.write(archive, packed("gz", line("/later")), APPEND);
    Files.setLastModifiedTime(plain, FileTime.fromMillis(0));
    write(folder.resolve("c.log"), line("/later"));

    assertThat(strings(loaded, "path")).containsExactly("/a", null, "/b");
    assertThat(paths(LogSnapshot.of(loaded))).containsExactly("/a", null, "/b");
    assertThat(paths(LogSnapshot.of(load(folder)))).hasSize(6).doesNotContainNull();
  }

  @Test
  void theTextReadersCopyIsForItsOwnerOnly() throws IOException {
    Path file = Files.write(folder.resolve("access.log.xz"), packed("xz", line("/private")));
    Path copy = Path.of(URI.create(LogSnapshot.of(load(file)).textFiles().get(0)));
    assertThat(copy).hasContent(line("/private"));
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(copy)))
        .isEqualTo("rw-------");
  }
}
