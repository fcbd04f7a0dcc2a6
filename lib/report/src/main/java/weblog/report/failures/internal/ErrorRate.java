package weblog.report.failures.internal;

import static org.apache.spark.sql.functions.col;

import java.util.List;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.Groups;
import weblog.report.Timeline;
import weblog.report.internal.Amounts;
import weblog.report.rules.internal.Inquiry;
import weblog.report.rules.internal.Rule;
import weblog.report.rules.internal.Threshold;
import weblog.report.summary.internal.Counts;
import weblog.report.summary.internal.LogSummary;

/** A high share of errors that no other finding explains. It runs after them. */
public final class ErrorRate implements Rule {
  private static final Threshold SHARE = new Threshold("error-rate.share", 0.4);
  private static final Threshold SERVER_SHARE = new Threshold("error-rate.share_of_5xx", 0.05);
  private static final int LEAST_ERRORS = 30;
  private static final Set<String> ABOUT_ERRORS =
      Set.of(
          "broken-page",
          "failing-path",
          "dead-link",
          "server-errors",
          "abandoned",
          "guessing",
          "scanner");

  @Override
  public String topic() {
    return "a high share of errors";
  }

  @Override
  public List<Threshold> thresholds() {
    return List.of(SHARE, SERVER_SHARE);
  }

  @Override
  public List<String> needs() {
    return List.of("status");
  }

  @Override
  public List<Finding> find(Inquiry inquiry) {
    List<Finding> told =
        inquiry.found().stream().filter(f -> ABOUT_ERRORS.contains(f.kind())).toList();
    List<Finding> toldOf5xx =
        told.stream()
            .filter(f -> f.fact("status") instanceof Integer status && status >= 500)
            .toList();
    if (isUnexplained(inquiry, 500, SERVER_SHARE, toldOf5xx)) {
      return List.of(tell(inquiry, 500, " The server's error log should say why."));
    }
    if (isUnexplained(inquiry, 400, SHARE, told)) {
      return List.of(
          tell(
              inquiry,
              400,
              " Look at what was asked for: robots' guesses do no harm, but the site's own paths need mending."));
    }
    return List.of();
  }

  private static boolean isUnexplained(
      Inquiry inquiry, int from, Threshold share, List<Finding> told) {
    long errors = inquiry.log().overview().withStatus(from, 599).total().requests();
    long explained =
        told.stream()
            .mapToLong(f -> f.fact("all_requests") instanceof Long all ? all : f.requests())
            .sum();
    return errors >= LEAST_ERRORS
        && errors >= inquiry.limit(share) * inquiry.log().total().requests()
        && 2 * explained < errors;
  }

  private static Finding tell(Inquiry inquiry, int from, String advice) {
    LogSummary log = inquiry.log();
    Groups errors = log.overview().withStatus(from, 599);
    Dataset<Row> rows = log.examined().where(col("status").between(from, 599));
    return new Finding("error-rate", "source", "the log")
        .covering(errors.total())
        .with("percent", Amounts.percent(errors.total().requests(), log.total().requests()))
        .with("status", Counts.head(errors.by("status").top(1)).get("status"))
        .says("{percent}% of the requests got " + (from == 500 ? "a 5xx" : "an error"))
        .says(", {requests} in all, most often a {status}." + advice)
        .evidence(
            new Timeline("Requests", log.unit())
                .bars("all", log.hours(), "requests")
                .bars("failed", errors, "requests"))
        .evidence("What failed", Counts.topTen(rows, "path", "status"))
        .evidence("Who asked", Counts.topTen(rows.where("host IS NOT NULL"), "host"));
  }
}
