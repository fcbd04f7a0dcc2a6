package weblog.exercises.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weblog.check.spi.Expected;
import weblog.table.spi.CommonFormat;

/** Part 6, which asks two of part 4's questions of RDDs. */
final class Part6Key {
  private final Table endpoints;

  Part6Key(MarkingRules rules) {
    endpoints = Table.classic("endpoint STRING, count BIGINT", rules);
  }

  Map<String, Task<?>> tasks() {
    return Map.of("6f", Part4Key.topNot200(this::topEndpoints), "6g", Part4Key.differentHosts());
  }

  /** The part reads lines in the common format, where a path from JSON may be spelled otherwise. */
  private Expected topEndpoints(Map<String, Long> counts) {
    Map<String, Long> respelled = new HashMap<>();
    counts.forEach((path, count) -> respelled.merge(CommonFormat.endpoint(path), count, Long::sum));
    return Either.of(List.of(counts, respelled), spelling -> endpoints.ranking(spelling, 10));
  }
}
