package weblog.kernel.errors.internal;

import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells a column's name from other text, by the columns that exist or that a statement makes. */
final class ColumnNames {
  /** As in .as("day") or withColumn("gap", ...), and a name that is used as one elsewhere. */
  private static final Pattern NAMED =
      Pattern.compile(
          "\\b(?:as|alias|name|col|withColumnRenamed|toDF)\\((?:\\s*\"\\w+\",?)+"
              + "|\\bwithColumn\\(\\s*\"\\w+");

  private static final Pattern NOT_A_WORD = Pattern.compile("\\W+");
  private static final Pattern SQL_OPERATOR =
      Pattern.compile("(?i)[<>(+]| [-*/=] |\\w!?=\\d| (like|is|in|between) ");

  private final Set<String> names;

  ColumnNames(CellScope scope, String statement) {
    names = new HashSet<>(scope.columnNames());
    names.addAll(Set.of("*", "count"));
    NAMED
        .matcher(statement)
        .results()
        .flatMap(call -> NOT_A_WORD.splitAsStream(call.group().replaceFirst("\\w+", "")))
        .forEach(names::add);
    names.remove("");
  }

  /** Also takes a struct's field or a table's column, as in "window.start" and "a.host". */
  boolean has(String text) {
    String[] parts = text.split("\\.", -1);
    boolean isQualified =
        text.matches("\\w+\\.\\w+") && (names.contains(parts[0]) || names.contains(parts[1]));
    return isQualified || names.contains(text);
  }

  /** Tells whether text computes with a column, as "status >= 500" does. */
  boolean areUsedInSql(String text) {
    return SQL_OPERATOR.matcher(text).find()
        && NOT_A_WORD.splitAsStream(text).anyMatch(names::contains);
  }
}
