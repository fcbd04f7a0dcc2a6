package weblog.report.rules.internal;

import static weblog.report.summary.internal.SiteFiles.shortName;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import weblog.report.summary.internal.Copies.Copy;
import weblog.report.summary.internal.History;
import weblog.report.summary.internal.Lists;
import weblog.report.summary.internal.Span;

/** Files that repeat each other's lines, or a server that logs each request twice. */
final class RepeatedLines {
  static final Kind<?> KIND =
      Kind.of("repeated-lines", Kind.CAVEAT, RepeatedLines::find, RepeatedLines::tell)
          .lookingFor("files that repeat each other", "time");

  /** With no copies, the lines are repeated within the files. */
  private record Repeats(List<Copy> copies) implements Event {}

  /** Each hour's count of each status is even only if each line is there twice. */
  private static List<Repeats> find(Search search) {
    List<Span> counts = search.log.history().counts().stream().map(History.Count::span).toList();
    Predicate<Span> isTwin =
        s -> s.requests() == 2 && s.first() != null && s.first().equals(s.last());
    boolean doubled =
        counts.size() >= 30
            && Lists.where(counts, span -> span.requests() % 2 == 1).size() <= 0.02 * counts.size()
            && Lists.where(counts, isTwin).size() >= 3;
    List<Copy> copies = search.log.read().copies();
    return doubled || !copies.isEmpty() ? List.of(new Repeats(copies)) : List.of();
  }

  private static void tell(Draft draft, List<Repeats> one) {
    List<Copy> copies = one.get(0).copies;
    if (copies.isEmpty()) {
      draft
          .about("file", "the log", draft.log.total().counting(draft.log.total().requests() / 2))
          .says("Every request seems to be logged twice, so the figures are doubled.")
          .says(" Look for two log directives that write to one file.");
      return;
    }
    Copy worst = copies.get(0);
    boolean whole = worst.whole();
    draft
        .about("file", shortName(worst.file()), Span.of(copies, Copy::span))
        .with("repeats", shortName(worst.other()))
        .withPercent()
        .saysIf(whole, "{file} repeats lines of {repeats}, and has none of its own.")
        .saysIf(!whole, "{file} and {repeats} share the lines from {}", worst.span().first())
        .saysIf(!whole, " to {}. Each has lines of its own too, so keep both.", worst.span().last())
        .saysIf(copies.size() > 1, " Lines are shared in {|more pair} of files.", copies.size() - 1)
        .says(" The report counts each request once, and passes over {requests|repeat}.")
        .table(
            "What is repeated",
            copies,
            "file, repeats, requests",
            c -> Stream.of(shortName(c.file()), shortName(c.other()), c.span().requests()));
  }
}
