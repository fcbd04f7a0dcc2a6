package weblog.check;

import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static weblog.check.Values.plain;
import static weblog.check.Values.same;
import static weblog.check.Values.show;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.check.Expectation.Difference;

/** What part 8 expects. */
final class VisitAnswers {
  private static final int PAGES_OF_A_DATE = 3;
  private static final int MECHANICAL_REQUESTS = 3;

  private VisitAnswers() {}

  /** Spark sums up each visit of the result, so that its requests need not come to the driver. */
  static Expectation numberedRequests(Requests log) {
    KeyedRows visits = new KeyedRows(2, "host", "visit", "first time", "last time", "requests");
    long requests = 0;
    for (Visit visit : log.visits()) {
      String end = Requests.text(visit.start().plusSeconds(visit.seconds()));
      visits.add(visit.host(), visit.number(), Requests.text(visit.start()), end, visit.requests());
      requests += visit.requests();
    }
    long wanted = requests;
    return WantedColumns.of(
        List.of("host", "time", "visit"),
        result -> {
          Dataset<Row> summary =
              result.groupBy("host", "visit").agg(min("time"), max("time"), count(lit(1)));
          return visits.compare(summary).map(wrong -> whyMisnumbered(result, wanted, wrong));
        });
  }

  private static Difference whyMisnumbered(Dataset<Row> result, long requests, Difference visits) {
    Row totals = result.selectExpr("count(*)", "count(visit)", "min(visit)").first();
    long rows = totals.getLong(0);
    if (rows != requests) {
      return new Difference(
          "There must be one row for each request.",
          "Expected " + requests + ", got " + rows + ".");
    }
    if (totals.getLong(1) < rows || !same(plain(totals.get(2)), 1L)) {
      return new Difference(
          "Each host's first visit has the number 1. Mind that its first request has no request"
              + " before it, so lag gives null there.",
          "");
    }
    return new Difference(
        "Some requests are in the wrong visit.",
        "The check counts visits, each as [host, visit, first time, last time, requests]. "
            + visits.detail());
  }

  static Expectation visits(Requests log) {
    KeyedRows rows = new KeyedRows(2, "host", "visit", "start", "seconds", "pages");
    for (Visit visit : log.visits()) {
      rows.add(
          visit.host(),
          visit.number(),
          Requests.text(visit.start()),
          visit.seconds(),
          visit.pages());
    }
    return rows.expectation();
  }

  static Expectation entryPages(Requests log) {
    Map<String, Long> visitsByEntryPage = new HashMap<>();
    for (Visit visit : log.visits()) {
      if (visit.entryPage() != null) {
        visitsByEntryPage.merge(visit.entryPage(), 1L, Long::sum);
      }
    }
    return Expectations.ranking("path", visitsByEntryPage, 10);
  }

  /** Of pages with equal counts, any may make the cut. */
  static Expectation topPagesOfEachDate(Requests log) {
    Map<String, Map<String, Long>> pagesByDate = new TreeMap<>();
    log.forEachDated(
        request -> {
          if (Visit.isPage(request)) {
            pagesByDate
                .computeIfAbsent(request.time().toLocalDate().toString(), date -> new HashMap<>())
                .merge(request.path(), 1L, Long::sum);
          }
        });
    return WantedColumns.of(
        List.of("date", "path", "count"), result -> compareTopPages(result, pagesByDate));
  }

  private static Optional<Difference> compareTopPages(
      Dataset<Row> result, Map<String, Map<String, Long>> pagesByDate) {
    Map<String, List<Long>> countsByDate = new HashMap<>();
    Set<List<?>> seen = new HashSet<>();
    for (Iterator<Row> rows = result.toLocalIterator(); rows.hasNext(); ) {
      List<?> row = (List<?>) plain(rows.next());
      // A date may come as a timestamp at midnight.
      String date = String.valueOf(row.get(0)).replace(" 00:00:00", "");
      Long count = pagesByDate.getOrDefault(date, Map.of()).get(String.valueOf(row.get(1)));
      if (count == null) {
        return Difference.of(
            "Some rows have a path that was no page on that date, or no whole date.",
            "For one, " + show(row) + ".");
      } else if (!same(row.get(2), count)) {
        return Difference.of(
            "The column count is wrong in some rows.",
            "Expected " + count + " in " + show(row) + ".");
      } else if (!seen.add(row)) {
        return Difference.of("Some rows are there more than once.", "For one, " + show(row) + ".");
      }
      countsByDate.computeIfAbsent(date, unused -> new ArrayList<>()).add(count);
    }
    for (var pages : pagesByDate.entrySet()) {
      List<Long> wanted =
          pages.getValue().values().stream()
              .sorted(Comparator.reverseOrder())
              .limit(PAGES_OF_A_DATE)
              .toList();
      List<Long> got = new ArrayList<>(countsByDate.getOrDefault(pages.getKey(), List.of()));
      got.sort(Comparator.reverseOrder());
      if (!got.equals(wanted)) {
        return Difference.of(
            whyNotTheTop(got.size(), wanted.size()),
            "On " + pages.getKey() + " expected the counts " + wanted + ", got " + show(got) + ".");
      }
    }
    return Optional.empty();
  }

  private static String whyNotTheTop(int rows, int wanted) {
    if (rows > wanted) {
      return "Some dates have more than three rows. Pages with equal counts must not share a place.";
    }
    return rows < wanted
        ? "Some dates have too few rows."
        : "Some dates do not have their most requested pages.";
  }

  static Expectation robots(Requests log) {
    Map<String, Integer> visits = new HashMap<>();
    Map<String, Integer> mechanical = new HashMap<>();
    for (Visit visit : log.visits()) {
      visits.merge(visit.host(), 1, Integer::sum);
      if (visit.requests() >= MECHANICAL_REQUESTS && visit.assets() == 0) {
        mechanical.merge(visit.host(), 1, Integer::sum);
      }
    }
    KeyedRows rows = new KeyedRows(1, "host", "visits", "mechanical");
    mechanical.forEach(
        (host, count) -> {
          if (2 * count > visits.get(host)) {
            rows.add(host, visits.get(host), count);
          }
        });
    return rows.expectation();
  }
}
