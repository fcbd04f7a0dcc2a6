package weblog.sample;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static weblog.sample.Tallies.byHostAndHour;
import static weblog.sample.Tallies.counts;
import static weblog.sample.Tallies.day;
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
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weblog.parse.LogLine;
import weblog.sample.Plot.Period;
import weblog.sample.SampleLog.Format;

/**
 * Story 2's decoys outgrow its events, and the events still show. This needs no Spark, so it tries
 * far more seeds than the answer key's tests do.
 */
class DecoysTest {
  @TempDir Path folder;

  @Test
  void everyDecoyHolds() throws IOException {
    checkSeeds(40_000, 0, 1);
  }

  @Test
  @Tag("matrix")
  void everyDecoyHoldsOnManySeeds() throws IOException {
    checkSeeds(40_000, 1, 25);
    checkSeeds(100_000, 1, 5);
  }

  private void checkSeeds(int size, int first, int end) throws IOException {
    for (int seed = first; seed < end; seed++) {
      Plot plot = Plot.ofStory2(SampleLog.randomFor(seed), size);
      List<LogLine> all = requests(lines(folder, 2, size, seed, Format.COMMON));
      List<LogLine> notFound = where(all, request -> request.status() == 404);
      try {
        checkTheBrokenPage(plot, all, notFound);
        checkTheScan(plot, notFound);
        checkTheOutage(plot, where(all, request -> request.status() >= 500));
        checkTheEdges(plot, all);
        checkThatTheEventsShow(plot, all, notFound);
      } catch (AssertionError e) {
        throw new AssertionError("seed " + seed + ", " + size + " lines", e);
      }
    }
  }

  private static void checkTheBrokenPage(Plot plot, List<LogLine> all, List<LogLine> notFound) {
    String broken = plot.pages.favourite();
    List<String> top = ranked(counts(notFound, LogLine::endpoint));
    assertThat(top.indexOf(broken)).isBetween(4, 5);
    assertThat(top.subList(0, 5)).contains("");
    assertThat(period(where(notFound, r -> r.endpoint().equals(broken)))).isEqualTo(plot.broken);

    for (String path : top.subList(0, 6)) {
      Period missing = period(where(notFound, request -> request.endpoint().equals(path)));
      List<LogLine> served = where(all, r -> r.status() == 200 && r.endpoint().equals(path));
      boolean before = served.stream().anyMatch(r -> second(r) < missing.start());
      boolean between =
          served.stream().anyMatch(r -> second(r) > missing.start() && second(r) < missing.end());
      assertThat(before && !between).as(path).isEqualTo(path.isEmpty() || path.equals(broken));
    }
  }

  private static void checkTheScan(Plot plot, List<LogLine> notFound) {
    List<List<LogLine>> byHostAndHour = byHostAndHour(notFound);
    List<LogLine> scan = byHostAndHour.get(0);
    assertThat(scan.get(0).host()).isEqualTo(plot.scannerHost);
    assertThat(period(scan)).isEqualTo(plot.scan);
    assertThat(differentPaths(scan)).isEqualTo(plot.scannedPaths).isLessThan(scan.size());

    List<LogLine> linkCheck = byHostAndHour.get(1);
    assertThat(linkCheck).hasSizeGreaterThan(scan.size());
    assertThat(differentPaths(linkCheck)).isBetween(50, plot.scannedPaths / 2);
    assertThat(differentPaths(where(notFound, r -> r.host().equals(plot.robotHost))))
        .isGreaterThan(differentPaths(where(notFound, r -> r.host().equals(plot.scannerHost))));
  }

  private static void checkTheOutage(Plot plot, List<LogLine> errors) {
    List<LogLine> inSection = where(errors, r -> r.endpoint().startsWith(plot.outageSection));
    List<LogLine> outage = where(inSection, request -> plot.outage.contains(second(request)));
    assertThat(period(outage)).isEqualTo(plot.outage);
    assertThat(outage).hasSizeGreaterThan(60);
    assertThat(counts(outage, Tallies::day)).hasSize(2);
    assertThat(where(errors, request -> request.endpoint().startsWith("/cgi-bin/")))
        .hasSizeGreaterThan(inSection.size());
    int worstHour = ranked(counts(errors, request -> second(request) / Plot.HOUR)).get(0);
    assertThat(worstHour).isBetween(plot.outage.start() / Plot.HOUR, plot.outage.end() / Plot.HOUR);
  }

  /** These cases rely on what the visitors happen to do. */
  private static void checkTheEdges(Plot plot, List<LogLine> all) {
    List<LogLine> errors = where(all, request -> request.status() >= 400);
    assertThat(counts(all, request -> request.time().getDayOfMonth())).hasSize(31 - plot.firstDay);
    assertThat(counts(errors, request -> request.time().getDayOfMonth()))
        .hasSize(30 - plot.firstDay);
    assertThat(counts(errors, request -> request.time().getMonth()))
        .hasSize(plot.startsInJuly ? 2 : 1);
    assertThat(counts(all, request -> request.time().getHour())).hasSize(24);
    assertThat(counts(errors, request -> request.time().getHour())).hasSize(23);

    assertThat(counts(all, request -> request.host() + " " + request.user()))
        .hasSizeGreaterThan(counts(all, LogLine::host).size());

    int busiest = ranked(counts(all, request -> second(request) / Plot.HOUR)).get(0) * Plot.HOUR;
    assertThat(counts(all, Tallies::second).keySet())
        .contains(busiest, busiest + Plot.HOUR - 1, busiest + Plot.HOUR);

    List<LogLine> pages = where(all, r -> r.status() == 200 && r.endpoint().matches("/|.*\\.html"));
    assertThat(pages.stream().collect(groupingBy(Tallies::day)).values().stream())
        .filteredOn(ofDay -> day(ofDay.get(0)) >= 0 && Rhythm.isWeekend(day(ofDay.get(0))))
        .anyMatch(DecoysTest::tiesForThirdPlace);
  }

  private static boolean tiesForThirdPlace(List<LogLine> requests) {
    Map<String, Long> byPage = counts(requests, LogLine::endpoint);
    List<String> top = ranked(byPage);
    return top.size() > 3 && byPage.get(top.get(2)).equals(byPage.get(top.get(3)));
  }

  /** In the charts of (5f), (5i) and (5j), and in the heat map. */
  private static void checkThatTheEventsShow(Plot plot, List<LogLine> all, List<LogLine> notFound) {
    Map<Integer, Long> requests = counts(all, Tallies::day);
    Map<Integer, Long> errors = counts(notFound, Tallies::day);
    int scanDay = plot.scan.start() / Plot.DAY;
    Period brokenDays = new Period(plot.broken.start() / Plot.DAY, plot.broken.end() / Plot.DAY);
    List<Integer> usual =
        IntStream.range(plot.firstDay, Decoys.LAST_DAY)
            .filter(day -> day != scanDay && day != plot.rushDay && !brokenDays.contains(day))
            .boxed()
            .toList();
    double usualShare = mean(errors, usual) / mean(requests, usual);
    List<Integer> broken = List.of(brokenDays.start() + 1);
    List<Integer> rush = List.of(plot.rushDay);

    assertThat(mean(errors, broken) / mean(requests, broken)).isGreaterThan(1.4 * usualShare);
    assertThat(mean(errors, rush)).isGreaterThan(2 * mean(errors, usual));
    assertThat(mean(errors, rush) / mean(requests, rush)).isLessThan(usualShare);
    assertThat(ranked(errors).get(0)).isEqualTo(scanDay);
    assertThat(ranked(counts(notFound, request -> second(request) / Plot.HOUR)).get(1))
        .isEqualTo(plot.scan.start() / Plot.HOUR);
    assertThat(ranked(counts(notFound, request -> request.time().getHour())).subList(0, 3))
        .contains(plot.robotHour);
  }
}
