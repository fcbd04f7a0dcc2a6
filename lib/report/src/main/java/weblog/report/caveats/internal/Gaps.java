package weblog.report.caveats.internal;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import weblog.report.Finding;
import weblog.report.Timeline;
import weblog.report.internal.Amounts;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Span;
import weblog.report.summary.internal.UnusualDays;

/**
 * A silence in which many requests were to be expected. A quiet night is no gap: what is expected
 * in an hour is the median of that hour on the other working days, or weekend days.
 */
public final class Gaps {
  /** Summer time skips 60 minutes, which is no gap. */
  public static final Kind<?> KIND =
      new Kind<>(
          "gap",
          7,
          "gaps in the log",
          List.of("time"),
          Map.of("minutes", 90, "expected_requests", 100),
          Gaps::find,
          Gaps::tell);

  private record Gap(LocalDateTime start, LocalDateTime end, long expected) implements Event {
    double hours() {
      return Amounts.round(ChronoUnit.MINUTES.between(start, end) / 60.0, 1);
    }
  }

  private Gaps() {}

  private static List<Gap> find(Search search) {
    History history = search.log().history();
    double[] workingDay = usualHours(history, false);
    double[] weekend = usualHours(history, true);
    boolean brief = history.dates().size() < 3;
    List<Span> hours = history.hours();
    List<Gap> gaps = new ArrayList<>();
    for (int i = 1; i < hours.size(); i++) {
      LocalDateTime start = hours.get(i - 1).last();
      LocalDateTime end = hours.get(i).first();
      // In a log too short for medians, it is the quieter of the hours around the silence.
      long around = Math.min(hours.get(i - 1).requests(), hours.get(i).requests());
      ToDoubleFunction<LocalDateTime> usual =
          time ->
              brief
                  ? around
                  : (UnusualDays.isWeekend(time.toLocalDate()) ? weekend : workingDay)
                      [time.getHour()];
      if (ChronoUnit.MINUTES.between(start, end) >= search.limit("minutes")) {
        gaps.add(new Gap(start, end, expected(start, end, usual)));
      }
    }
    gaps.removeIf(gap -> gap.expected < search.limit("expected_requests"));
    // A site with a handful of users often falls silent for a while. Those are no gaps.
    boolean ordinary = gaps.size() >= 5 && gaps.stream().allMatch(gap -> gap.hours() < 6);
    return ordinary ? List.of() : Lists.descending(gaps, Gap::expected);
  }

  private static double[] usualHours(History history, boolean weekend) {
    List<LocalDate> ofTheKind =
        Lists.where(history.dates(), day -> UnusualDays.isWeekend(day) == weekend);
    List<LocalDate> days = ofTheKind.isEmpty() ? history.dates() : ofTheKind;
    Map<LocalDateTime, Long> logged = history.perHour();
    return IntStream.range(0, 24)
        .mapToDouble(
            hour -> Lists.median(days, day -> logged.getOrDefault(day.atTime(hour, 0), 0L)))
        .toArray();
  }

  private static long expected(
      LocalDateTime start, LocalDateTime end, ToDoubleFunction<LocalDateTime> inAnHour) {
    double expected = 0;
    for (LocalDateTime time = start; time.isBefore(end); time = time.plusMinutes(30)) {
      expected +=
          inAnHour.applyAsDouble(time) * Math.min(30, ChronoUnit.MINUTES.between(time, end)) / 60;
    }
    return Math.round(expected);
  }

  private static Finding tell(Wording words, List<Gap> gaps) {
    Gap worst = gaps.get(0);
    Finding finding =
        words
            .about("source", "the log", new Span(worst.start, worst.end, worst.expected))
            .with("hours", worst.hours())
            .with("gaps", gaps.size());
    if (worst.hours() > 72) {
      finding.says(
          "Nothing is logged for {|day}, from {start} to {end}.", Math.round(worst.hours() / 24));
    } else {
      finding.says(
          "Nothing is logged for {hours|hour}, from {start} to {end}, when about {requests|request} would be usual.");
    }
    History shown = words.log().history();
    if (gaps.size() > 1) {
      finding
          .says(" The log has {|more gap}.", gaps.size() - 1)
          .evidence(
              "Each gap",
              Wording.table(gaps, "start, end, hours", g -> Stream.of(g.start, g.end, g.hours())));
    } else {
      shown = shown.between(worst.start.minusDays(2), worst.end.plusDays(2));
    }
    return finding
        .says(
            " The server was down, or a part of the log is missing: look for a file that was left out.")
        .evidence(new Timeline("Requests", shown.finestUnit()).bars("all", shown.perHour()));
  }
}
