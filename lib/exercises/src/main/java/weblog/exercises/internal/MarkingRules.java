package weblog.exercises.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import weblog.check.spi.Expected;
import weblog.check.spi.WantedColumns;
import weblog.settings.spi.Settings;

/** Today's verdicts, wherever they differ from those of {@link Release02Rules}. */
class MarkingRules {
  static MarkingRules ofThisKernel() {
    return "2".equals(Settings.rules()) ? new Release02Rules() : new MarkingRules();
  }

  /** How the columns of a classic table or a recorded result are found. */
  WantedColumns columns(List<String> names) {
    return WantedColumns.among(names);
  }

  /** What 4c's two steps must hold, given the rows of each day and host. */
  Expected hostDayPairs(Map<Integer, Map<String, Long>> days) {
    return new HostDayPairs(this, days).sameRows();
  }

  /** The right answers to 7c. An outcome that has no request may have no row, or a count of 0. */
  List<Map<String, Long>> outcomeCounts(Map<String, Long> counts, Collection<String> outcomes) {
    Map<String, Long> withZeros = new HashMap<>(counts);
    outcomes.forEach(outcome -> withZeros.putIfAbsent(outcome, 0L));
    return List.of(counts, withZeros);
  }

  /** The columns of 8a. */
  Table numberedRequests() {
    return Table.of(
        "host STRING, time TIMESTAMP, path STRING, is_page BOOLEAN, is_asset BOOLEAN, visit BIGINT");
  }

  /** The right findings of part 9: any largest event, and what release 0.2's task asked for. */
  List<Optional<Event>> findings(List<Event> events, int leastSize) {
    long most = Incidents.largest(events, 0).map(Event::size).orElse(0L);
    List<Optional<Event>> right = new ArrayList<>();
    events.stream()
        .filter(event -> event.size() == most)
        .sorted(Event.LARGEST_FIRST)
        .forEach(event -> right.add(Optional.of(event)));
    right.addAll(new Release02Rules().findings(events, leastSize));
    return right;
  }

  /** The server errors by each rule that 9d takes: its own, and that of release 0.3's task. */
  List<Requests> serverErrors(Requests log) {
    return List.of(Incidents.serverErrors(log), log.where(request -> request.status() >= 500));
  }
}
