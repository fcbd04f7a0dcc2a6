package weblog.report.caveats.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import weblog.report.Finding;
import weblog.report.rules.internal.Event;
import weblog.report.rules.internal.Kind;
import weblog.report.rules.internal.Search;
import weblog.report.rules.internal.Wording;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.LogSummary;
import weblog.report.summary.internal.Overview;
import weblog.report.summary.internal.Records;
import weblog.report.summary.internal.SiteFiles;
import weblog.report.summary.internal.Span;

/** Files that repeat each other's lines, or a server that logs each request twice. */
public final class RepeatedLines {
  public static final Kind<?> KIND =
      new Kind<>(
          "repeated-lines",
          Kind.ABOUT_THE_LOG,
          "files that repeat each other",
          List.of("time"),
          Map.of(),
          RepeatedLines::find,
          RepeatedLines::tell);

  /** A large log is searched in whole only if a sample of about this many lines has repeats. */
  private static final int SAMPLE = 200_000;

  /** A monitor asks two servers for the same thing in the same second. */
  private static final String REPEATS =
      """
      WITH lines AS (
        SELECT moment, count(*) AS lines, count(DISTINCT file_path) AS files,
          min(file_path) AS original, max(file_path) AS copy
        FROM requests
        WHERE moment IS NOT NULL AND agent_kind NOT IN ('own', 'monitor') AND pmod(hash(time), %d) = 0
        GROUP BY moment, host, method, path, query, status, content_size, user_agent HAVING files > 1
      )
      SELECT original, copy, min(moment) AS first, max(moment) AS last, sum(lines - lines DIV files) AS requests
      FROM lines GROUP BY ALL HAVING count(*) >= 20""";

  /** The surplus lines of two files, or of the log itself if those are null. */
  private record Repeat(String original, String copy, Span span) implements Event {}

  private RepeatedLines() {}

  private static List<Repeat> find(Search search) {
    LogSummary log = search.log();
    Map<String, Span> files = SiteFiles.spans(log.overview().files(), Overview.FileDay::filePath);
    long step = 1 + log.total().requests() / SAMPLE;
    if (Span.overlap(files.values(), 1) && (step == 1 || !repeats(search, step).isEmpty())) {
      List<Repeat> copies = Lists.where(repeats(search, 1), repeat -> isCopy(repeat, files));
      if (!copies.isEmpty()) {
        return copies;
      }
    }
    Span half = log.total().counting(log.total().requests() / 2);
    return isDoubled(log.history()) ? List.of(new Repeat(null, null, half)) : List.of();
  }

  private static List<Repeat> repeats(Search search, long step) {
    return Records.top(search.sql(REPEATS.formatted(step)), 100, Repeat.class);
  }

  /** By chance, two sites share a few lines. A copy shares most of those in its time. */
  private static boolean isCopy(Repeat repeat, Map<String, Span> files) {
    return Stream.of(files.get(repeat.original), files.get(repeat.copy))
        .anyMatch(
            file ->
                repeat.span.requests()
                    >= 0.25 * file.requests() * repeat.span.minutes() / file.minutes());
  }

  /** Each hour's count of each status is even only if each line is there twice. */
  private static boolean isDoubled(History history) {
    List<Span> counts = history.counts().stream().map(History.Count::span).toList();
    return counts.size() >= 30
        && Lists.where(counts, span -> span.requests() % 2 == 1).size() <= 0.02 * counts.size()
        && Lists.where(
                    counts,
                    s -> s.requests() == 2 && s.first() != null && s.first().equals(s.last()))
                .size()
            >= 3;
  }

  private static Finding tell(Wording words, List<Repeat> repeats) {
    Repeat worst = repeats.get(0);
    Span all = Span.of(repeats, Repeat::span);
    if (worst.copy == null) {
      return words
          .about("file", "the log", all)
          .says("Every request seems to be logged twice, so the figures are doubled.")
          .says(" Look for two log directives that write to one file.");
    }
    Finding finding =
        words
            .about("file", SiteFiles.shortName(worst.copy), all)
            .with("repeats", SiteFiles.shortName(worst.original))
            .with("percent", words.percent(all.requests()))
            .says("{file} repeats lines of {repeats}");
    if (repeats.size() > 1) {
      finding.says(", as in {|more pair} of files", repeats.size() - 1);
    }
    return finding
        .says(". So the figures count {requests|request} twice, {percent}% of all.")
        .says(" Leave the copy out, and run the report again.")
        .evidence(
            "What is repeated",
            Wording.table(
                repeats,
                "file, repeats, requests",
                r ->
                    Stream.of(
                        SiteFiles.shortName(r.copy),
                        SiteFiles.shortName(r.original),
                        r.span.requests())));
  }
}
