package weblog.exercises.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static weblog.exercises.internal.Incidents.largest;
import static weblog.exercises.internal.TestLogs.line;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import weblog.sample.PlantedEvents;
import weblog.sample.SampleLog;
import weblog.testing.Logs;

/** Part 9's rules find just what the generator planted, and hold at their edges. */
class IncidentsTest {
  @TempDir Path folder;

  @Test
  void theRulesFindWhatWasPlanted() throws IOException {
    assertFindsThePlot(40_000, 2);
  }

  static IntStream seeds() {
    return IntStream.rangeClosed(1, 40);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  @Tag("matrix")
  void theRulesFindWhatWasPlantedOnManySeeds(int seed) throws IOException {
    assertFindsThePlot(seed % 4 == 1 ? 100_000 : 40_000, seed);
  }

  private void assertFindsThePlot(int lines, int seed) throws IOException {
    Path file = folder.resolve("story.log");
    SampleLog.writeStory(file, lines, seed, SampleLog.Format.COMMON);
    Requests log = Requests.of(TestLogs.snapshot(file));
    JsonNode planted = new ObjectMapper().readTree(PlantedEvents.json(lines, seed));

    Event broken = largest(Incidents.brokenPages(log), 20).orElseThrow();
    assertThat(broken.name()).isEqualTo(planted.at("/broken/path").asText());
    assertSameTimes(broken, planted.get("broken"));

    Event scan = largest(Incidents.scans(log), 50).orElseThrow();
    assertThat(scan.name()).isEqualTo(planted.at("/scanner/host").asText());
    assertThat(scan.size()).isEqualTo(planted.at("/scanner/paths").asLong());
    assertSameTimes(scan, planted.get("scanner"));

    Event outage = largest(outages(log), 20).orElseThrow();
    assertThat(outage.name()).isEqualTo(planted.at("/outage/section").asText());
    assertSameTimes(outage, planted.get("outage"));
  }

  private static void assertSameTimes(Event found, JsonNode planted) {
    assertThat(found.first())
        .isEqualTo(
            LocalDateTime.parse(planted.get("start").asText()).toEpochSecond(ZoneOffset.UTC));
    assertThat(found.last())
        .isEqualTo(LocalDateTime.parse(planted.get("end").asText()).toEpochSecond(ZoneOffset.UTC));
  }

  /** Returns requests a second apart from the start of an hour. A # in the path counts them. */
  private static List<String> burst(String host, String hour, String path, int status, int count) {
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String time = String.format(Locale.ROOT, "%s:00:%02d", hour, i);
      lines.add(line(host, time, path.replace("#", String.valueOf(i)), status));
    }
    return lines;
  }

  private Requests requests(String name, List<List<String>> bursts) throws IOException {
    String[] lines = bursts.stream().flatMap(List::stream).toArray(String[]::new);
    Path file = Logs.write(folder.resolve(name), lines);
    return Requests.of(TestLogs.snapshot(file));
  }

  private static long march5(String time) {
    return LocalDateTime.parse("2024-03-05T" + time).toEpochSecond(ZoneOffset.UTC);
  }

  @Test
  void eventsAtTheEdgesOfTheRules() throws IOException {
    Requests edges =
        requests(
            "edges.log",
            List.of(
                burst("a", "05:09", "/broke", 200, 1),
                burst("a", "05:10", "/broke", 404, 20),
                burst("a", "05:10", "/added-later", 404, 30),
                burst("a", "05:11", "/added-later", 200, 1),
                burst("a", "05:08", "/flaky", 200, 1),
                burst("a", "05:09", "/flaky", 404, 20),
                burst("a", "05:10", "/flaky", 200, 1),
                burst("a", "05:11", "/flaky", 404, 20),
                burst("scanner", "05:12", "/probe#", 404, 50),
                burst("slow", "05:12", "/early#", 404, 49),
                burst("slow", "05:13", "/late#", 404, 49),
                burst("a", "05:14", "/find?in=a/#", 503, 19),
                List.of(line("a", "05:14:30:18", "/", 599), line("a", "05:15:00:19", "/", 500)),
                burst("a", "05:14", "/shop/#", 503, 19)));
    assertThat(largest(Incidents.brokenPages(edges), 20))
        .contains(new Event("/broke", march5("10:00:00"), march5("10:00:19"), 20));
    assertThat(largest(Incidents.scans(edges), 50))
        .contains(new Event("scanner", march5("12:00:00"), march5("12:00:49"), 50));
    assertThat(largest(outages(edges), 20))
        .contains(new Event("/", march5("14:00:00"), march5("14:30:18"), 20));

    Requests tooSmall =
        requests(
            "small.log",
            List.of(
                burst("a", "05:09", "/broke", 200, 1),
                burst("a", "05:10", "/broke", 404, 19),
                burst("b", "05:12", "/probe#", 404, 49),
                burst("a", "05:14", "/shop/#", 503, 19)));
    assertThat(largest(Incidents.brokenPages(tooSmall), 20)).isEmpty();
    assertThat(largest(Incidents.scans(tooSmall), 50)).isEmpty();
    assertThat(largest(outages(tooSmall), 20)).isEmpty();
  }

  private static List<Event> outages(Requests log) {
    return Incidents.outages(Incidents.serverErrors(log), Runs.gapOver(Runs.HALF_AN_HOUR));
  }
}
