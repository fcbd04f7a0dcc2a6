package weblog.exercises.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static weblog.exercises.internal.TestLogs.line;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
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

  @Test
  void aPartOfTheLogRemembersItsOwnCounts() throws IOException {
    Requests log =
        Requests.of(
            write(List.of(line("a", "05:10:00:00", "/", 200), line("b", "06:10:00:00", "/", 404))));
    assertEquals(Map.of(5, Map.of("a", 1L), 6, Map.of("b", 1L)), log.countByDayAndHost());
    assertSame(log.countByDayAndHost(), log.countByDayAndHost());
    assertEquals(Map.of(6, Map.of("b", 1L)), log.withStatus(404).countByDayAndHost());
  }

  private LogSnapshot write(List<String> lines) throws IOException {
    Path file = Files.write(folder.resolve("access.log"), lines);
    return TestLogs.snapshot(file);
  }

  private void assertPaths(List<String> expected, List<String> lines) throws IOException {
    LogSnapshot log = write(lines);
    List<String> kept = new ArrayList<>();
    Requests.of(log).forEach(request -> kept.add(request.path()));
    assertEquals(expected, kept);
    List<String> passing = new ArrayList<>();
    Requests.read(log, request -> passing.add(request.path()));
    assertEquals(expected, passing);
  }
}
