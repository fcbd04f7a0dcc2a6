package weblog.report.caveats.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import weblog.report.Finding;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Overview.FileDay;
import weblog.report.summary.internal.SiteFiles;
import weblog.report.summary.internal.Span;

/** Says that the report is in UTC, because the lines are on several clocks. */
public final class MixedOffsets {
  public static final Kind<?> KIND =
      new Kind<>(
          "mixed-offsets",
          Kind.ABOUT_THE_LOG,
          "times on several clocks",
          List.of("time"),
          Map.of(),
          MixedOffsets::find,
          MixedOffsets::tell);

  /** A file's lines with one offset, in minutes. */
  private record Clock(String file, long offset, long requests) implements Event {}

  private MixedOffsets() {}

  private static List<Clock> find(Search search) {
    LogSummary log = search.log();
    List<FileDay> days =
        Lists.where(log.overview().files(), day -> log.hasMixedOffsets() && day.offset() != null);
    return Lists.groupBy(days, day -> List.of(day.filePath(), day.offset())).values().stream()
        .map(
            its ->
                new Clock(
                    SiteFiles.shortName(its.get(0).filePath()),
                    its.get(0).offset(),
                    Span.of(its, FileDay::span).requests()))
        .toList();
  }

  private static Finding tell(Wording words, List<Clock> clocks) {
    List<String> offsets =
        clocks.stream().map(Clock::offset).distinct().sorted().map(MixedOffsets::written).toList();
    return words
        .about("source", "the log", words.log().total())
        .says("The times are logged with different offsets (" + String.join(", ", offsets) + "),")
        .says(" so all dates and hours here are in UTC. Set ZONE for another clock.")
        .evidence(
            "The offsets",
            Wording.table(
                clocks,
                "file, offset, requests",
                c -> Stream.of(c.file, written(c.offset), c.requests)));
  }

  private static String written(long minutes) {
    return String.format(
        Locale.ROOT,
        "%s%02d:%02d",
        minutes < 0 ? "-" : "+",
        Math.abs(minutes) / 60,
        Math.abs(minutes) % 60);
  }
}
