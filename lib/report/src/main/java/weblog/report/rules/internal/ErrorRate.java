package weblog.report.rules.internal;

import static org.apache.spark.sql.functions.col;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;

/** A high share of errors that no other finding explains. */
final class ErrorRate {
  static final Kind<?> KIND =
      Kind.of("error-rate", 6, ErrorRate::find, ErrorRate::tell)
          .lookingFor("a high share of errors", "status")
          .limitedBy(Map.of("share", 0.4, "share_of_5xx", 0.05));

  /** The requests with some status or a higher one. Some are harmless. */
  private record Errors(int from, History history, long harmless) implements Event {
    @Override
    public boolean isToldBy(List<Scope> earlier) {
      long told = Lists.sum(earlier, scope -> scope.status() >= from ? scope.span().requests() : 0);
      return 2 * (told + harmless) >= history.total().requests();
    }
  }

  private static List<Errors> find(Search search) {
    History all = search.log.history();
    // Browsers open spare connections, and the server logs an error for each that stays unused.
    long unused = search.log.overview().errorsWithoutRequest();
    List<Errors> found = new ArrayList<>();
    for (int from : List.of(500, 400)) {
      History errors = all.withStatus(from, 599);
      double least = search.limit(from == 500 ? "share_of_5xx" : "share") * all.total().requests();
      if (errors.total().requests() >= Math.max(30, least)) {
        found.add(new Errors(from, errors, from == 500 ? 0 : unused));
      }
    }
    return found;
  }

  private static void tell(Draft draft, List<Errors> found) {
    Errors errors = found.get(0);
    var rows = draft.examined.where(col("status").between(errors.from, 599));
    draft
        .about("source", "the log", errors.history.total())
        .withPercent()
        .with("status", errors.history.mostFrequentStatus())
        .says("{percent}% of the requests got " + (errors.from == 500 ? "a 5xx" : "an error"))
        .says(", {requests} in all, most often a {status}.")
        .saysIf(errors.from == 500, " The server's error log should say why.")
        .saysIf(errors.from == 400, " Look at what was asked for: robots' guesses do no harm,")
        .saysIf(errors.from == 400, " but the site's own paths need mending.")
        .chart("Requests", draft.log.history(), "failed", errors.history)
        .topTen("What failed", rows, "path", "status")
        .topTen("Who asked", rows.where("host IS NOT NULL"), "host");
  }
}
