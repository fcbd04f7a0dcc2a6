package weblog.exercises.internal;

import static java.util.Map.entry;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;
import weblog.table.spi.CommonFormat;

/** The small exercises of parts 1 to 3, which give no points. */
final class WalkthroughKey {
  private final MarkingRules rules;

  WalkthroughKey(MarkingRules rules) {
    this.rules = rules;
  }

  Map<String, Task<?>> tasks() {
    // Part 1, 2b and 2f are about small tables that their notebooks spell out.
    Table visits = Table.classic("page STRING, count INT", rules);
    List<?> home = List.of("/", 12);
    List<?> news = List.of("/news.html", 5);
    List<List<?>> shares = List.of(List.of("/", 12 / 18.0), List.of("/news.html", 5 / 18.0));
    Task<?> methods = Task.expecting(log -> Expected.value(List.of("GET", "POST", "HEAD", "")));
    return Map.ofEntries(
        entry("1a", Task.expecting(log -> visits.inAnyOrder(1, List.of(home, news)))),
        entry("1b", Task.expecting(log -> visits.inAnyOrder(1, List.of(news)))),
        entry(
            "1c",
            Task.expecting(
                log -> Table.classic("page STRING, share DOUBLE", rules).inOrder(shares))),
        entry("2a", Task.expecting(log -> Expected.value(linesWithGif(log)))),
        entry("2b", methods),
        entry("2e", Task.expecting(log -> WalkthroughKey::agreesWithTheLibrary)),
        // The notebooks of releases 0.2 and 0.3 ask for the methods under this id.
        entry("2f", methods),
        entry(
            "2f.domain",
            Task.expecting(log -> Expected.value(List.of(List.of("example", "org", "localhost"))))),
        entry(
            "3d",
            Task.of(log -> hostsWithMoreThan(10, log), Expected::value)
                .slip("Exactly 10 requests are not enough.", log -> hostsWithMoreThan(9, log))),
        entry(
            "3f",
            Task.of(
                    log ->
                        log.where(request -> request.path().endsWith(".html"))
                            .countBy(Request::path),
                    counts -> Table.classic("path STRING, count BIGINT", rules).ranking(counts, 5))
                .otherwise("Keep the paths that end in .html, and then take the first five.")),
        entry(
            "3h",
            Task.of(
                log -> new TreeMap<>(log.countBy(request -> request.status() / 100)).entrySet(),
                Table.classic("status_class INT, count BIGINT", rules)::inOrder)));
  }

  private static long linesWithGif(Requests log) {
    long[] count = {0};
    log.text().forEach(line -> count[0] += line.contains(".gif") ? 1 : 0);
    return count[0];
  }

  private static long hostsWithMoreThan(int requests, Requests log) {
    return log.countBy(Request::host).values().stream().filter(count -> count > requests).count();
  }

  private static Optional<Fault> agreesWithTheLibrary(Object table) {
    return LogTables.holdsEveryOrdinaryRequest(table, CommonFormat.current().linesOfFiles());
  }
}
