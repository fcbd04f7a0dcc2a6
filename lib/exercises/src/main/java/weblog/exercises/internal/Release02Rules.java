package weblog.exercises.internal;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import weblog.check.spi.Expected;
import weblog.check.spi.WantedColumns;

/** All that release 0.2 did otherwise. A course of that release or an earlier keeps its marks. */
final class Release02Rules extends MarkingRules {
  @Override
  WantedColumns columns(List<String> names) {
    return WantedColumns.exactly(names);
  }

  /** Only the number of rows was checked. */
  @Override
  Expected hostDayPairs(Map<Integer, Map<String, Long>> days) {
    Expected count = Table.of("rows BIGINT").inOrder(List.of(List.of(HostDayPairs.rowCount(days))));
    return new HostDayPairs(this, days)
        .summarized("The check counts your rows.", df -> df.groupBy().count().toDF("rows"), count);
  }

  @Override
  List<Map<String, Long>> outcomeCounts(Map<String, Long> counts, Collection<String> outcomes) {
    return List.of(counts);
  }

  @Override
  Table numberedRequests() {
    return Table.of("host STRING, time TIMESTAMP, visit BIGINT");
  }

  /** The tasks had a least size and a rule for ties, which matter only without the story. */
  @Override
  List<Optional<Event>> findings(List<Event> events, int leastSize) {
    return List.of(Incidents.largest(events, leastSize));
  }

  /** A status above 599 was never a server error. */
  @Override
  List<Requests> serverErrors(Requests log) {
    return List.of(Incidents.serverErrors(log));
  }
}
