package weblog.kernel.errors.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The catalogue of known mistakes. It is a Markdown page, so the page and the hints cannot differ.
 * The first entry that fits gives the hint. An entry is:
 *
 * <pre>{@code
 * ### A title
 * <!-- kind: a regular expression, to be found in the fact "kind" -->
 * <!-- code: one for another fact, whose (?<group>named groups) are facts too -->
 *
 * The hint, in one paragraph. It fits only if each ⟨fact⟩ in it is known.
 *
 * - Right: `an example, if given`
 * }</pre>
 */
final class HintCatalogue {
  private static final Pattern CONDITION = Pattern.compile("(?m)^<!-- (\\w+): (.*) -->$");
  private static final Pattern PARAGRAPH = Pattern.compile("(?s)-->\\n\\n(.*?)(?:\\n\\n|$)");
  private static final Pattern EXAMPLE = Pattern.compile("(?m)^- Right: `(.*)`$");
  private static final Pattern GROUP_NAME = Pattern.compile("\\(\\?<([a-zA-Z]+)>");
  private static final Pattern BLANK = Pattern.compile("⟨(\\w+)⟩");

  /** A cure, with a line of code that shows it. That line may be empty. */
  record Hint(String text, String example) {}

  private record Condition(String fact, Pattern pattern) {
    /** Returns the facts with the pattern's named groups, or nothing if it is not found. */
    Optional<Facts> test(Facts facts) {
      return facts.get(fact).map(pattern::matcher).filter(Matcher::find).map(m -> add(m, facts));
    }

    private Facts add(Matcher match, Facts facts) {
      Facts more = facts;
      for (String group : firstGroups(GROUP_NAME, pattern.pattern())) {
        if (match.group(group) != null) {
          more = more.with(group, match.group(group));
        }
      }
      return more;
    }
  }

  private record Entry(List<Condition> conditions, String text, String example) {
    Optional<Hint> hintFor(Facts facts) {
      Optional<Facts> known = Optional.of(facts);
      for (Condition condition : conditions) {
        known = known.flatMap(condition::test);
      }
      return known.filter(this::fillEveryBlank).map(all -> new Hint(filledFrom(all), example));
    }

    private boolean fillEveryBlank(Facts facts) {
      return firstGroups(BLANK, text).stream().allMatch(name -> facts.get(name).isPresent());
    }

    private String filledFrom(Facts facts) {
      return BLANK
          .matcher(text)
          .replaceAll(blank -> Matcher.quoteReplacement(facts.get(blank.group(1)).orElseThrow()));
    }
  }

  private final List<Entry> entries = new ArrayList<>();

  HintCatalogue(String page) {
    for (String section : page.replace("\r\n", "\n").split("(?m)^### ", -1)) {
      List<Condition> conditions =
          CONDITION.matcher(section).results().map(HintCatalogue::condition).toList();
      if (!conditions.isEmpty()) {
        String text = first(PARAGRAPH, section).replace('\n', ' ').replace("`", "");
        entries.add(new Entry(conditions, text, first(EXAMPLE, section)));
      }
    }
  }

  /** An entry fits if it fits the failure itself, or one of its causes. */
  Optional<Hint> find(Failure failure) {
    String code = SourceLine.withoutComments(failure.statement());
    List<Facts> causes =
        failure.causes().stream()
            .map(facts -> facts.with("error", failure.firstLine()).with("code", code))
            .toList();
    for (Entry entry : entries) {
      for (Facts facts : causes) {
        Optional<Hint> hint = entry.hintFor(facts);
        if (hint.isPresent()) {
          return hint;
        }
      }
    }
    return Optional.empty();
  }

  private static Condition condition(MatchResult comment) {
    return new Condition(comment.group(1), Pattern.compile(comment.group(2)));
  }

  private static String first(Pattern pattern, String text) {
    return firstGroups(pattern, text).stream().findFirst().orElse("");
  }

  private static List<String> firstGroups(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1)).toList();
  }
}
