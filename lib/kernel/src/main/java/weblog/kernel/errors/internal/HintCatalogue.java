package weblog.kernel.errors.internal;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import weblog.kernel.errors.internal.HintRule.Hint;

/** The known mistakes. The first rule that fits gives the hint. */
final class HintCatalogue {
  private final List<HintRule> rules = new ArrayList<>();

  /** A faulty rule is reported and left out, so that it takes no other hint with it. */
  HintCatalogue(List<HintFile> files, Consumer<String> faults) {
    Set<String> knownFacts = Facts.knownNames();
    for (HintFile file : files) {
      for (String entry : file.entries().toList()) {
        try {
          HintRule.parse(entry, knownFacts).ifPresent(rules::add);
        } catch (IllegalArgumentException e) {
          String title = entry.lines().findFirst().orElse("");
          faults.accept(
              "The hint \"" + title + "\" in " + file.name() + " is left out. " + e.getMessage());
        }
      }
    }
  }

  /** Reads a course's own hints, and after them the lab's. */
  static HintCatalogue load(Consumer<String> faults) {
    List<HintFile> files = new ArrayList<>();
    try {
      HintFile.ofTheCourse().ifPresent(files::add);
    } catch (UncheckedIOException e) {
      faults.accept(e.getMessage());
    }
    files.addAll(HintFile.ofTheLab());
    return new HintCatalogue(files, faults);
  }

  /** A rule fits if it fits the failure itself, or one of its causes. */
  Optional<Hint> find(Failure failure) {
    String code = SourceLine.withoutComments(failure.statement());
    List<Facts> causes =
        failure.causes().stream()
            .map(facts -> facts.with("error", failure.firstLine()).with("code", code))
            .toList();
    for (HintRule rule : rules) {
      for (Facts facts : causes) {
        Optional<Hint> hint = rule.hintFor(facts);
        if (hint.isPresent()) {
          return hint;
        }
      }
    }
    return Optional.empty();
  }
}
