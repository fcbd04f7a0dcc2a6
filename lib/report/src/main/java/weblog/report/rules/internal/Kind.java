package weblog.report.rules.internal;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import weblog.report.summary.internal.LogSummary;

/**
 * A kind of finding. Its rule has two steps: a Spark query gives events as records, and a function
 * words them. Where a rule cannot tell, it says less.
 *
 * @param rank how urgent it is: 1 and 2 need mending now, up to 7 a look, and up to 10 are notes
 * @param topic what it looks for, as words for a list: "pages that broke"
 * @param find returns the events, the worst first
 * @param tell words the events of one {@link Event#story} as one finding
 * @param needs the columns of the reader without which it cannot look
 * @param limits its thresholds and their usual values. The notebook puts the kind's name in front.
 */
record Kind<E extends Event>(
    String name,
    int rank,
    String topic,
    Function<Search, List<E>> find,
    BiConsumer<Draft, List<E>> tell,
    List<String> needs,
    Map<String, Number> limits) {
  /** The rank of what is about the log itself, which the page sets apart. */
  static final int CAVEAT = 11;

  static <E extends Event> Kind<E> of(
      String name, int rank, Function<Search, List<E>> find, BiConsumer<Draft, List<E>> tell) {
    return new Kind<>(name, rank, name, find, tell, List.of(), Map.of());
  }

  Kind<E> lookingFor(String what, String... inColumns) {
    return new Kind<>(name, rank, what, find, tell, List.of(inColumns), limits);
  }

  Kind<E> limitedBy(Map<String, Number> thresholds) {
    return new Kind<>(name, rank, topic, find, tell, needs, thresholds);
  }

  boolean canSearch(LogSummary log) {
    return needs.stream().allMatch(log.overview()::has);
  }
}
