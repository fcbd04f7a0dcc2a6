package weblog.exercises.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import weblog.sample.PlantedEvents;
import weblog.sample.SampleLog;
import weblog.spark.LogSnapshot;

/** Part 9's rules find just what the story's generator planted. */
class PlantedIncidentsTest {
  @TempDir Path folder;

  static IntStream seeds() {
    return IntStream.rangeClosed(1, 40);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theRulesFindWhatWasPlanted(int seed) throws IOException {
    int lines = seed % 4 == 1 ? 100_000 : 40_000;
    Path file = folder.resolve("story.log");
    SampleLog.writeStory(file, lines, seed, SampleLog.Format.COMMON);
    Requests log = Requests.of(LogSnapshot.list(new Configuration(), Map.of(), file.toString()));
    JsonNode planted = new ObjectMapper().readTree(PlantedEvents.json(lines, seed));

    Event broken = Incidents.largest(Incidents.brokenPages(log), 20).orElseThrow();
    assertThat(broken.name()).isEqualTo(planted.at("/broken/path").asText());
    assertSameTimes(broken, planted.get("broken"));

    Event scan = Incidents.largest(Incidents.scans(log), 50).orElseThrow();
    assertThat(scan.name()).isEqualTo(planted.at("/scanner/host").asText());
    assertThat(scan.size()).isEqualTo(planted.at("/scanner/paths").asLong());
    assertSameTimes(scan, planted.get("scanner"));

    Event outage = Incidents.largest(Incidents.outages(log), 20).orElseThrow();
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
}
