package weblog.report.caveats.internal;

import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import weblog.report.Finding;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.Rows;
import weblog.report.Timeline;
import weblog.report.internal.Amounts;
import weblog.report.rules.internal.Inquiry;
import weblog.report.rules.internal.Rule;
import weblog.report.rules.internal.Threshold;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.UnusualDays;

/**
 * A silence in which many requests were to be expected. A quiet night is no gap: what is expected
 * in an hour is the median of that hour on the other working days, or weekend days.
 */
public final class Gaps implements Rule {
  /** Summer time skips 60 minutes. */
  private static final Threshold MINUTES = new Threshold("gap.minutes", 90);

  private static final Threshold EXPECTED = new Threshold("gap.expected_requests", 100);

  private record Gap(LocalDateTime start, LocalDateTime end, long expected) {
    double hours() {
      return Amounts.round(ChronoUnit.MINUTES.between(start, end) / 60.0, 1);
    }
  }

  @Override
  public String topic() {
    return "gaps in the log";
  }

  @Override
  public List<Threshold> thresholds() {
    return List.of(MINUTES, EXPECTED);
  }

  @Override
  public List<String> needs() {
    return List.of("time");
  }

  @Override
  public List<Finding> find(Inquiry inquiry) {
    LogSummary log = inquiry.log();
    Groups days = log.overview().statuses().by("date");
    double[] workingDay = usualHours(log, days, false);
    double[] weekend = usualHours(log, days, true);
    List<Group> hours = log.hours().list();
    List<Gap> gaps = new ArrayList<>();
    for (int i = 1; i < hours.size(); i++) {
      LocalDateTime start = hours.get(i - 1).last();
      LocalDateTime end = hours.get(i).first();
      // In a log too short for medians, it is the quieter of the hours around the silence.
      long around = Math.min(hours.get(i - 1).requests(), hours.get(i).requests());
      ToDoubleFunction<LocalDateTime> usual =
          days.size() < 3
              ? time -> around
              : time ->
                  (UnusualDays.isWeekend(time.toLocalDate()) ? weekend : workingDay)
                      [time.getHour()];
      if (ChronoUnit.MINUTES.between(start, end) >= inquiry.limit(MINUTES)) {
        gaps.add(new Gap(start, end, expected(start, end, usual)));
      }
    }
    gaps.removeIf(gap -> gap.expected < inquiry.limit(EXPECTED));
    gaps.sort(Comparator.comparing(Gap::expected).reversed());
    return areOrdinaryPauses(gaps) ? List.of() : List.of(tell(log, gaps));
  }

  /** A site with a handful of users often falls silent for a while. Those are no gaps. */
  private static boolean areOrdinaryPauses(List<Gap> gaps) {
    return gaps.isEmpty() || (gaps.size() >= 5 && gaps.stream().allMatch(gap -> gap.hours() < 6));
  }

  private static double[] usualHours(LogSummary log, Groups allDays, boolean weekend) {
    Groups ofTheKind = allDays.where(day -> UnusualDays.isWeekend(day.date("date")) == weekend);
    Groups days = ofTheKind.isEmpty() ? allDays : ofTheKind;
    Function<Object, Group> logged = log.hours().lookUp("time");
    double[] usual = new double[24];
    Arrays.setAll(
        usual,
        hour ->
            days.with("then", day -> logged.apply(day.date("date").atTime(hour, 0)).requests())
                .median("then"));
    return usual;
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

  private static Finding tell(LogSummary log, List<Gap> gaps) {
    Gap worst = gaps.get(0);
    Finding finding =
        new Finding("gap", "source", "the log")
            .covering(worst.start, worst.end, worst.expected)
            .with("hours", worst.hours())
            .with("gaps", gaps.size());
    if (worst.hours() > 72) {
      finding.says(
          "Nothing is logged for {|day}, from {start} to {end}.", Math.round(worst.hours() / 24));
    } else {
      finding.says(
          "Nothing is logged for {hours|hour}, from {start} to {end}, when about {requests|request} would be usual.");
    }
    Groups shown = log.hours();
    if (gaps.size() > 1) {
      Rows all = new Rows("start", "end", "hours");
      gaps.stream().limit(50).forEach(gap -> all.add(gap.start, gap.end, gap.hours()));
      finding.says(" The log has {|more gap}.", gaps.size() - 1).evidence("Each gap", all);
    } else {
      shown =
          shown.where(
              h ->
                  h.last().isAfter(worst.start.minusDays(2))
                      && h.first().isBefore(worst.end.plusDays(2)));
    }
    boolean brief = ChronoUnit.DAYS.between(shown.total().first(), shown.total().last()) <= 60;
    return finding
        .says(
            " The server was down, or a part of the log is missing: look for a file that was left out.")
        .evidence(
            new Timeline("Requests", brief ? ChronoUnit.HOURS : ChronoUnit.DAYS)
                .bars("all", shown, "requests"));
  }
}
