package weblog.report.caveats.internal;

import java.util.List;
import java.util.Locale;
import weblog.report.Finding;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.Rows;
import weblog.report.rules.internal.Inquiry;
import weblog.report.rules.internal.Rule;
import weblog.report.summary.internal.Counts;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.SiteFiles;

/** Says that the report is in UTC, because the lines are on several clocks. */
public final class MixedOffsets implements Rule {
  @Override
  public String topic() {
    return "times on several clocks";
  }

  @Override
  public List<String> needs() {
    return List.of("time");
  }

  @Override
  public List<Finding> find(Inquiry inquiry) {
    LogSummary log = inquiry.log();
    if (!log.hasMixedOffsets()) {
      return List.of();
    }
    Groups files =
        log.overview()
            .files()
            .where(file -> file.get("offset") != null)
            .with("utc_offset", MixedOffsets::offsetOf);
    Rows table = new Rows("file", "offset", "requests");
    for (Groups part :
        Counts.splitBy(files, "file_path", "utc_offset").stream().limit(30).toList()) {
      Group any = Counts.head(part);
      table.add(
          SiteFiles.shortName(any.text("file_path")),
          any.get("utc_offset"),
          part.total().requests());
    }
    List<String> offsets = files.by("offset").stream().map(MixedOffsets::offsetOf).toList();
    return List.of(
        new Finding("mixed-offsets", "source", "the log")
            .covering(log.total())
            .says(
                "The times are logged with different offsets (" + String.join(", ", offsets) + "),")
            .says(" so all dates and hours here are in UTC. Set ZONE for another clock.")
            .evidence("The offsets", table));
  }

  private static String offsetOf(Group group) {
    long minutes = Counts.of(group, "offset");
    return String.format(
        Locale.ROOT,
        "%s%02d:%02d",
        minutes < 0 ? "-" : "+",
        Math.abs(minutes) / 60,
        Math.abs(minutes) % 60);
  }
}
