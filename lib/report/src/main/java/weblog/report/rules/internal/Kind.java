package weblog.report.rules.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import weblog.report.Finding;
import weblog.report.summary.internal.LogSummary;

/**
 * A kind of finding. A rule has two steps: a Spark query gives events as records, and a function
 * words them. In doubt, it says nothing.
 *
 * @param rank how urgent it is: 1 and 2 need mending now, up to 7 a look, and up to 10 are notes
 * @param topic what it looks for, as words for a list: "pages that broke"
 * @param needs the columns of the reader without which it cannot look
 * @param limits its thresholds and their usual values. The notebook puts the kind's name in front.
 * @param find returns the events, the worst first
 * @param tell words events of the same {@link Event#story} as one finding
 */
public record Kind<E extends Event>(
    String name,
    int rank,
    String topic,
    List<String> needs,
    Map<String, Number> limits,
    Function<Search, List<E>> find,
    BiFunction<Wording, List<E>, Finding> tell) {
  /** The rank of what is about the log itself, which the page sets apart. */
  public static final int ABOUT_THE_LOG = 11;

  public boolean canSearch(LogSummary log) {
    return needs.stream().allMatch(log.overview()::has);
  }

  /** Takes the thresholds that the notebook sets, by their whole names. */
  public List<E> events(LogSummary log, Map<String, ? extends Number> chosen) {
    Map<String, Number> values = new HashMap<>(limits);
    values.replaceAll(
        (limit, usual) -> Objects.requireNonNullElse(chosen.get(name + "." + limit), usual));
    return canSearch(log) ? find.apply(new Search(log, values, chosen)) : List.of();
  }
}
