package weblog.kernel.errors.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkThrowable;
import weblog.html.Html;

/** What one exception tells. Spark's have an error condition, and parameters by name. */
record ExceptionFacts(Throwable error) implements Facts {
  private static final int PARAMETER_CHARACTERS = 200;

  /** Spark lists its conditions in a resource, with messages such as "No column &lt;name&gt;". */
  static Stream<String> sparkParameterNames() {
    String conditions = HintFile.resource("/error/error-conditions.json");
    return Pattern.compile("<(\\w+)>").matcher(conditions).results().map(found -> found.group(1));
  }

  @Override
  public Optional<String> get(String name) {
    return switch (name) {
      case "kind" -> Optional.of(kind());
      case "message" -> Optional.ofNullable(error.getMessage()).map(ShortMessages::plain);
      case "cause" -> Optional.of(ShortMessages.of(ExceptionUtils.getRootCause(error)));
      case "thrower" -> thrower();
      default -> Optional.ofNullable(parameters().get(name));
    };
  }

  /** Returns the kind and the parameters, for someone who writes a hint. */
  String describe() {
    return kind() + " " + parameters();
  }

  private String kind() {
    if (error instanceof SparkThrowable spark && spark.getCondition() != null) {
      return spark.getCondition();
    }
    return error.getClass().getSimpleName();
  }

  /** Returns the method that threw, as in "Row.getInt". */
  private Optional<String> thrower() {
    return Arrays.stream(error.getStackTrace())
        .findFirst()
        .map(top -> top.getClassName().replaceAll(".*\\.", "") + "." + top.getMethodName());
  }

  private Map<String, String> parameters() {
    Map<String, String> plain = new TreeMap<>();
    if (error instanceof SparkThrowable spark) {
      spark.getMessageParameters().forEach((name, value) -> plain.put(name, unquoted(value)));
    }
    return plain;
  }

  /** Spark writes a name as `host`, and a type or an expression as "INT". */
  private static String unquoted(String value) {
    String text = String.valueOf(value).replace("`", "").replaceAll("(?s)^\"([^\"]*)\"$", "$1");
    return Html.shorten(ShortMessages.withoutPackages(text), PARAMETER_CHARACTERS);
  }
}
