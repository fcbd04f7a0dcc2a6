package weblog.report.traffic.internal;

import static org.apache.spark.sql.functions.col;

import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.internal.Amounts;
import weblog.report.rules.internal.Inquiry;
import weblog.report.rules.internal.Rule;
import weblog.report.rules.internal.Threshold;
import weblog.report.summary.internal.Counts;
import weblog.report.summary.internal.LogSummary;

/** A large file that takes much of all bytes sent, in few of the requests. */
public final class HeavyFiles implements Rule {
  private static final Threshold SHARE = new Threshold("heavy-file.share_of_bytes", 0.25);
  private static final Threshold MEGABYTES = new Threshold("heavy-file.megabytes", 100);

  /** Above this share of the requests, the file is what the site is there for. */
  private static final double SHARE_OF_REQUESTS = 0.05;

  @Override
  public String topic() {
    return "files that take most of the bytes";
  }

  @Override
  public List<Threshold> thresholds() {
    return List.of(SHARE, MEGABYTES);
  }

  @Override
  public List<String> needs() {
    return List.of("content_size");
  }

  @Override
  public List<Finding> find(Inquiry inquiry) {
    LogSummary log = inquiry.log();
    double all = log.total().number("bytes");
    double least = Math.max(1e6 * inquiry.limit(MEGABYTES), inquiry.limit(SHARE) * all);
    if (all < least) {
      return List.of();
    }
    Dataset<Row> large =
        log.byPath()
            .where("path IS NOT NULL")
            .where(col("served_bytes").geq(least))
            .selectExpr(
                "vhost AS site", "path", "served AS requests", "ranges", "served_bytes AS bytes");
    Groups files =
        Counts.all(large)
            .where(
                file ->
                    file.requests() - file.number("ranges")
                        <= SHARE_OF_REQUESTS * log.total().requests())
            .with("percent", file -> Amounts.percent(file.number("bytes"), all))
            .sorted(Comparator.comparingDouble(file -> -file.number("bytes")));
    return files.isEmpty() ? List.of() : List.of(tell(inquiry, files));
  }

  private static Finding tell(Inquiry inquiry, Groups files) {
    Group worst = Counts.head(files);
    Dataset<Row> its =
        inquiry
            .log()
            .requests()
            .where("status < 400")
            .where(Counts.sameAs(worst, "path"))
            .where(col("vhost").eqNullSafe(worst.get("site")));
    Groups hosts = Counts.top(Counts.by(its, List.of("host"), Counts.BYTES), 50_000);
    Finding finding =
        inquiry
            .aboutPath("heavy-file", worst)
            .covering(hosts.total().first(), hosts.total().last(), worst.requests())
            .with("bytes", worst.get("bytes"))
            .with("percent", worst.get("percent"))
            .says(
                " is {percent}% of all bytes sent: "
                    + Amounts.size(worst.number("bytes"))
                    + " in {requests|request}.");
    if (files.size() > 1) {
      inquiry.listOthers(finding.says(" Next, in percent:"), files, "percent");
      finding.says(".");
    }
    return finding
        .says(" If that is not what you want, make it smaller, cache it, or take it away.")
        .evidence("The files", inquiry.pathTable(files, "requests", "bytes", "percent"))
        .evidence("Who fetched it", hosts.by("host").top(10).select("host", "requests", "bytes"));
  }
}
