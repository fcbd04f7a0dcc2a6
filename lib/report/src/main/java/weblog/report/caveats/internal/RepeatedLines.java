package weblog.report.caveats.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.hash;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.pmod;

import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import weblog.report.Finding;
import weblog.report.Group;
import weblog.report.Groups;
import weblog.report.internal.Amounts;
import weblog.report.rules.internal.Inquiry;
import weblog.report.rules.internal.Rule;
import weblog.report.summary.internal.Agent;
import weblog.report.summary.internal.Counts;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.SiteFiles;

/** Files that repeat each other's lines, or a server that logs each request twice. */
public final class RepeatedLines implements Rule {
  private static final int LEAST_LINES = 20;

  /** A large log is searched in whole only if a sample of about this many lines has repeats. */
  private static final int SAMPLE = 200_000;

  @Override
  public String topic() {
    return "files that repeat each other";
  }

  @Override
  public List<String> needs() {
    return List.of("time");
  }

  @Override
  public List<Finding> find(Inquiry inquiry) {
    LogSummary log = inquiry.log();
    Groups files =
        log.overview()
            .files()
            .where(file -> file.is("wanted") && file.first() != null)
            .by("file_path");
    if (files.size() > 1 && SiteFiles.overlap(files)) {
      long step = 1 + log.total().requests() / SAMPLE;
      Column sampled = pmod(hash(col("time")), lit(step)).equalTo(0);
      if (step == 1 || !repeats(log.requests().where(sampled)).isEmpty()) {
        Groups repeats = repeats(log.requests()).where(repeat -> isCopy(repeat, files));
        if (!repeats.isEmpty()) {
          return List.of(tell(log, repeats));
        }
      }
    }
    return isDoubled(log) ? List.of(tellDoubled(log)) : List.of();
  }

  /** Counts the requests that are in several files, by the first and last of those files. */
  private static Groups repeats(Dataset<Row> requests) {
    // A monitor asks two servers for the same thing in the same second.
    Dataset<Row> lines =
        requests
            .where("moment IS NOT NULL AND NOT " + Agent.ROUTINE)
            .groupBy(
                "moment", "host", "method", "path", "query", "status", "content_size", "user_agent")
            .agg(
                expr("count(*) AS lines"),
                expr("min(file_path) AS original"),
                expr("max(file_path) AS copy"),
                expr("count(DISTINCT file_path) AS files"))
            .where("files > 1");
    Dataset<Row> pairs =
        Counts.by(lines, List.of("original", "copy"), "sum(lines - lines DIV files) AS surplus");
    return Counts.top(pairs.where(col("requests").geq(LEAST_LINES)), 100);
  }

  /** By chance, two sites share a few lines. A copy shares most of those in its time. */
  private static boolean isCopy(Group repeat, Groups files) {
    Function<Object, Group> file = files.lookUp("file_path");
    double seconds = 1 + ChronoUnit.SECONDS.between(repeat.first(), repeat.last());
    double usual =
        Stream.of("original", "copy")
            .map(column -> file.apply(repeat.get(column)))
            .mapToDouble(
                f -> f.requests() * seconds / (1 + ChronoUnit.SECONDS.between(f.first(), f.last())))
            .min()
            .orElseThrow();
    return repeat.number("surplus") >= 0.25 * usual;
  }

  private static Finding tell(LogSummary log, Groups repeats) {
    Groups named =
        repeats
            .with("file", pair -> SiteFiles.shortName(pair.text("copy")))
            .with("repeats", pair -> SiteFiles.shortName(pair.text("original")));
    Group worst = Counts.head(named);
    long surplus = Counts.sum(repeats, "surplus");
    Finding finding =
        new Finding("repeated-lines", "file", worst.text("file"))
            .covering(repeats.total().first(), repeats.total().last(), surplus)
            .with("repeats", worst.get("repeats"))
            .with("percent", Amounts.percent(surplus, log.total().requests()))
            .says("{file} repeats lines of {repeats}");
    if (repeats.size() > 1) {
      finding.says(", as in {|more pair} of files", repeats.size() - 1);
    }
    return finding
        .says(". So the figures count {requests|request} twice, {percent}% of all.")
        .says(" Leave the copy out, and run the report again.")
        .evidence(
            "What is repeated", named.limit(20).select("file", "repeats", "surplus AS requests"));
  }

  /** Each hour's count of each status is even only if each line is there twice. */
  private static boolean isDoubled(LogSummary log) {
    Groups counts = log.overview().statuses();
    return counts.size() >= 30
        && counts.where(g -> g.requests() % 2 == 1).size() <= 0.02 * counts.size()
        && counts
                .where(g -> g.requests() == 2 && g.first() != null && g.first().equals(g.last()))
                .size()
            >= 3;
  }

  private static Finding tellDoubled(LogSummary log) {
    return new Finding("repeated-lines", "file", "the log")
        .covering(log.total().first(), log.total().last(), log.total().requests() / 2)
        .says("Every request seems to be logged twice, so the figures are doubled.")
        .says(" Look for two log directives that write to one file.");
  }
}
