package weblog;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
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
import weblog.report.rules.internal.Inquiry;
import weblog.report.rules.internal.Rule;
import weblog.report.rules.internal.Threshold;
import weblog.report.summary.internal.LogSummary;
import weblog.report.traffic.internal.BusyRobots;
import weblog.report.traffic.internal.DailyRobots;
import weblog.report.traffic.internal.EmbeddedFiles;
import weblog.report.traffic.internal.ExposedFiles;
import weblog.report.traffic.internal.Guessing;
import weblog.report.traffic.internal.HeavyFiles;
import weblog.report.traffic.internal.Scanners;

/** All kinds of finding. */
final class FindingRules {
  /** In the order in which they run: a later rule leaves out what an earlier one has told. */
  static final List<Rule> ALL =
      List.of(
          new ExposedFiles(),
          new BrokenPages(),
          new DeadLinks(),
          new FailingPaths(),
          new ServerErrors(),
          new AbandonedRequests(),
          new SlowerPaths(),
          new Guessing(),
          new DailyRobots(),
          new Scanners(),
          new BusyRobots(),
          new HeavyFiles(),
          new EmbeddedFiles(),
          new ErrorRate(),
          new Gaps(),
          new RepeatedLines(),
          new MixedOffsets(),
          new ProxiedClients());

  private FindingRules() {}

  /** Returns the usual value of each threshold, by its name. */
  static Map<String, Double> usualThresholds() {
    return ALL.stream()
        .flatMap(rule -> rule.thresholds().stream())
        .collect(
            Collectors.toMap(Threshold::name, Threshold::usual, (one, other) -> one, TreeMap::new));
  }

  /** Runs every rule. A threshold that none of them has is refused, as it would change nothing. */
  static Inquiry run(LogSummary log, Map<String, ? extends Number> thresholds) {
    Set<String> known = usualThresholds().keySet();
    for (String name : thresholds.keySet()) {
      if (!known.contains(name)) {
        throw new IllegalArgumentException(
            "There is no threshold " + name + ". There are " + known);
      }
    }
    Inquiry inquiry = new Inquiry(log, thresholds);
    ALL.forEach(inquiry::run);
    return inquiry;
  }
}
