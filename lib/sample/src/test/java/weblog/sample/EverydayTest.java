package weblog.sample;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static weblog.sample.Tallies.byHostAndHour;
import static weblog.sample.Tallies.counts;
import static weblog.sample.Tallies.differentPaths;
import static weblog.sample.Tallies.lines;
import static weblog.sample.Tallies.mean;
import static weblog.sample.Tallies.period;
import static weblog.sample.Tallies.ranked;
import static weblog.sample.Tallies.requests;
import static weblog.sample.Tallies.second;
import static weblog.sample.Tallies.where;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weblog.parse.LogLine;
import weblog.sample.Plot.Period;
import weblog.sample.SampleLog.Format;

/** Story 3 could be a real site's log, and has what the lessons look for. */
class EverydayTest {
  private static final int SAMPLE_LINES = 100_000;
  private static final int GRADING_LINES = 40_000;

  @TempDir Path folder;

  @Test
  void theSampleHasItsEventsAndDecoys() throws IOException {
    check(SAMPLE_LINES, 1);
  }

  @Test
  @Tag("matrix")
  void otherSeedsHaveThemToo() throws IOException {
    for (int seed = 2; seed < 12; seed++) {
      check(seed % 2 == 0 ? SAMPLE_LINES : GRADING_LINES, seed);
    }
  }

  private void check(int size, int seed) throws IOException {
    Plot plot = Plot.ofStory3(SampleLog.randomFor(seed), size);
    List<String> lines = lines(folder, 3, size, seed, Format.COMMON);
    List<LogLine> all = requests(lines);
    List<LogLine> notFound = where(all, request -> request.status() == 404);
    try {
      checkTheLines(lines, all);
      checkTheBrokenPage(plot, all, notFound);
      checkTheScan(plot, notFound);
      checkTheOutage(plot, all);
      checkTheDays(plot, all, notFound);
    } catch (AssertionError e) {
      throw new AssertionError("seed " + seed + ", " + size + " lines", e);
    }
  }

  private static void checkTheLines(List<String> lines, List<LogLine> all) {
    assertThat(counts(all, LogLine::status))
        .containsOnlyKeys(200, 206, 301, 302, 304, 403, 404, 500, 503);
    assertThat(counts(where(all, request -> request.size() > 0), LogLine::status))
        .containsOnlyKeys(200, 206, 301, 302, 403, 404, 500, 503);
    // Part 2 teaches with these.
    for (String oddity : List.of(" 304 -", " - ")) {
      assertThat(lines.stream().filter(line -> line.endsWith(oddity)).count()).isPositive();
    }
    assertThat(lines.stream().filter(line -> line.contains(" copy HTTP")).count()).isPositive();
    assertThat(where(all, request -> request.protocol().isEmpty())).isNotEmpty();
    assertThat(lines.size() - all.size()).isBetween(3, 10);
  }

  private static void checkTheBrokenPage(Plot plot, List<LogLine> all, List<LogLine> notFound) {
    List<String> top = ranked(counts(notFound, LogLine::endpoint)).subList(0, 4);
    String broken = plot.pages.favourite();
    assertThat(period(where(notFound, r -> r.endpoint().equals(broken)))).isEqualTo(plot.broken);
    assertThat(top.subList(0, top.indexOf(broken) + 1).stream().map(path -> history(all, path)))
        .contains("never worked", "flaky")
        .containsOnlyOnce("broke")
        .endsWith("broke");
  }

  private static String history(List<LogLine> all, String path) {
    List<LogLine> ofPath = where(all, request -> request.endpoint().equals(path));
    Period missing = period(where(ofPath, request -> request.status() == 404));
    List<LogLine> served = where(ofPath, request -> request.status() == 200);
    if (served.stream().noneMatch(request -> second(request) < missing.start())) {
      return "never worked";
    }
    return served.stream().anyMatch(r -> missing.contains(second(r))) ? "flaky" : "broke";
  }

  private static void checkTheScan(Plot plot, List<LogLine> notFound) {
    List<LogLine> scan = where(notFound, request -> request.host().equals(plot.scannerHost));
    assertThat(period(scan)).isEqualTo(plot.scan);
    assertThat(differentPaths(scan)).isEqualTo(plot.scannedPaths);

    List<List<LogLine>> hours = byHostAndHour(notFound);
    assertThat(hours.get(0)).startsWith(scan.get(0)).hasSizeLessThan(scan.size() * 9 / 10);
    assertThat(ranked(counts(notFound, LogLine::host)).indexOf(plot.scannerHost))
        .as("the robot and the link checker have more 404s")
        .isEqualTo(2);
  }

  private static void checkTheOutage(Plot plot, List<LogLine> all) {
    List<LogLine> inSection = where(all, r -> r.endpoint().startsWith(plot.outageSection));
    assertThat(period(where(inSection, r -> r.status() == 503))).isEqualTo(plot.outage);
    assertThat(where(inSection, request -> request.status() == 500))
        .isNotEmpty()
        .noneMatch(request -> second(request) / Plot.DAY == plot.outage.start() / Plot.DAY);

    List<Integer> alarms =
        inSection.stream().collect(groupingBy(r -> second(r) / 600)).entrySet().stream()
            .filter(window -> rings(window.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    int firstWholeWindow = plot.outage.start() / 600 + 1;
    assertThat(alarms)
        .containsAll(IntStream.range(firstWholeWindow, firstWholeWindow + 4).boxed().toList());
  }

  /** By the rule of (10c). */
  private static boolean rings(List<LogLine> window) {
    return window.size() >= 5 && 2 * where(window, r -> r.status() >= 500).size() > window.size();
  }

  /** As the charts of parts 4 and 5 show them. */
  private static void checkTheDays(Plot plot, List<LogLine> all, List<LogLine> notFound) {
    Map<Integer, Long> requests = counts(all, Tallies::day);
    Map<Integer, Long> errors = counts(notFound, Tallies::day);
    List<Integer> days = IntStream.range(0, 31).boxed().toList();
    assertThat(requests).containsOnlyKeys(days);
    assertThat(days).allMatch(day -> requests.get(day) > mean(requests, days) / 3);
    assertThat(counts(notFound, request -> request.time().getHour())).hasSize(24);

    int usualDay = ranked(requests).get(10);
    assertThat(requests.get(plot.rushDay)).isGreaterThan(2 * requests.get(usualDay));
    int brokenDay = plot.broken.start() / Plot.DAY + 1;
    assertThat(errors.get(brokenDay)).isGreaterThan(errors.get(ranked(errors).get(15)) * 18 / 10);
  }

  /** So the chart of (9e) can be drawn on it for a student who had release 0.3's sample. */
  @Test
  void theSampleHasTheEventsOfStory2OnTheSameDays() {
    assertThat(namesAndDays(Plot.ofStory3(SampleLog.randomFor(1), SAMPLE_LINES)))
        .isEqualTo(namesAndDays(Plot.ofStory2(SampleLog.randomFor(1), SAMPLE_LINES)));
  }

  private static List<Object> namesAndDays(Plot plot) {
    return List.of(
        plot.pages.favourite(),
        plot.broken,
        plot.scannerHost,
        plot.scan.start() / Plot.DAY,
        plot.outageSection,
        plot.outage.start() / Plot.DAY);
  }

  /** Seed 2 is make check's, and seed 1 has a break of six days, as long as any. */
  @Test
  void anAnswerThatIsTypedInFromTheSampleIsWrongOnAGradingLog() throws IOException {
    List<Integer> ofSample = sizesOfAnswers(3, SAMPLE_LINES, 1);
    for (int seed : List.of(2, 1)) {
      List<Integer> ofGradingLog = sizesOfAnswers(2, GRADING_LINES, seed);
      assertThat(IntStream.range(0, ofSample.size()))
          .as("%s against %s", ofSample, ofGradingLog)
          .allMatch(index -> ofSample.get(index) > ofGradingLog.get(index));
    }
  }

  /** Returns how long the lists of days and hours are, and the counts of 4b, 5a and 9b. */
  private List<Integer> sizesOfAnswers(int story, int size, int seed) throws IOException {
    String broken = new Plot(SampleLog.randomFor(seed), size).pages.favourite();
    List<LogLine> all = requests(lines(folder, story, size, seed, Format.COMMON));
    List<LogLine> notFound = where(all, request -> request.status() == 404);
    List<LogLine> failures = where(notFound, request -> request.endpoint().equals(broken));
    int mended = period(failures).end();
    Set<String> metIt = counts(failures, LogLine::host).keySet();
    List<LogLine> served = where(all, r -> r.status() == 200 && r.endpoint().equals(broken));
    Set<String> cameBack = counts(where(served, r -> second(r) > mended), LogLine::host).keySet();
    return List.of(
        counts(all, request -> request.time().getDayOfMonth()).size(),
        counts(notFound, request -> request.time().getDayOfMonth()).size(),
        counts(notFound, request -> request.time().getHour()).size(),
        counts(all, LogLine::host).size(),
        notFound.size(),
        metIt.size(),
        (int) metIt.stream().filter(host -> !cameBack.contains(host)).count());
  }
}
