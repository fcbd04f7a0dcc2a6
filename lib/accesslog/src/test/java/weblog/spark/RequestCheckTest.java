package weblog.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
    Path prose = Logs.write(folder.resolve("prose.txt"), "Dear diary /?pw=sesame");
    assertThatThrownBy(() -> probe(prose))
        .hasMessageContainingAll("prose.txt", "no request", "Dear diary /?(hidden)");

    Logs.write(folder.resolve("z.log"), "junk first", Logs.line("/a"));
    assertThatCode(() -> probe(folder)).doesNotThrowAnyException();
  }

  /** The local disk under another scheme. It notes which files are opened. */
  public static final class CountingStore extends RawLocalFileSystem {
    static final Set<String> OPENED = ConcurrentHashMap.newKeySet();

    @Override
    public URI getUri() {
      return URI.create("counting:///");
    }

    @Override
    public FSDataInputStream open(org.apache.hadoop.fs.Path file, int buffer) throws IOException {
      OPENED.add(file.getName());
      return super.open(file, buffer);
    }
  }

  @Test
  void aRemoteStoreIsOpenedOnlyUpToTheFirstRequest() throws IOException {
    Logs.write(folder.resolve("a.log"), "junk");
    for (int i = 10; i < 50; i++) {
      Logs.write(folder.resolve("b" + i + ".log"), Logs.line("/a"));
    }
    Configuration conf = new Configuration();
    conf.set("fs.counting.impl", CountingStore.class.getName());
    LogSnapshot store = LogSnapshot.list(conf, Map.of(), "counting://" + folder);
    CountingStore.OPENED.clear();
    store.requireRequest("the store");
    assertThat(CountingStore.OPENED).containsExactlyInAnyOrder("a.log", "b10.log");
  }

  /** None of these connectors is on the class path, so nothing is contacted. */
  @ParameterizedTest
  @CsvSource({
    "s3a://logs/a, s3a:// needs org.apache.hadoop:hadoop-aws:3.",
    "s3://logs/a, Hadoop calls S3 s3a://",
    "abfs://logs@store.invalid/a, abfs:// needs org.apache.hadoop:hadoop-azure:3.",
    "gs://logs/a, no connector for gs://",
    "nosuch://logs/a, no connector for nosuch://"
  })
  void aStoreWithoutItsConnectorNamesTheJars(String uri, String advice) {
    assertThatThrownBy(() -> LogSnapshot.list(new Configuration(), Map.of(), uri))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContainingAll("Cannot read " + uri, advice);
  }
}
