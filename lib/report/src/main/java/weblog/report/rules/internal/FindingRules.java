package weblog.report.rules.internal;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import weblog.report.Finding;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;

/** Runs the rules of all kinds of finding, drops what overlaps, and has the rest put in words. */
public final class FindingRules {
  /** Where two kinds are about the same requests, the earlier one tells them. */
  static final List<Kind<?>> ALL =
      List.of(
          ExposedFiles.KIND,
          Guessing.KIND,
          BrokenPages.KIND,
          DeadLinks.KIND,
          Outages.KIND,
          FailingPaths.KIND,
          ServerErrors.KIND,
          AbandonedRequests.KIND,
          SlowerPaths.KIND,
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

  private record Found<E extends Event>(Kind<E> kind, List<E> events) {
    Found(Kind<E> kind, Search search) {
      this(kind, kind.canSearch(search.log) ? kind.find().apply(search) : List.of());
    }

    List<Scope> scopes() {
      return events.stream().flatMap(event -> event.scopes().stream()).toList();
    }

    Found<E> without(List<Scope> told) {
      return new Found<>(kind, Lists.where(events, event -> !event.isToldBy(told)));
    }

    /** Returns up to five findings. The last says how many are left out. */
    List<Finding> inWords(LogSummary log) {
      List<List<E>> stories = Lists.groups(events, Event::story);
      int untold = stories.size() - FINDINGS_OF_A_KIND;
      List<Finding> told = new ArrayList<>();
      for (List<E> alike : Lists.first(stories, FINDINGS_OF_A_KIND)) {
        Draft draft = new Draft(log, kind);
        kind.tell().accept(draft, alike);
        told.add(draft.finding);
        if (told.size() == FINDINGS_OF_A_KIND && untold > 0) {
          draft.with("untold", untold).says(" Left out: {untold|lesser finding} of this kind.");
        }
      }
      return told;
    }
  }

  private FindingRules() {}

  /** Returns what the log's fields let the rules look for, or what they do not. */
  public static List<String> topics(LogSummary log, boolean possible) {
    return ALL.stream().filter(kind -> kind.canSearch(log) == possible).map(Kind::topic).toList();
  }

  /** Returns the most urgent first, and within a rank those with more requests. */
  public static List<Finding> run(LogSummary log, Map<String, ? extends Number> chosen) {
    return run(ALL, log, chosen);
  }

  static List<Finding> run(
      List<Kind<?>> kinds, LogSummary summary, Map<String, ? extends Number> chosen) {
    Map<String, Double> usual = usualThresholds();
    Map<String, Double> limits = new HashMap<>(usual);
    for (String name : chosen.keySet()) {
      Double before = limits.put(name, chosen.get(name).doubleValue());
      checkArgument(before != null, "There is no threshold %s. There are %s", name, usual.keySet());
    }
    boolean lowered = usual.keySet().stream().anyMatch(name -> limits.get(name) < usual.get(name));
    LogSummary log = lowered ? summary.withRareErrors() : summary;
    List<Found<?>> all = new ArrayList<>();
    Map<Kind<?>, List<Scope>> earlier = new HashMap<>();
    for (Kind<?> kind : kinds) {
      Found<?> found = new Found<>(kind, new Search(log, kind, limits, earlier));
      all.add(found);
      earlier.put(kind, found.scopes());
    }
    Comparator<Finding> byRank = Comparator.comparing(finding -> (int) finding.fact("rank"));
    return tellOnce(all, log).stream().sorted(byRank.thenComparing(f -> -f.requests())).toList();
  }

  static Map<String, Double> usualThresholds() {
    Map<String, Double> usual = new TreeMap<>();
    for (Kind<?> kind : ALL) {
      kind.limits().forEach((name, n) -> usual.put(kind.name() + "." + name, n.doubleValue()));
    }
    return usual;
  }

  /** Drops the events whose requests an earlier kind has told, and words the others. */
  private static List<Finding> tellOnce(List<Found<?>> all, LogSummary log) {
    List<Scope> told = new ArrayList<>();
    List<Finding> findings = new ArrayList<>();
    for (Found<?> found : all) {
      Found<?> rest = found.without(told);
      told.addAll(rest.scopes());
      findings.addAll(rest.inWords(log));
    }
    return findings;
  }
}
