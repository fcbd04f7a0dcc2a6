package weblog.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static weblog.sample.Tallies.counts;
import static weblog.sample.Tallies.requests;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weblog.parse.LogLine;

class SampleLogTest {
  @TempDir Path folder;

  private List<String> lines(int count, SampleLog.Format format) throws IOException {
    SampleLog.write(folder.resolve("sample.log"), count, 1, format);
    return Files.readAllLines(folder.resolve("sample.log"));
  }

  private static List<Long> ranked(List<LogLine> requests, Function<LogLine, String> key) {
    return counts(requests, key).values().stream().sorted(Comparator.reverseOrder()).toList();
  }

  /** Courses keep a seed, and count on getting the same log from it. */
  @Test
  void aSeedGivesTheSameBytesEverywhere() throws IOException {
    assertThat(DigestUtils.sha256Hex(String.join("\n", lines(5000, SampleLog.Format.COMBINED))))
        .isEqualTo("024887b8bfa00f0397f62c2b113df413ca6eed0f72495bfe22b20c184a867de0");
  }

  @Test
  void bothFormatsHoldTheSameRequests() throws IOException {
    assertThat(requests(lines(3000, SampleLog.Format.COMBINED)))
        .isEqualTo(requests(lines(3000, SampleLog.Format.COMMON)));
    assertThat(requests(lines(1, SampleLog.Format.COMMON))).hasSize(1);
  }

  @Test
  void everyLessonShows() throws IOException {
    List<String> lines = lines(100_000, SampleLog.Format.COMMON);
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
