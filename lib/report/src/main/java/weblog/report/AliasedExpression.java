package weblog.report;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The two halves of {@code referrer AS linked_from}. Without {@code AS}, they are the same. */
record AliasedExpression(String source, String name) {
  private static final Pattern ALIAS = Pattern.compile("(?is)(.+) AS (\\w+)");

  static AliasedExpression of(String text) {
    Matcher alias = ALIAS.matcher(text);
    return alias.matches()
        ? new AliasedExpression(alias.group(1), alias.group(2))
        : new AliasedExpression(text, text);
  }
}
