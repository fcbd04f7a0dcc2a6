package weblog.kernel.errors.internal;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberReferenceTree;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ClassUtils;
import org.apache.spark.sql.Column;

/**
 * An argument of a call, and how it can be made to fit a parameter.
 *
 * @param type null for a lambda, and for code whose type the compiler does not tell
 * @param value null unless it is a literal or a variable
 */
record Argument(String text, boolean isLambda, Class<?> type, Object value, ColumnNames columns) {
  /** To wrap is the more likely cure where both would do: select("host", col("status")). */
  enum Change {
    NONE(0),
    SWAP(1),
    COL(1),
    EXPR(1),
    LIT(2),
    CAST(2),
    UNQUOTE(2),
    UNWRAP(10);

    private final int cost;

    Change(int cost) {
      this.cost = cost;
    }

    int cost() {
      return cost;
    }
  }

  record Fitted(String text, Change change) {}

  private static final Pattern WRAPPED_TEXT = Pattern.compile("(?:col|lit)\\((\"[^\"]*\")\\)");
  private static final Pattern WRAPPED_NUMBER = Pattern.compile("lit\\((-?\\d+)\\)");

  static Argument of(ExpressionTree tree, String text, CellScope scope, ColumnNames columns) {
    if (tree instanceof LambdaExpressionTree || tree instanceof MemberReferenceTree) {
      return new Argument(text, /* isLambda= */ true, null, null, columns);
    }
    Object value =
        tree instanceof LiteralTree literal ? literal.getValue() : scope.valueOf(text).orElse(null);
    return new Argument(
        text, /* isLambda= */ false, scope.typeOf(text).orElse(null), value, columns);
  }

  String typeName() {
    if (isLambda) {
      return "lambda";
    }
    return type == null ? "?" : type.getSimpleName();
  }

  boolean isWrappedValue() {
    return text.startsWith("lit(");
  }

  Optional<Fitted> fitTo(Class<?> parameter) {
    if (type == null) {
      return changedIf(isLambda && parameter.isInterface(), text, Change.NONE);
    } else if (ClassUtils.isAssignable(type, parameter, /* autoboxing= */ true)) {
      return Optional.of(new Fitted(text, Change.NONE));
    } else if (parameter == Column.class) {
      return asColumn();
    } else if (parameter == String.class) {
      return unwrapped(WRAPPED_TEXT);
    } else if (parameter == int.class || parameter == long.class) {
      return asWholeNumber();
    }
    return Optional.empty();
  }

  private Optional<Fitted> asColumn() {
    if (value instanceof String string && columns.has(string)) {
      return Optional.of(new Fitted("col(" + text + ")", Change.COL));
    } else if (value instanceof String string && columns.areUsedInSql(string)) {
      return Optional.of(new Fitted("expr(" + text + ")", Change.EXPR));
    }
    // A boolean that is computed, such as a == b, was meant to compare columns.
    boolean isNumber = Number.class.isAssignableFrom(ClassUtils.primitiveToWrapper(type));
    boolean isValue = isNumber || value instanceof String || value instanceof Boolean;
    return changedIf(isValue, "lit(" + text + ")", Change.LIT);
  }

  private Optional<Fitted> asWholeNumber() {
    if (type == long.class) {
      return Optional.of(new Fitted("Math.toIntExact(" + text + ")", Change.CAST));
    }
    return unwrapped(WRAPPED_NUMBER)
        .or(() -> changedIf(text.matches("\"\\d+\""), text.replace("\"", ""), Change.UNQUOTE));
  }

  private Optional<Fitted> unwrapped(Pattern wrapper) {
    Matcher inner = wrapper.matcher(text);
    return inner.matches()
        ? Optional.of(new Fitted(inner.group(1), Change.UNWRAP))
        : Optional.empty();
  }

  private static Optional<Fitted> changedIf(boolean fits, String text, Change change) {
    return fits ? Optional.of(new Fitted(text, change)) : Optional.empty();
  }
}
