package weblog.sample;

import static weblog.sample.Plot.DAY;
import static weblog.sample.Plot.HOUR;
import static weblog.sample.Plot.MINUTE;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import weblog.sample.Plot.Period;
import weblog.sample.Request.Client;
import weblog.sample.Stage.Actor;

/** Story 2's scan, for (9c), and two harmless programs that look worse. */
final class Scans {
  /** One path in so many is asked for twice, and as many new ones follow in the next hour. */
  private static final int REPEAT_EVERY = 10;

  private static final int PATHS_OF_THE_TRIAL = 8;

  private final Plot plot;
  private final Stage stage;

  Scans(Plot plot, Stage stage) {
    this.plot = plot;
    this.stage = stage;
  }

  void plant(int lines) {
    plantTheScanner();
    // So that the scanner is not the only host with a 404 in its hour.
    stage.stranger().at(plot.scan.start() - MINUTE).asks(plot.pages.missing(), 404);
    plantTheRobot(Events.gonePagesEachNight(lines));
    plantALinkCheckerThatGetsStuck(plot.scan.start());
  }

  /** It also has 404s in the next hour, and in the same hour of the day and the month before. */
  private void plantTheScanner() {
    Actor scanner = stage.actor(new Client(plot.scannerHost, Events.SCANNER_AGENT));
    int endOfScan = plot.scannedPaths;
    int endOfNextHour = endOfScan + endOfScan / REPEAT_EVERY;
    List<String> paths = plot.pages.probes(endOfNextHour + PATHS_OF_THE_TRIAL);
    List<String> trial = paths.subList(endOfNextHour, paths.size());

    scan(scanner, new ArrayList<>(paths.subList(0, endOfScan)));
    scanner.at(plot.scan.end());
    paths.subList(endOfScan, endOfNextHour).forEach(path -> scanner.after(1).asks(path, 404));
    scanner.at(plot.scan.start() - DAY);
    trial.forEach(path -> scanner.after(1).asks(path, 404));
    if (plot.startsInJuly) {
      // Two dates now share a day of the month. Parts 4 and 5 merge them, and 8d and 9c do not.
      scanner.at(plot.scan.start() - Plot.MONTH).gets(Pages.HOME).gets(Pages.TONIGHT);
      trial.forEach(path -> scanner.after(1).asks(path, 404));
    }
  }

  /**
   * Not all of its requests get 404. Its first path comes back in capitals, with a query, and last
   * of all as it is.
   */
  private void scan(Actor scanner, List<String> paths) {
    scanner
        .at(plot.scan.start() - 20)
        .gets(Pages.HOME)
        .after(10)
        .asks("/staff/", 403)
        .asks("/old/", 410);
    paths.set(1, paths.get(0).toUpperCase(Locale.ROOT));
    paths.set(2, paths.get(0) + "?debug=1");
    for (int i = 0; i < paths.size(); i++) {
      scanner.at(plot.scan.step(i, paths.size() + 1)).asks(paths.get(i), 404);
      if (i % REPEAT_EVERY == REPEAT_EVERY - 1) {
        scanner.asks(paths.get(i / 2), 404);
      }
    }
    scanner.gets(Pages.TONIGHT).at(plot.scan.end()).asks(paths.get(0), 404);
  }

  /** It moves on to other pages each night, so in the month it has the most different 404s. */
  private void plantTheRobot(int eachNight) {
    for (int day = plot.firstDay; day < Decoys.LAST_DAY; day++) {
      stage.requests.addAll(Events.crawl(plot, day, plot.pages.gone(day * eachNight, eachNight)));
    }
  }

  /** It has more 404s in an hour than the scan, but for fewer different paths. */
  void plantALinkCheckerThatGetsStuck(int someHoursBefore) {
    Actor checker = stage.actor(new Client(Clients.host(plot.stranger()), "ExampleLinkCheck/1.4"));
    List<String> paths = plot.pages.gone(0, plot.between(50, 58));
    int start = (someHoursBefore / HOUR - plot.between(3, 5)) * HOUR + plot.between(0, 9 * MINUTE);
    checker.at(start);
    paths.forEach(path -> checker.after(5).asks(path, 404));

    Period stuck = new Period(start + 5 * MINUTE, start + 45 * MINUTE);
    String last = paths.get(paths.size() - 1);
    int pairs = (plot.scannedPaths * plot.between(125, 140) / 100 - paths.size()) / 2;
    for (int i = 0; i < pairs; i++) {
      // Two equal lines are two requests.
      checker.at(stuck.step(i, pairs)).asks(last, 404).asks(last, 404);
    }
  }
}
