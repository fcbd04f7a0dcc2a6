package weblog.spark;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weblog.testing.Logs;

class RequestCheckTest {
  @TempDir Path folder;

  private static void probe(Path log) {
    LogSnapshot.list(new Configuration(), Map.of(), log.toString()).requireRequest(log.toString());
  }

  @Test
  void aLogWithoutARequestIsRefusedWithTheCause() throws IOException {
    assertThatThrownBy(() -> probe(folder)).hasMessageContainingAll(folder.toString(), "no file");
    Logs.write(folder.resolve("error.log"), "oops");
    assertThatThrownBy(() -> probe(folder)).hasMessageContaining("error.log is an error log");
    Path empty = Files.createFile(folder.resolve("empty.log"));
    assertThatThrownBy(() -> probe(empty)).hasMessageContaining("empty.log: it is empty");
    Path prose = Logs.write(folder.resolve("prose.txt"), "Dear diary");
    assertThatThrownBy(() -> probe(prose))
        .hasMessageContainingAll("prose.txt", "no request", "Dear diary");

    Logs.write(folder.resolve("z.log"), "junk first", Logs.line("/a"));
    assertThatCode(() -> probe(folder)).doesNotThrowAnyException();
  }
}
