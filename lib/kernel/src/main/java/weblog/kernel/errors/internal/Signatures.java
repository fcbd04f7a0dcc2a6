package weblog.kernel.errors.internal;

import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.functions;
import weblog.check.Exercises;
import weblog.display.Charts;
import weblog.display.Display;
import weblog.display.Tables;
import weblog.spark.LogFunctions;

/** The real methods of a class, as far as they are meant for Java. */
final class Signatures {
  /** The classes whose methods the notebooks call by their bare names. */
  static final List<Class<?>> FUNCTION_CLASSES =
      List.of(
          functions.class,
          LogFunctions.class,
          Charts.class,
          Display.class,
          Exercises.class,
          Tables.class);

  private static final int FORMS_SHOWN = 4;

  private Signatures() {}

  static Stream<Method> of(Class<?> type) {
    return Arrays.stream(type.getMethods())
        .filter(method -> !method.getName().contains("$"))
        .filter(method -> method.getDeclaringClass() != Object.class)
        .filter(method -> Stream.of(method.getParameterTypes()).noneMatch(Signatures::isScala));
  }

  static List<Method> of(Class<?> type, String name) {
    return of(type).filter(method -> method.getName().equals(name)).toList();
  }

  static boolean has(Class<?> type, String member) {
    return Stream.<Member[]>of(type.getMethods(), type.getFields())
        .flatMap(Stream::of)
        .anyMatch(each -> each.getName().equals(member));
  }

  /** Returns the class that has a function of this name. */
  static Optional<Class<?>> classOfFunction(String name) {
    return FUNCTION_CLASSES.stream()
        .filter(type -> of(type, name).stream().anyMatch(m -> Modifier.isStatic(m.getModifiers())))
        .findFirst();
  }

  /** Returns the shortest forms, as in "lag(Column e, int offset) or lag(String name, ...)". */
  static Optional<String> describe(List<Method> forms) {
    List<String> all =
        forms.stream()
            .sorted(Comparator.comparing(Method::getParameterCount).thenComparing(Signatures::text))
            .map(Signatures::text)
            .distinct()
            .toList();
    String shown = all.stream().limit(FORMS_SHOWN).collect(Collectors.joining(" or "));
    String more = all.size() > FORMS_SHOWN ? ", and more that Shift-Tab shows" : "";
    return all.isEmpty() ? Optional.empty() : Optional.of(shown + more);
  }

  private static String text(Method method) {
    return Stream.of(method.getParameters())
        .map(Signatures::text)
        .collect(Collectors.joining(", ", method.getName() + "(", ")"));
  }

  private static String text(Parameter parameter) {
    String type = parameter.getType().getSimpleName();
    String name = parameter.isNamePresent() ? " " + parameter.getName() : "";
    return (parameter.isVarArgs() ? type.replace("[]", "...") : type) + name;
  }

  private static boolean isScala(Class<?> type) {
    return type.getName().startsWith("scala.");
  }
}
