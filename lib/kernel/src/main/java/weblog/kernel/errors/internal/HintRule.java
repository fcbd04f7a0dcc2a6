package weblog.kernel.errors.internal;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A known mistake. It is written in Markdown, so the page and the hint cannot differ:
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
record HintRule(List<Condition> conditions, Hint hint) {
  private static final Pattern CONDITION = Pattern.compile("(?m)^<!-- (\\w+): (.*) -->$");
  private static final Pattern PARAGRAPH = Pattern.compile("(?s)-->\\n\\n(.*?)(?:\\n\\n|$)");
  private static final Pattern EXAMPLE = Pattern.compile("(?m)^- Right: `(.*)`$");
  private static final Pattern GROUP_NAME = Pattern.compile("\\(\\?<([a-zA-Z]+)>");
  private static final Pattern BLANK = Pattern.compile("⟨(\\w+)⟩");

  /** A cure, with a line of code that shows it. That line may be empty. */
  record Hint(String text, String example) {}

  record Condition(String fact, Pattern pattern) {
    /** Returns the facts with the pattern's named groups, or nothing if it is not found. */
    Optional<Facts> test(Facts facts) {
      return facts.get(fact).map(pattern::matcher).filter(Matcher::find).map(m -> add(m, facts));
    }

    private List<String> groupNames() {
      return firstGroups(GROUP_NAME, pattern.pattern());
    }

    private Facts add(Matcher match, Facts facts) {
      Facts more = facts;
      for (String group : groupNames()) {
        if (match.group(group) != null) {
          more = more.with(group, match.group(group));
        }
      }
      return more;
    }
  }

  /**
   * Reads an entry. One without a condition is only for people to read.
   *
   * @throws IllegalArgumentException if a pattern is broken, or a fact does not exist
   */
  static Optional<HintRule> parse(String entry, Set<String> knownFacts) {
    List<Condition> conditions =
        CONDITION
            .matcher(entry)
            .results()
            .map(comment -> new Condition(comment.group(1), Pattern.compile(comment.group(2))))
            .toList();
    if (conditions.isEmpty()) {
      return Optional.empty();
    }
    String text = first(PARAGRAPH, entry).replace('\n', ' ').replace("`", "");
    HintRule rule = new HintRule(conditions, new Hint(text, first(EXAMPLE, entry)));
    rule.checkFacts(knownFacts);
    return Optional.of(rule);
  }

  Optional<Hint> hintFor(Facts facts) {
    Optional<Facts> known = Optional.of(facts);
    for (Condition condition : conditions) {
      known = known.flatMap(condition::test);
    }
    return known.filter(this::fillEveryBlank).map(all -> new Hint(filledFrom(all), hint.example()));
  }

  private void checkFacts(Set<String> known) {
    Set<String> groups = new HashSet<>();
    for (Condition condition : conditions) {
      checkFact(condition.fact(), known, groups);
      groups.addAll(condition.groupNames());
    }
    firstGroups(BLANK, hint.text()).forEach(blank -> checkFact(blank, known, groups));
  }

  private static void checkFact(String fact, Set<String> known, Set<String> groups) {
    if (!known.contains(fact) && !groups.contains(fact)) {
      throw new IllegalArgumentException("There is no fact \"" + fact + "\"");
    }
  }

  private boolean fillEveryBlank(Facts facts) {
    return firstGroups(BLANK, hint.text()).stream().allMatch(name -> facts.get(name).isPresent());
  }

  private String filledFrom(Facts facts) {
    return BLANK
        .matcher(hint.text())
        .replaceAll(blank -> Matcher.quoteReplacement(facts.get(blank.group(1)).orElseThrow()));
  }

  private static String first(Pattern pattern, String text) {
    return firstGroups(pattern, text).stream().findFirst().orElse("");
  }

  private static List<String> firstGroups(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1)).toList();
  }
}
