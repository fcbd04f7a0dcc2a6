package weblog.report.failures.internal;

import static org.apache.spark.sql.functions.col;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Scope;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Queries;
import weblog.report.summary.internal.Span;

/** A high share of errors that no other finding explains. */
public final class ErrorRate {
  public static final Kind<?> KIND =
      new Kind<>(
          "error-rate",
          6,
          "a high share of errors",
          List.of("status"),
          Map.of("share", 0.4, "share_of_5xx", 0.05),
          ErrorRate::find,
          ErrorRate::tell);

  private static final int LEAST_ERRORS = 30;

  /** The requests with some status or a higher one. */
  private record Errors(int from, History history, double share) implements Event {
    @Override
    public boolean isToldBy(List<Scope> earlier) {
      long explained =
          Lists.sum(earlier, told -> told.status() >= from ? told.span().requests() : 0);
      return 2 * explained >= history.total().requests();
    }
  }

  private ErrorRate() {}

  private static List<Errors> find(Search search) {
    History all = search.log().history();
    return Stream.of(
            new Errors(500, all.withStatus(500, 599), search.limit("share_of_5xx")),
            new Errors(400, all.withStatus(400, 599), search.limit("share")))
        .filter(
            e ->
                e.history.total().requests()
                    >= Math.max(LEAST_ERRORS, e.share * all.total().requests()))
        .toList();
  }

  private static Finding tell(Wording words, List<Errors> found) {
    Errors errors = found.get(0);
    Span span = errors.history.total();
    Dataset<Row> rows = words.log().examined().where(col("status").between(errors.from, 599));
    return words
        .about("source", "the log", span)
        .with("percent", words.percent(span.requests()))
        .with("status", errors.history.mostFrequentStatus())
        .says("{percent}% of the requests got " + (errors.from == 500 ? "a 5xx" : "an error"))
        .says(", {requests} in all, most often a {status}.")
        .says(
            errors.from == 500
                ? " The server's error log should say why."
                : " Look at what was asked for: robots' guesses do no harm, but the site's own paths need mending.")
        .evidence(words.timeline("Requests", words.log().history(), "failed", errors.history))
        .evidence("What failed", Queries.topTen(rows, "path", "status"))
        .evidence("Who asked", Queries.topTen(rows.where("host IS NOT NULL"), "host"));
  }
}
