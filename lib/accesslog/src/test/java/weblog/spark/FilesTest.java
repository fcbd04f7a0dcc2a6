package weblog.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weblog.testing.Logs.line;
import static weblog.testing.Logs.write;
import static weblog.testing.Spark.load;
import static weblog.testing.Spark.reader;
import static weblog.testing.Spark.strings;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weblog.testing.Spark;

/** Folders, names, compression and encodings. */
@Tag("spark")
class FilesTest {
  private static final String ERROR = "2024/03/05 10:00:00 [error] 7#7: *1 open() failed";

  @TempDir Path folder;

  static byte[] packed(String codec, String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressorStreamFactory().createCompressorOutputStream(codec, bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  @Test
  void aRotatedFolder() throws IOException {
    write(folder.resolve("access.log"), "rotated", line("/plain"));
    write(folder.resolve("named.gz"), line("/not-packed"));
    write(folder.resolve("site/errors.example.access.log"), ERROR, line("/below"));
    write(folder.resolve("error.log"), ERROR);
    write(folder.resolve(".DS_Store"), "\0\1");
    Files.write(folder.resolve("error.log.2.gz"), packed("gz", ERROR));
    Files.createFile(folder.resolve("empty.log"));
    Files.createSymbolicLink(folder.resolve("current"), Path.of("access.log"));
    for (String codec : List.of("gz", "bzip2", "zstd", "xz")) {
      Path file =
          Files.write(folder.resolve("misnamed-" + codec), packed(codec, line("/" + codec) + "\n"));
      Files.write(file, packed(codec, line("/second-" + codec)), StandardOpenOption.APPEND);
    }

    assertThat(strings(load(folder), "coalesce(path, _corrupt_record)"))
        .containsExactlyInAnyOrder(
            "rotated",
            "/plain",
            "/not-packed",
            ERROR,
            "/below",
            "/gz",
            "/second-gz",
            "/bzip2",
            "/second-bzip2",
            "/zstd",
            "/second-zstd",
            "/xz",
            "/second-xz");
    Dataset<Row> skipped =
        LogFiles.list(Spark.session(), Map.of(), folder.toString())
            .filter("passed_over IS NOT NULL");
    assertThat(
            strings(
                skipped,
                "concat(substring_index(file_path, '/', -1), ': ', left(passed_over, 13))"))
        .containsExactly(
            ".DS_Store: a hidden file",
            "current: a link to " + folder.toRealPath().toString().substring(0, 3),
            "error.log: an error log",
            "error.log.2.gz: an error log");
    assertThat(strings(load(folder.resolve("error.log")), "_corrupt_record"))
        .containsExactly(ERROR);
    assertThat(
            reader()
                .option("pathGlobFilter", "*access.log")
                .option("recursiveFileLookup", false)
                .load(folder.toString())
                .count())
        .isEqualTo(2);
  }

  @Test
  void aLogSavedFromATerminalLosesItsColours() throws IOException {
    Path log = write(folder.resolve("coloured.log"), "\033[1;32m" + line("/a") + "\033[0m");
    assertThat(strings(load(log), "concat(path, ' ', content_size)")).containsExactly("/a 12");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bzip2", "zstd", "xz"})
  void aDamagedArchiveIsAnErrorThatNamesIt(String codec) throws IOException {
    byte[] whole =
        packed(
            codec,
            IntStream.range(0, 3000)
                .mapToObj(i -> line("/" + i * 7919))
                .collect(Collectors.joining("\n")));
    for (int length : new int[] {9, whole.length / 2, whole.length - 1}) {
      Path file = Files.write(folder.resolve("access.log." + length), Arrays.copyOf(whole, length));
      assertThatThrownBy(() -> load(file).count())
          .hasMessageContaining(file + ": its")
          .hasMessageContaining("truncated or corrupt");
    }
  }

  @Test
  void namesAsAdminsHaveThem() throws IOException {
    List<String> names =
        List.of(
            "_default_.log",
            ".hidden.log",
            "a b.log",
            "log-10:00:00",
            "a[1].log",
            "{x},y.log",
            "100%25#.log",
            "zugriff-ü.log",
            "day=1/a*.log");
    Path base = folder.resolve("my logs [old]");
    for (String name : names) {
      write(base.resolve(name), line("/a"));
    }
    for (String name : names) {
      assertThat(strings(load(base.resolve(name)), "_metadata.file_path"))
          .containsExactly(base.resolve(name).toString());
    }
    assertThat(load(base).count()).isEqualTo(names.size());
    assertThat(load(folder.resolve("my*/{a ,log-}*")).count()).isEqualTo(2);
    assertThat(load(base.resolve("*.log")).count()).isEqualTo(names.size() - 2);
    assertThat(reader().load(base.toString(), base + "/a b.log").count()).isEqualTo(names.size());

    List<String> forText = LogSnapshot.of(load(base)).textFiles();
    assertThat(strings(Spark.session().read().text(forText.toArray(String[]::new)), "value"))
        .hasSize(names.size())
        .containsOnly(line("/a"));
  }

  @Test
  void encodingsAsEditorsSaveThem() throws IOException {
    String text = line("/café") + "\r\n\r\n" + line("/€") + "\r\n";
    for (String name : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
      Files.write(
          folder.resolve(name + "-marked"), ("\ufeff" + text).getBytes(Charset.forName(name)));
    }
    Files.write(folder.resolve("unmarked"), text.getBytes(Charset.forName("UTF-16LE")));
    Files.write(folder.resolve("ansi"), (text + "\032").getBytes(Charset.forName("windows-1252")));
    Files.writeString(folder.resolve("joined"), "\ufeff" + line("/café") + "\r\ufeff" + line("/€"));
    List<String> rows = strings(load(folder), "concat(host, path)");
    assertThat(rows).hasSize(14).containsOnly("192.0.2.1/café", "192.0.2.1/€");

    Path russian =
        Files.write(
            folder.resolve("russian"), line("/да").getBytes(Charset.forName("windows-1251")));
    assertThat(
            strings(reader().option("encoding", "windows-1251").load(russian.toString()), "path"))
        .containsExactly("/да");
  }

  @Test
  void whatCannotBeReadIsNamed() throws IOException {
    assertThatThrownBy(() -> load(folder.resolve("nope*")))
        .hasMessageContaining("nope*: no such file");
    Path zip = write(folder.resolve("logs.zip"), "PK\3\4");
    assertThatThrownBy(() -> load(zip).count()).hasMessageContaining("logs.zip: it is a zip");
    Path file = write(folder.resolve("access.log"), line("/a"), line("/b"));
    Dataset<Row> listed = load(file);
    write(file, line("/c"));
    assertThatThrownBy(listed::count).hasMessageContaining("access.log: it has shrunk");
  }
}
