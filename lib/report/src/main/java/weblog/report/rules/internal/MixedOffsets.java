package weblog.report.rules.internal;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Overview.FileDay;
import weblog.report.summary.internal.SiteFiles;
import weblog.report.summary.internal.Span;

/** Says that the report is in UTC, because the lines are on several clocks. */
final class MixedOffsets {
  static final Kind<?> KIND =
      Kind.of("mixed-offsets", Kind.CAVEAT, MixedOffsets::find, MixedOffsets::tell)
          .lookingFor("times on several clocks", "time");

  /** A file's lines with one offset, in minutes. */
  private record Clock(String file, long minutes, long requests) implements Event {
    String offset() {
      return ZoneOffset.ofTotalSeconds(60 * (int) minutes).getId().replace("Z", "+00:00");
    }
  }

  private static List<Clock> find(Search search) {
    List<FileDay> days = Lists.where(search.log.overview().files(), day -> day.offset() != null);
    List<Clock> clocks = new ArrayList<>();
    for (List<FileDay> its : Lists.groups(days, day -> List.of(day.filePath(), day.offset()))) {
      String file = SiteFiles.shortName(its.get(0).filePath());
      clocks.add(new Clock(file, its.get(0).offset(), Span.of(its, FileDay::span).requests()));
    }
    return search.log.read().mixedOffsets() ? Lists.descending(clocks, c -> -c.minutes) : List.of();
  }

  private static void tell(Draft draft, List<Clock> clocks) {
    List<String> offsets = clocks.stream().map(Clock::offset).distinct().toList();
    draft
        .about("source", "the log", draft.log.total())
        .says("The times are logged with different offsets (" + String.join(", ", offsets) + "),")
        .says(" so all dates and hours here are in UTC. Set ZONE for another clock.")
        .table(
            "The offsets",
            clocks,
            "file, offset, requests",
            c -> Stream.of(c.file, c.offset(), c.requests));
  }
}
