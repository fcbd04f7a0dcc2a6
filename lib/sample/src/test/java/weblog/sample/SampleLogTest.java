package weblog.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static weblog.sample.Tallies.counts;
import static weblog.sample.Tallies.lines;
import static weblog.sample.Tallies.requests;

import java.io.IOException;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weblog.parse.LogLine;
import weblog.sample.SampleLog.Format;

class SampleLogTest {
  @TempDir Path folder;

  private static List<Long> ranked(List<LogLine> requests, Function<LogLine, String> key) {
    return counts(requests, key).values().stream().sorted(Comparator.reverseOrder()).toList();
  }

  /** Courses keep a seed, and count on getting the same log from it. */
  @ParameterizedTest
  @CsvSource({
    "0, 5000, 024887b8bfa00f0397f62c2b113df413ca6eed0f72495bfe22b20c184a867de0",
    "1, 5000, 96fd46fdd8c5ace36cc0bb93f9a4640318366c3593a5e5117ceb5d5bc2b4611d",
    "2, 40000, cc0de6477e2311a75fbcf33af522fa584020703402adc1afa42233ab63e25305",
    "3, 40000, 6199eeeebd838e3a936fce47562a7d6bddff2bd8a234d78d67869cb502a4a33f"
  })
  void aSeedGivesTheSameBytesEverywhere(int story, int size, String digest) throws IOException {
    List<String> lines = lines(folder, story, size, 1, Format.COMBINED);
    assertThat(DigestUtils.sha256Hex(String.join("\n", lines))).isEqualTo(digest);
  }

  @Test
  void anySizeGivesJustThatManyLinesInOrderInBothFormats() throws IOException {
    checkSizes(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 3, 4})
  @Tag("matrix")
  void anySizeDoesOnMoreSeeds(int seed) throws IOException {
    checkSizes(seed);
  }

  private void checkSizes(int seed) throws IOException {
    for (int size : List.of(1, 3000)) {
      checkSize(0, size, seed);
    }
    for (int size : List.of(1, 2, 7, 50, 999, 1000, 1001, 3333, 20_000)) {
      assertThat(checkSize(1, size, seed)).allMatch(request -> request.time().getMonthValue() == 8);
    }
    for (int size : List.of(1, 9999, 10_000, 10_001)) {
      checkSize(2, size, seed);
    }
    for (int size : List.of(1, 999, 1000)) {
      checkSize(3, size, seed);
    }
  }

  private List<LogLine> checkSize(int story, int size, int seed) throws IOException {
    List<String> lines = lines(folder, story, size, seed, Format.COMMON);
    assertThat(lines).hasSize(size);
    assertThat(requests(lines))
        .hasSizeGreaterThan(Math.max(0, size - 9))
        .isSortedAccordingTo(Comparator.comparing(LogLine::time))
        .isEqualTo(requests(lines(folder, story, size, seed, Format.COMBINED)));
    return requests(lines);
  }

  @Test
  void everyLessonShows() throws IOException {
    List<String> lines = lines(folder, 0, 100_000, 1, Format.COMMON);
    List<LogLine> all = requests(lines);
    List<LogLine> notFound = all.stream().filter(request -> request.status() == 404).toList();

    assertThat(lines)
        .hasSize(100_000)
        .anyMatch(line -> line.endsWith(" -"))
        .anyMatch(line -> line.endsWith(" - "));
    assertThat(lines.size() - all.size()).isBetween(3, 10);
    assertThat(all).anyMatch(request -> request.protocol().isEmpty());
    assertThat(all).isSortedAccordingTo(Comparator.comparing(LogLine::time));
    assertThat(counts(all, request -> request.time().getDayOfMonth())).hasSize(30);

    Map<Integer, Long> hours = counts(all, request -> request.time().getHour());
    Map<DayOfWeek, Long> weekdays = counts(all, request -> request.time().getDayOfWeek());
    assertThat(hours.get(14)).isGreaterThan(2 * hours.get(4));
    assertThat(weekdays.get(DayOfWeek.FRIDAY)).isGreaterThan(weekdays.get(DayOfWeek.SUNDAY));

    for (List<Long> ranking : List.of(ranked(all, LogLine::host), ranked(all, LogLine::endpoint))) {
      assertThat(ranking).hasSizeGreaterThan(1000);
      assertThat(ranking.get(0)).isGreaterThan(50 * ranking.get(ranking.size() / 2));
    }
    assertThat(ranked(notFound, LogLine::endpoint).stream().limit(20).distinct())
        .hasSizeLessThan(20);
    assertThat(ranked(notFound, LogLine::host).stream().limit(25).distinct()).hasSizeLessThan(25);
  }
}
