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
    Task<?> top = Part4Key.topNot200(this::topEndpoints);
    Map<String, Task<?>> tasks =
        Aspects.addedTo(Map.of("6f", top, "6g", Part4Key.differentHosts()), "6f");
    tasks.replaceAll((id, task) -> byEitherParser(task));
    return tasks;
  }

  /**
   * On odd lines the notebook's parser differs from the library's, through no fault of a student.
   */
  private static Task<?> byEitherParser(Task<?> task) {
    return Task.expecting(
        log -> {
          Expected byTheNotebooks =
              result -> task.withoutAdvice().on(Part6Parser.requestsIn(log.text())).faultOf(result);
          return new Either(List.of(task.on(log), byTheNotebooks));
        });
  }

  /** The part reads lines in the common format, where a path from JSON may be spelled otherwise. */
  private Expected topEndpoints(Map<String, Long> counts) {
    Map<String, Long> respelled = new HashMap<>();
    counts.forEach((path, count) -> respelled.merge(CommonFormat.endpoint(path), count, Long::sum));
    return Either.of(List.of(counts, respelled), spelling -> endpoints.ranking(spelling, 10));
  }
}
