package weblog.exercises.internal;

import static org.apache.spark.sql.functions.expr;
import static weblog.exercises.internal.Request.text;
import static weblog.exercises.internal.Runs.HALF_AN_HOUR;
import static weblog.exercises.internal.Runs.gapOver;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weblog.check.spi.Expected;

/** Part 8: visits and robots. */
final class Part8Key {
  private static final Table SPANS =
      Table.of(
          "host STRING, visit BIGINT, first_time TIMESTAMP, last_time TIMESTAMP, requests BIGINT");
  private static final Table VISITS =
      Table.of("host STRING, visit BIGINT, start TIMESTAMP, seconds BIGINT, pages BIGINT");
  private static final Table ROBOTS = Table.of("host STRING, visits BIGINT, mechanical BIGINT");

  private final MarkingRules rules;

  Part8Key(MarkingRules rules) {
    this.rules = rules;
  }

  Map<String, Task<?>> tasks() {
    return Aspects.addedTo(wholeTasks(), "8c");
  }

  private Map<String, Task<?>> wholeTasks() {
    return Map.of(
        "8a", numberedRequests(),
        "8b", visits(rows -> VISITS.inAnyOrder(2, rows)),
        "8b.named", visits(rows -> VISITS.underTheirNames(VISITS.inAnyOrder(2, rows))),
        "8c", entryPages(),
        "8d", topPagesOfEachDate(),
        "8e", robots());
  }

  private Task<?> numberedRequests() {
    String gap = "A gap of exactly 30 minutes does not end a visit, and one of a second more does.";
    return Task.of(Visit::allOf, this::numbered)
        .slip(gap, log -> Visit.allOf(log, gapOver(HALF_AN_HOUR - 1)))
        .slip(gap, log -> Visit.allOf(log, gapOver(HALF_AN_HOUR + 59)))
        .slip(
            "Midnight does not end a visit.",
            log -> Visit.allOf(log, gapOver(HALF_AN_HOUR).orAtMidnight()))
        .slip(
            "The 30 minutes count from the request before, not from the visit's start.",
            log ->
                Visit.allOf(log, (run, next) -> next.second() - run.get(0).second() > HALF_AN_HOUR))
        .slip(
            "Requests of every kind count, not only pages, and each request keeps its row.",
            log -> Visit.allOf(log.where(Visit::isPage)),
            request -> !Visit.isPage(request))
        .otherwise(
            "Each request keeps its row, and every kind counts. A host's first visit has the number 1: mind that lag gives null there. Only a gap of more than 30 minutes ends a visit, and midnight does not.");
  }

  /** Spark sums up each visit of the result, so that its requests need not come to the driver. */
  private Expected numbered(List<Visit> visits) {
    List<?> spans =
        visits.stream()
            .map(
                v ->
                    List.of(
                        v.host(), v.number(), text(v.start()), text(v.end()), v.requests().size()))
            .toList();
    return rules
        .numberedRequests()
        .summarized(
            "The check makes one row of each visit: [host, visit, first time, last time, requests].",
            df ->
                df.groupBy("host", "visit")
                    .agg(
                        expr("min(time) first_time"),
                        expr("max(time) last_time"),
                        expr("count(*) requests")),
            SPANS.inAnyOrder(2, spans),
            () -> visits.stream().flatMap(Part8Key::numberedRows).toList());
  }

  private static Stream<List<?>> numberedRows(Visit visit) {
    return visit.requests().stream()
        .map(
            r ->
                List.of(
                    r.host(),
                    text(r.second()),
                    r.path(),
                    Visit.isPage(r),
                    Visit.isAsset(r),
                    visit.number()));
  }

  private static Task<?> visits(Function<List<?>, Expected> form) {
    return Task.<List<?>>of(
            log -> rows(Visit.allOf(log).stream(), visit -> visit.pages().size()), form)
        .slip(
            "A visit with no page keeps its row.",
            log ->
                rows(
                    Visit.allOf(log).stream().filter(visit -> !visit.pages().isEmpty()),
                    visit -> visit.pages().size()))
        .slip(
            "Only requests with is_page are pages.",
            log -> rows(Visit.allOf(log).stream(), visit -> visit.requests().size()))
        .slip(
            "A page that is opened twice counts twice.",
            log ->
                rows(
                    Visit.allOf(log).stream(),
                    visit -> visit.pages().stream().map(Request::path).distinct().count()))
        .otherwise(
            "Each visit of each host has a row, with no page too. Its seconds run from its first request to its last, of any kind and across midnight. A page that is opened twice counts twice.");
  }

  private static List<?> rows(Stream<Visit> visits, ToLongFunction<Visit> pages) {
    return visits
        .map(
            v ->
                List.of(
                    v.host(),
                    v.number(),
                    text(v.start()),
                    v.end() - v.start(),
                    pages.applyAsLong(v)))
        .toList();
  }

  private Task<?> entryPages() {
    Table table = Table.classic("path STRING, count BIGINT", rules);
    String sameSecond =
        "A visit has one entry page. Of pages in the same second, it is the path that sorts first.";
    String firstPage =
        "The entry page is a visit's first page, which need not be its first request.";
    return Task.of(
            log -> countEntries(log, visit -> earliestPaths(visit.pages()).limit(1)),
            counts -> table.ranking(counts, 10))
        .slip(sameSecond, log -> countEntries(log, visit -> earliestPaths(visit.pages())))
        .slip(
            sameSecond,
            log ->
                countEntries(
                    log,
                    visit ->
                        earliestPaths(visit.pages())
                            .sorted(Request.ALPHABETICAL.reversed())
                            .limit(1)))
        .slip(
            firstPage, log -> countEntries(log, visit -> earliestPaths(visit.requests()).limit(1)))
        .otherwise(
            "Take the first page of each visit; of pages in the same second, the one path that sorts first. Wanted are the ten most frequent, highest count first.");
  }

  /** Returns the paths of the requests in the earliest second, in alphabetical order. */
  private static Stream<String> earliestPaths(List<Request> requests) {
    return requests.stream()
        .takeWhile(request -> request.second() == requests.get(0).second())
        .map(Request::path)
        .sorted(Request.ALPHABETICAL);
  }

  private static Map<String, Long> countEntries(
      Requests log, Function<Visit, Stream<String>> entries) {
    return Visit.allOf(log).stream()
        .flatMap(entries)
        .collect(Collectors.groupingBy(path -> path, Collectors.counting()));
  }

  private static Task<?> topPagesOfEachDate() {
    Function<Request, List<String>> dateAndPath =
        request -> List.of(request.date().toString(), request.path());
    return Task.of(log -> log.dated().where(Visit::isPage).countBy(dateAndPath), TopPages::expected)
        .slip("Only pages count.", log -> log.dated().countBy(dateAndPath), Visit::isAsset)
        .slip(
            "Count requests, not hosts.",
            log -> log.dated().where(Visit::isPage).countHostsBy(dateAndPath))
        .otherwise("Wanted are the three pages with the most requests on each whole date.");
  }

  private static Task<?> robots() {
    BiPredicate<Long, Long> mostly = (mechanical, visits) -> 2 * mechanical > visits;
    String three = "A mechanical visit has at least 3 requests, of any kind.";
    String half =
        "More than half of a robot's visits are mechanical, and exactly half is not enough.";
    return Task.of(log -> robots(log, mechanical(3), mostly), rows -> ROBOTS.inAnyOrder(1, rows))
        .slip(three, log -> robots(log, mechanical(4), mostly))
        .slip(three, log -> robots(log, mechanical(2), mostly))
        .slip(
            three,
            log -> robots(log, visit -> visit.pages().size() >= 3 && !visit.hasAsset(), mostly))
        .slip(
            half,
            log -> robots(log, mechanical(3), (mechanical, visits) -> 2 * mechanical >= visits))
        .otherwise(
            "A visit is mechanical if it has at least 3 requests, of any kind, and not one asset. More than half of all a robot's visits are.");
  }

  private static Predicate<Visit> mechanical(int leastRequests) {
    return visit -> visit.requests().size() >= leastRequests && !visit.hasAsset();
  }

  private static List<List<?>> robots(
      Requests log, Predicate<Visit> isMechanical, BiPredicate<Long, Long> isRobot) {
    List<List<?>> rows = new ArrayList<>();
    for (List<Visit> visits :
        Visit.allOf(log).stream().collect(Collectors.groupingBy(Visit::host)).values()) {
      long mechanical = visits.stream().filter(isMechanical).count();
      if (isRobot.test(mechanical, (long) visits.size())) {
        rows.add(List.of(visits.get(0).host(), visits.size(), mechanical));
      }
    }
    return rows;
  }
}
