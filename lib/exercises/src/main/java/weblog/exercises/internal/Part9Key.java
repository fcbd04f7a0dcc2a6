package weblog.exercises.internal;

import static weblog.exercises.internal.Incidents.notFoundPages;
import static weblog.exercises.internal.Incidents.outages;
import static weblog.exercises.internal.Incidents.scans;
import static weblog.exercises.internal.Runs.HALF_AN_HOUR;
import static weblog.exercises.internal.Runs.gapOver;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;
import weblog.check.spi.PlainValues;

/** Part 9. Its messages show the student's own row, and no request: that could be the finding. */
final class Part9Key {
  private static final int LEAST_404S_OF_A_BROKEN_PAGE = 20;
  private static final int LEAST_PATHS_OF_A_SCAN = 50;
  private static final int LEAST_ERRORS_OF_AN_OUTAGE = 20;

  private final MarkingRules rules;

  Part9Key(MarkingRules rules) {
    this.rules = rules;
  }

  Map<String, Task<?>> tasks() {
    return Map.of(
        "9a",
        brokenPage(),
        "9b.met",
        hostsThatMetIt(),
        "9b.lost",
        hostsLost(),
        "9c",
        worstHourOfTheScan(),
        "9d",
        outage());
  }

  private Task<?> brokenPage() {
    String before = "A page that broke got status 200 before its first 404.";
    String between = "A page that broke never got 200 between its first 404 and its last.";
    return Task.of(
            Incidents::brokenPages,
            new FindingForm(rules, "path", "failures", LEAST_404S_OF_A_BROKEN_PAGE)::largestOf)
        .slip(List.of(before, between), log -> notFoundPages(log, (page, served) -> true))
        .slip(
            before,
            log -> notFoundPages(log, (page, served) -> !Incidents.workedBetween(page, served)))
        .slip(between, log -> notFoundPages(log, Incidents::workedBefore))
        .slip(
            // Whoever drops the largest page finds a smaller one, as does a wrong sort.
            List.of(
                "Only a 200 in a later second than the first 404, and in an earlier one than the last, lies between them.",
                "Of the pages that broke, take the largest."),
            log -> notFoundPages(log, Part9Key::brokeEvenInItsEndSeconds))
        .otherwise(
            "Only 404 is a failure, and only 200 shows that a page worked: before its first 404, and never between that and its last. The empty path is no page. Take the largest.");
  }

  private static boolean brokeEvenInItsEndSeconds(Event page, List<Request> served) {
    return Incidents.workedBefore(page, served)
        && served.stream().allMatch(ok -> ok.second() < page.first() || ok.second() > page.last());
  }

  private Task<?> hostsThatMetIt() {
    return Task.of(log -> ofBrokenPage(log, page -> metIt(log, page).size()), Part9Key::number)
        .slip("Count different hosts, not requests.", log -> ofBrokenPage(log, Event::size))
        .otherwise("Count the different hosts that got a 404 for that page.");
  }

  private Task<?> hostsLost() {
    return Task.of(log -> ofBrokenPage(log, page -> lost(log, page)), Part9Key::number)
        .otherwise(
            "Of the hosts that met it, count those that never got that page with status 200 after the page's last 404.");
  }

  private static Set<String> metIt(Requests log, Event page) {
    return requestsFor(log, page).withStatus(404).different(Request::host);
  }

  private static long lost(Requests log, Event page) {
    Set<String> gotItLater =
        requestsFor(log, page)
            .withStatus(200)
            .where(request -> request.second() > page.last())
            .different(Request::host);
    return metIt(log, page).stream().filter(host -> !gotItLater.contains(host)).count();
  }

  private static Requests requestsFor(Requests log, Event page) {
    return log.dated().where(request -> request.path().equals(page.name()));
  }

  /** Returns a figure of each page that is a right finding, and 0 where no page is. */
  private List<Long> ofBrokenPage(Requests log, ToLongFunction<Event> figure) {
    return rules.findings(Incidents.brokenPages(log), LEAST_404S_OF_A_BROKEN_PAGE).stream()
        .map(page -> page.map(figure::applyAsLong).orElse(0L))
        .toList();
  }

  private static Expected number(List<Long> rightNumbers) {
    return Either.of(rightNumbers, HiddenNumber::new);
  }

  /** Expects a number, and does not say which. */
  private record HiddenNumber(Long rightResult) implements Expected {
    @Override
    public Optional<Fault> faultOf(Object result) {
      if (!(result instanceof Number given)) {
        return Fault.of("That is no number.");
      } else if (PlainValues.same(PlainValues.plain(given), rightResult)) {
        return Optional.empty();
      }
      return Fault.of(
          given.doubleValue() > rightResult ? "The number is too high." : "The number is too low.");
    }
  }

  private Task<?> worstHourOfTheScan() {
    String hour = "The worst hour is one hour of the clock, on one date.";
    return Task.of(
            Incidents::scans,
            new FindingForm(rules, "host", "paths", LEAST_PATHS_OF_A_SCAN)::largestOf)
        .slip(hour, log -> scans(log.withStatus(404), request -> "ever", Incidents::differentPaths))
        .slip(hour, log -> scans(log.withStatus(404), Request::date, Incidents::differentPaths))
        .slip(hour, log -> scans(log.withStatus(404), Request::hour, Incidents::differentPaths))
        .slip(
            "Count different paths, not requests.",
            log -> scans(log.withStatus(404), Request::clockHour, List::size))
        .slip("Only 404s count.", log -> scans(log, Request::clockHour, Incidents::differentPaths))
        .otherwise(
            "Take each host's 404s in each hour of the clock, on each date. The worst hour has the most different paths.");
  }

  private Task<?> outage() {
    String gap =
        "A gap of exactly 30 minutes does not end an outage, and one of a second more does.";
    FindingForm form = new FindingForm(rules, "section", "failures", LEAST_ERRORS_OF_AN_OUTAGE);
    return Task.of(
            outagesEndedBy(gapOver(HALF_AN_HOUR)), byRule -> Either.of(byRule, form::largestOf))
        .slip(
            "An outage is one run of errors: a gap of more than 30 minutes ends it.",
            outagesEndedBy((run, next) -> false))
        .slip(gap, outagesEndedBy(gapOver(HALF_AN_HOUR - 1)))
        .slip(gap, outagesEndedBy(gapOver(HALF_AN_HOUR + 59)))
        .slip(
            "Midnight does not end an outage.",
            outagesEndedBy(gapOver(HALF_AN_HOUR).orAtMidnight()))
        .otherwise(
            "Every status from 500 to 599 is a server error. An outage is a run of them in one section, which a gap of more than 30 minutes ends, and midnight does not. The largest has the most errors.");
  }

  private Function<Requests, List<List<Event>>> outagesEndedBy(Runs.End end) {
    return log -> rules.serverErrors(log).stream().map(errors -> outages(errors, end)).toList();
  }
}
