package weblog.exercises.internal;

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
    // 1c and 2f are about small tables that their notebooks spell out.
    List<List<?>> shares = List.of(List.of("/", 12 / 18.0), List.of("/news.html", 5 / 18.0));
    return Map.of(
        "1c",
            Task.expecting(
                log -> Table.classic("page STRING, share DOUBLE", rules).inOrder(shares)),
        "2f", Task.expecting(log -> Expected.value(List.of("GET", "POST", "HEAD", ""))),
        "2e", Task.expecting(log -> WalkthroughKey::agreesWithTheLibrary),
        "3h",
            Task.of(
                log -> new TreeMap<>(log.countBy(request -> request.status() / 100)).entrySet(),
                Table.classic("status_class INT, count BIGINT", rules)::inOrder));
  }

  private static Optional<Fault> agreesWithTheLibrary(Object table) {
    return LogTables.holdsEveryOrdinaryRequest(table, CommonFormat.current().linesOfFiles());
  }
}
