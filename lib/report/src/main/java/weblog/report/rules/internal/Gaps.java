package weblog.report.rules.internal;

import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import weblog.report.Timeline;
import weblog.report.internal.Amounts;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Span;
import weblog.report.summary.internal.UnusualDays;

/**
 * A silence in hours in which the site serves visitors on nearly all other working days, or weekend
 * days. Scanners come at any hour, so requests that fail do not count towards what is usual.
 */
final class Gaps {
  /** Summer time skips 60 minutes, which is no gap. */
  static final Kind<?> KIND =
      Kind.of("gap", 7, Gaps::find, Gaps::tell)
          .lookingFor("gaps in the log", "time")
          .limitedBy(Map.of("minutes", 90, "expected_requests", 100));

  /** The requests of its span are those that would be usual. */
  private record Gap(Span span) implements Event {
    double hours() {
      return Amounts.round((span.minutes() - 1) / 60.0, 1);
    }
  }

  private static List<Gap> find(Search search) {
    History all = search.log.history();
    History served = search.log.overview().has("status") ? all.withStatus(0, 399) : all;
    double[] workingDay = usualHours(all, served.perHour(), false);
    double[] weekend = usualHours(all, served.perHour(), true);
    // A weekend of which nothing is known may be as quiet as a night.
    double night = Arrays.stream(workingDay).min().orElseThrow();
    Arrays.setAll(weekend, hour -> Double.isNaN(weekend[hour]) ? night : weekend[hour]);
    List<Span> hours = all.hours();
    List<Gap> gaps = new ArrayList<>();
    for (int i = 1; i < hours.size(); i++) {
      Span gap = between(hours.get(i - 1), hours.get(i), workingDay, weekend);
      boolean isLong = gap.minutes() > search.limit("minutes");
      if (isLong && gap.requests() >= search.limit("expected_requests")) {
        gaps.add(new Gap(gap));
      }
    }
    var lost = gaps.stream().filter(gap -> gap.hours() > 72).map(Gap::span).toList();
    Predicate<Span> kept = week -> lost.stream().noneMatch(s -> Span.overlap(List.of(s, week), 0));
    gaps.removeIf(
        gap -> gap.hours() <= 72 && isWeekly(gap.span, kept.and(all.total()::holds), served));
    // A site with a handful of users often falls silent for a while. Those are no gaps.
    boolean ordinary = gaps.size() >= 5 && gaps.stream().allMatch(gap -> gap.hours() < 6);
    return ordinary ? List.of() : Lists.descending(gaps, gap -> gap.span.requests());
  }

  /** Returns the silence between two hours, with the requests that would be usual in it. */
  private static Span between(Span before, Span after, double[] workingDay, double[] weekend) {
    Span silence = new Span(/* first= */ before.last(), /* last= */ after.first(), 0);
    // In a log of one day, only those two hours tell, unless the silence may be the night.
    LocalDateTime three = after.first().minusHours(3).toLocalDate().atTime(3, 0);
    boolean atNight = before.last().isBefore(three) && silence.minutes() > 5 * 60;
    long around = atNight ? 0 : Math.min(before.requests(), after.requests());
    double expected = 0;
    for (var time = before.last(); time.isBefore(after.first()); time = time.plusMinutes(30)) {
      double[] day = UnusualDays.isWeekend(time.toLocalDate()) ? weekend : workingDay;
      double share = Math.min(30, ChronoUnit.MINUTES.between(time, after.first())) / 60.0;
      expected += share * (Double.isNaN(day[time.getHour()]) ? around : day[time.getHour()]);
    }
    return silence.counting(Math.round(expected));
  }

  /** Returns the median of each hour: 0 if it is often silent, and NaN if no other day tells. */
  private static double[] usualHours(
      History all, Map<LocalDateTime, Long> served, boolean weekend) {
    var days = Lists.where(all.dates(), day -> UnusualDays.isWeekend(day) == weekend);
    TreeSet<LocalDateTime> hours = new TreeSet<>(all.perHour().keySet());
    double[] usual = new double[24];
    for (int hour = 0; hour < 24; hour++) {
      var onEachDay = days.stream().map(LocalTime.of(hour, 0)::atDate).toList();
      List<LocalDateTime> logged = Lists.where(onEachDay, time -> isCovered(time, hours));
      List<LocalDateTime> busy = Lists.where(logged, served::containsKey);
      // One of the silent hours may be the gap itself.
      boolean oftenSilent = logged.size() > 1 && busy.size() < 0.75 * (logged.size() - 1);
      usual[hour] = oftenSilent ? 0 : Lists.median(busy, served::get);
    }
    // An hour in which work starts or ends may be silent for most of its time.
    IntPredicate inner = hour -> usual[(hour + 23) % 24] != 0 && usual[(hour + 1) % 24] != 0;
    return IntStream.range(0, 24).mapToDouble(hour -> inner.test(hour) ? usual[hour] : 0).toArray();
  }

  /** A shop may be closed on Mondays. Then the weeks before and after are quiet at that time. */
  private static boolean isWeekly(Span gap, Predicate<Span> isLogged, History served) {
    List<Span> weeks = Lists.where(List.of(gap.plusWeeks(-1), gap.plusWeeks(1)), isLogged);
    Predicate<Span> quiet = week -> 10 * served.around(week, 0).total().requests() < gap.requests();
    return !weeks.isEmpty() && weeks.stream().allMatch(quiet);
  }

  /** An hour outside the log, or in a silence of about a day, says nothing of what is usual. */
  private static boolean isCovered(LocalDateTime hour, NavigableSet<LocalDateTime> logged) {
    LocalDateTime after = logged.ceiling(hour);
    LocalDateTime before = logged.floor(hour);
    return before != null && after != null && before.plusHours(20).isAfter(after);
  }

  private static void tell(Draft draft, List<Gap> gaps) {
    Gap worst = gaps.get(0);
    boolean days = worst.hours() > 72;
    History all = draft.log.history();
    History shown = gaps.size() > 1 ? all : all.around(worst.span, 48);
    ChronoUnit unit = shown.total().minutes() <= 60 * 24 * 60 ? ChronoUnit.HOURS : ChronoUnit.DAYS;
    draft
        .about("source", "the log", worst.span)
        .with("hours", worst.hours())
        .with("gaps", gaps.size())
        .says("Nothing is logged for")
        .says(days ? " {|day}" : " {hours|hour}", Math.round(worst.hours() / 24))
        .says(", from {start} to {end}")
        .says(days ? "." : ", when about {requests|request} would be usual.")
        .saysIf(gaps.size() > 1, " The log has {|more gap}.", gaps.size() - 1)
        .says(days ? " Look" : " Unless it was a day off, look")
        .says(" for a file that was left out, or for an outage.")
        .table(
            "Each gap",
            Lists.ifSeveral(gaps),
            "start, end, hours",
            g -> Stream.of(g.span.first(), g.span.last(), g.hours()))
        .chart(new Timeline("Requests", unit).bars("all", shown.perHour()));
  }
}
