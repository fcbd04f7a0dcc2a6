package weblog.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static weblog.sample.Tallies.counts;
import static weblog.sample.Tallies.day;
import static weblog.sample.Tallies.lines;
import static weblog.sample.Tallies.mean;
import static weblog.sample.Tallies.period;
import static weblog.sample.Tallies.ranked;
import static weblog.sample.Tallies.requests;
import static weblog.sample.Tallies.second;
import static weblog.sample.Tallies.where;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weblog.parse.LogLine;
import weblog.sample.SampleLog.Format;

/** Finds each event in the written lines, as a student would, and compares it with the plot. */
class StoryTest {
  private static final int SEEDS = 20;

  @TempDir Path folder;

  private static boolean isImage(LogLine request) {
    return request.endpoint().contains("/images/");
  }

  @Test
  void everyEventIsPlain() throws IOException {
    findEachEvent(40_000, 1);
  }

  @Test
  @Tag("matrix")
  void everyEventIsPlainOnManySeeds() throws IOException {
    Set<String> brokenPages = new HashSet<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      brokenPages.add(findEachEvent(40_000, seed).pages.favourite());
      brokenPages.add(findEachEvent(100_000, seed).pages.favourite());
    }
    assertThat(brokenPages).hasSizeGreaterThan(SEEDS - 3);
  }

  private Plot findEachEvent(int size, int seed) throws IOException {
    Plot plot = new Plot(SampleLog.randomFor(seed), size);
    List<LogLine> all = requests(lines(folder, 1, size, seed, Format.COMMON));
    List<LogLine> notFound = where(all, request -> request.status() == 404);
    try {
      findTheBrokenPage(plot, all, notFound);
      findTheScannerAndTheRobot(plot, all, notFound);
      findTheOutage(plot, all);
      findTheWeekendsAndTheRush(plot, all, notFound);
    } catch (AssertionError e) {
      throw new AssertionError("seed " + seed + ", " + size + " lines", e);
    }
    return plot;
  }

  private static void findTheBrokenPage(Plot plot, List<LogLine> all, List<LogLine> notFound) {
    Map<String, Long> byPath = counts(notFound, LogLine::endpoint);
    List<String> top = ranked(byPath);
    assertThat(top.get(0)).isEqualTo(plot.pages.favourite());
    assertThat(byPath.get(top.get(0))).isGreaterThan(2 * byPath.get(top.get(1)));
    Set<String> worked = counts(where(all, r -> r.status() == 200), LogLine::endpoint).keySet();
    assertThat(top.stream().filter(path -> !path.isEmpty() && worked.contains(path)))
        .as("pages that both work and are missing")
        .containsExactly(top.get(0));

    List<LogLine> ofPage = where(all, request -> request.endpoint().equals(top.get(0)));
    assertThat(period(where(ofPage, request -> request.status() == 404))).isEqualTo(plot.broken);
    assertThat(ofPage).allMatch(r -> r.status() == (plot.broken.contains(second(r)) ? 404 : 200));
    assertThat(where(ofPage, r -> second(r) < plot.broken.start())).hasSizeGreaterThan(50);
    assertThat(where(ofPage, r -> second(r) > plot.broken.end())).hasSizeGreaterThan(30);
  }

  private static void findTheScannerAndTheRobot(
      Plot plot, List<LogLine> all, List<LogLine> notFound) {
    Map<String, Long> byHost = counts(notFound, LogLine::host);
    List<String> top = ranked(byHost);
    assertThat(top.subList(0, 2)).containsExactlyInAnyOrder(plot.robotHost, plot.scannerHost);
    assertThat(byHost.get(top.get(1))).isGreaterThan(4 * byHost.get(top.get(2)));

    List<LogLine> scan = where(all, request -> request.host().equals(plot.scannerHost));
    assertThat(scan).hasSize(plot.scannedPaths).allMatch(request -> request.status() == 404);
    assertThat(counts(scan, LogLine::endpoint)).hasSameSizeAs(scan).hasSizeBetween(200, 999);
    assertThat(period(scan)).isEqualTo(plot.scan);

    List<LogLine> crawl = where(all, request -> request.host().equals(plot.robotHost));
    assertThat(crawl).noneMatch(StoryTest::isImage);
    assertThat(counts(crawl, r -> r.time().getHour())).containsOnlyKeys(plot.robotHour);
    assertThat(where(all, request -> request.endpoint().equals("/robots.txt")))
        .hasSize(31)
        .allMatch(request -> request.host().equals(plot.robotHost));

    assertThat(ranked(counts(notFound, request -> request.time().getHour())).subList(0, 2))
        .containsExactlyInAnyOrder(plot.robotHour, scan.get(0).time().getHour());
  }

  private static void findTheOutage(Plot plot, List<LogLine> all) {
    List<LogLine> errors = where(all, request -> request.status() >= 500);
    List<LogLine> outage = where(errors, r -> r.endpoint().startsWith(plot.outageSection));
    assertThat(outage).hasSizeGreaterThan(60).hasSizeGreaterThan(3 * errors.size() / 4);
    assertThat(period(outage)).isEqualTo(plot.outage);
    assertThat(where(errors, r -> day(r) == day(outage.get(0)))).isEqualTo(outage);
    assertThat(where(all, request -> plot.outage.contains(second(request))))
        .allMatch(r -> r.endpoint().startsWith(plot.outageSection) == (r.status() >= 500));
  }

  private static void findTheWeekendsAndTheRush(
      Plot plot, List<LogLine> all, List<LogLine> notFound) {
    Map<Integer, Long> requests = counts(all, Tallies::day);
    Map<Integer, Long> errors = counts(notFound, Tallies::day);
    List<Integer> quietDays = new ArrayList<>(IntStream.range(0, 31).boxed().toList());
    quietDays.removeAll(List.of(plot.rushDay, plot.scan.start() / Plot.DAY));
    quietDays.removeIf(
        day -> day >= plot.broken.start() / Plot.DAY && day <= plot.broken.end() / Plot.DAY);
    List<Integer> working = quietDays.stream().filter(Plot::isWorkingDay).toList();
    List<Integer> weekends = quietDays.stream().filter(Rhythm::isWeekend).toList();
    double usualRate = mean(errors, working) / mean(requests, working);

    assertThat(requests).hasSize(31);
    assertThat(mean(requests, weekends) / mean(requests, working)).isBetween(0.55, 0.65);
    List<Integer> rush = List.of(plot.rushDay);
    assertThat(mean(requests, rush) / mean(requests, working)).isBetween(2.3, 3.2);
    assertThat(mean(errors, rush)).isGreaterThan(1.5 * mean(errors, working));
    assertThat(mean(errors, rush) / mean(requests, rush) / usualRate).isBetween(0.5, 1.2);
    List<Integer> broken = List.of(plot.broken.start() / Plot.DAY + 1);
    assertThat(mean(errors, broken) / mean(requests, broken)).isGreaterThan(1.8 * usualRate);
  }

  @Test
  void everySeedHasRoomForItsEvents() {
    for (int seed = 0; seed < 1000; seed++) {
      Plot plot = new Plot(SampleLog.randomFor(seed), 40_000);
      assertThat(plot.broken.end()).isLessThan(Plot.MONTH - Plot.DAY);
      assertThat(List.of(plot.scan.start(), plot.outage.start(), plot.rushDay * Plot.DAY))
          .noneMatch(plot.broken::contains)
          .map(second -> second / Plot.DAY)
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void pagesLinkToTheBrokenOneAndTheOddLinesAreThere() throws IOException {
    String broken = new Plot(SampleLog.randomFor(1), 40_000).pages.favourite();
    assertThat(lines(folder, 1, 40_000, 1, Format.COMBINED))
        .anyMatch(
            line -> line.contains(broken + " HTTP/1.1\" 404 - \"https://observatory.example/"))
        .filteredOn(line -> line.contains("/robots.txt"))
        .allMatch(line -> line.contains("ExampleBot"));
    List<String> lines = lines(folder, 1, 40_000, 1, Format.COMMON);
    assertThat(lines)
        .anyMatch(line -> line.endsWith(" 302 -"))
        .anyMatch(line -> line.endsWith(" - "))
        .anyMatch(line -> line.contains(" copy HTTP"))
        .anyMatch(line -> line.contains("  HTTP"));
    assertThat(requests(lines)).anyMatch(request -> request.protocol().isEmpty());
    assertThat(lines.size() - requests(lines).size()).isBetween(3, 10);
  }
}
