package weblog.check;

import static java.util.Map.entry;

import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import weblog.table.internal.LabLog;

/** What each exercise of parts 7 to 9 expects of a dataset. */
final class FurtherAnswers {
  private static final Map<String, Function<Requests, Expectation>> BY_ID =
      Map.ofEntries(
          entry("7a", TuningAnswers::requestsAndErrorsByHour),
          entry("7a.plan", log -> PlanRules::oneShuffle),
          entry("7b", TuningAnswers::requestsByEnding),
          entry("7b.plan", log -> PlanRules::noJavaFunction),
          entry("7c", TuningAnswers::requestsByOutcome),
          entry("7c.plan", log -> PlanRules::requestsStayInPlace),
          entry("7d", TuningAnswers::statusesOfBusiestHour),
          entry("7d.plan", log -> PlanRules::filesOfOneDate),
          entry("8a", VisitAnswers::numberedRequests),
          entry("8b", VisitAnswers::visits),
          entry("8c", VisitAnswers::entryPages),
          entry("8d", VisitAnswers::topPagesOfEachDate),
          entry("8e", VisitAnswers::robots),
          entry("9a", IncidentAnswers::brokenPage),
          entry("9b.met", IncidentAnswers::hostsThatMetIt),
          entry("9b.lost", IncidentAnswers::hostsLost),
          entry("9c", IncidentAnswers::scan),
          entry("9d", IncidentAnswers::outage));

  private static LabLog listed;
  private static Requests requests;

  private FurtherAnswers() {}

  /** Returns an answer for the dataset in use. */
  static Answer of(String id) {
    return of(id, FurtherAnswers::requestsInUse);
  }

  static Answer of(String id, Supplier<Requests> log) {
    Function<Requests, Expectation> rule = BY_ID.get(id);
    if (rule == null) {
      throw new IllegalArgumentException(
          "There is no answer \"" + id + "\". Parts 7 to 9 have " + new TreeSet<>(BY_ID.keySet()));
    }
    return new Answer(id, () -> rule.apply(log.get()));
  }

  private static synchronized Requests requestsInUse() {
    LabLog log = LabLog.current();
    if (!log.equals(listed)) {
      requests = new Requests(log.snapshot());
      listed = log;
    }
    return requests;
  }
}
