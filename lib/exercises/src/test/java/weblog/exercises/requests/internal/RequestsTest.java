package weblog.exercises.requests.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static weblog.exercises.TestLogs.line;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weblog.spark.LogSnapshot;

class RequestsTest {
  @TempDir Path folder;

  @Test
  void eachRequestHasItsOwnPathHoweverManyThereAre() throws IOException {
    int different = RequestReader.MOST_REMEMBERED + 10;
    List<String> paths =
        IntStream.range(0, 2 * different).mapToObj(i -> "/" + i % different).toList();
    assertPaths(paths, paths.stream().map(path -> line("h", "05:10:00:00", path, 200)).toList());
  }

  @Test
  void aFormatWithoutRequestLinesGivesEachItsPath() throws IOException {
    assertPaths(
        List.of("/a", "/b?c=1"),
        List.of(
            "#Fields: date time c-ip cs-uri-stem cs-uri-query sc-status",
            "2024-03-05 10:00:00 192.0.2.1 /a - 200",
            "2024-03-05 10:00:01 192.0.2.1 /b c=1 200"));
  }

  private void assertPaths(List<String> expected, List<String> lines) throws IOException {
    Path file = Files.write(folder.resolve("access.log"), lines);
    LogSnapshot log = LogSnapshot.list(new Configuration(), Map.of(), file.toString());
    List<String> kept = new ArrayList<>();
    Requests.of(log).forEach(request -> kept.add(request.path()));
    assertEquals(expected, kept);
    List<String> passing = new ArrayList<>();
    Requests.read(log, request -> passing.add(request.path()));
    assertEquals(expected, passing);
  }
}
