package weblog;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import weblog.report.Finding;
import weblog.report.caveats.internal.Gaps;
import weblog.report.caveats.internal.MixedOffsets;
import weblog.report.caveats.internal.ProxiedClients;
import weblog.report.caveats.internal.RepeatedLines;
import weblog.report.failures.internal.AbandonedRequests;
import weblog.report.failures.internal.BrokenPages;
import weblog.report.failures.internal.DeadLinks;
import weblog.report.failures.internal.ErrorRate;
import weblog.report.failures.internal.FailingPaths;
import weblog.report.failures.internal.ServerErrors;
import weblog.report.failures.internal.SlowerPaths;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Scope;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.traffic.internal.BusyRobots;
import weblog.report.traffic.internal.DailyRobots;
import weblog.report.traffic.internal.EmbeddedFiles;
import weblog.report.traffic.internal.ExposedFiles;
import weblog.report.traffic.internal.Guessing;
import weblog.report.traffic.internal.HeavyFiles;
import weblog.report.traffic.internal.Scanners;

/** Runs the rules of all kinds of finding, drops what overlaps, and has the rest put in words. */
final class FindingRules {
  /** Where two kinds are about the same requests, the earlier one tells them. */
  static final List<Kind<?>> ALL =
      List.of(
          ExposedFiles.KIND,
          BrokenPages.KIND,
          DeadLinks.KIND,
          FailingPaths.KIND,
          ServerErrors.KIND,
          AbandonedRequests.KIND,
          SlowerPaths.KIND,
          Guessing.KIND,
          DailyRobots.KIND,
          Scanners.KIND,
          BusyRobots.KIND,
          HeavyFiles.KIND,
          EmbeddedFiles.KIND,
          ErrorRate.KIND,
          Gaps.KIND,
          RepeatedLines.KIND,
          MixedOffsets.KIND,
          ProxiedClients.KIND);

  private static final int FINDINGS_OF_A_KIND = 5;

  /** What one rule found, whatever the others did. */
  private record Found<E extends Event>(Kind<E> kind, List<E> events) {
    static <E extends Event> Found<E> by(
        Kind<E> kind, LogSummary log, Map<String, ? extends Number> limits) {
      return new Found<>(kind, kind.events(log, limits));
    }

    Found<E> without(List<Scope> told) {
      return new Found<>(kind, Lists.where(events, event -> !event.isToldBy(told)));
    }

    /** Returns up to five findings. The last says how many are left out. */
    List<Finding> inWords(LogSummary log) {
      Collection<List<E>> stories = Lists.groupBy(events, Event::story).values();
      List<Finding> told =
          stories.stream()
              .limit(FINDINGS_OF_A_KIND)
              .map(alike -> kind.tell().apply(new Wording(log, kind), alike))
              .toList();
      if (told.size() < stories.size()) {
        told.get(told.size() - 1)
            .with("untold", stories.size() - told.size())
            .says(" Left out: {untold|lesser finding} of this kind.");
      }
      return told;
    }
  }

  private FindingRules() {}

  /** Returns the usual value of each threshold, by its name. */
  static Map<String, Double> usualThresholds() {
    Map<String, Double> usual = new TreeMap<>();
    for (Kind<?> kind : ALL) {
      kind.limits()
          .forEach((name, value) -> usual.put(kind.name() + "." + name, value.doubleValue()));
    }
    return usual;
  }

  /**
   * Returns the most urgent first, and within a rank those with more requests. A threshold that no
   * kind has is refused, as it would change nothing.
   */
  static List<Finding> run(
      List<Kind<?>> kinds, LogSummary log, Map<String, ? extends Number> limits) {
    Set<String> known = usualThresholds().keySet();
    for (String name : limits.keySet()) {
      if (!known.contains(name)) {
        throw new IllegalArgumentException(
            "There is no threshold " + name + ". There are " + known);
      }
    }
    List<Found<?>> all = kinds.stream().<Found<?>>map(kind -> Found.by(kind, log, limits)).toList();
    return withoutOverlaps(all).stream()
        .flatMap(found -> found.inWords(log).stream())
        .sorted(
            Comparator.comparing((Finding finding) -> (int) finding.fact("rank"))
                .thenComparing(finding -> -finding.requests()))
        .toList();
  }

  private static List<Found<?>> withoutOverlaps(List<Found<?>> all) {
    List<Scope> told = new ArrayList<>();
    List<Found<?>> kept = new ArrayList<>();
    for (Found<?> found : all) {
      Found<?> rest = found.without(told);
      rest.events.forEach(event -> told.addAll(event.scopes()));
      kept.add(rest);
    }
    return kept;
  }
}
