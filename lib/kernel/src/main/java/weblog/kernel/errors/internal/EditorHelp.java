package weblog.kernel.errors.internal;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.internal.Logging;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry$;
import scala.jdk.javaapi.OptionConverters;
import weblog.session.spi.Sessions;

/** What Tab and Shift-Tab offer, without what Spark has only for Scala and for itself. */
public final class EditorHelp {
  private static final Pattern FUNCTION = Pattern.compile("\\bfunctions\\.(\\w+)\\(");

  private EditorHelp() {}

  /** Takes JShell's completions of what was typed, such as "equalTo(" for "eq". */
  public static List<String> javaNames(String typed, List<String> completions) {
    Set<String> logging =
        Stream.of(Logging.class.getMethods()).map(Method::getName).collect(Collectors.toSet());
    return completions.stream()
        .filter(name -> typed.contains("$") || !name.contains("$"))
        // Where "log(" stands without "logName()", it is the logarithm.
        .filter(
            name ->
                !logging.contains(name.replaceAll("\\(.*", ""))
                    || (name.startsWith("log(") && !completions.contains("logName()")))
        .toList();
  }

  /** Takes JShell's signatures, and adds what Spark says of a function. */
  public static String described(String signatures) {
    List<String> all = List.of(signatures.split("\n\n", -1));
    List<String> forJava = all.stream().filter(form -> !form.contains("scala.collection")).toList();
    String shown =
        ShortMessages.withoutPackages(String.join("\n", forJava.isEmpty() ? all : forJava));
    Matcher function = FUNCTION.matcher(signatures);
    return function.find()
        ? shown + usageOf(function.group(1)).map(usage -> "\n\nIn SQL: " + usage).orElse("")
        : shown;
  }

  /** A Spark that runs has loaded these. Beside its start, loading them could deadlock. */
  private static Optional<String> usageOf(String function) {
    return Sessions.running()
        .flatMap(
            spark -> OptionConverters.toJava(FunctionRegistry$.MODULE$.expressions().get(function)))
        .map(entry -> entry._1().getUsage().strip().replaceAll("\n +", "\n"));
  }
}
