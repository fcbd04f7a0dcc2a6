package weblog.display;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.internal.Logging;
import weblog.kernel.Notebook;
import weblog.kernel.spi.ErrorsPage;

/** Stand-ins for Python's {@code dir} and {@code help}. Each takes an object or a class. */
public final class Help {
  private static final int LINE_WIDTH = 96;

  private static final List<String> LOGGING =
      Stream.of(Logging.class.getMethods()).map(Method::getName).toList();

  private Help() {}

  /** Shows the page of known mistakes and their cures. */
  public static void errors() {
    String page =
        ServiceLoader.load(ErrorsPage.class, Help.class.getClassLoader())
            .findFirst()
            .map(ErrorsPage::markdown)
            .orElse("");
    Notebook.show(Map.of("text/markdown", page, "text/plain", page));
  }

  /** Prints the names of the public methods. */
  public static void dir(Object value) {
    StringBuilder line = new StringBuilder();
    for (String name : methods(value).map(Method::getName).distinct().sorted().toList()) {
      if (line.length() + name.length() > LINE_WIDTH) {
        System.out.println(line.toString().strip());
        line.setLength(0);
      }
      line.append(name).append("  ");
    }
    System.out.println(line.toString().strip());
  }

  /** Prints the class and the signatures of all its public methods. */
  public static void help(Object value) {
    System.out.println(type(value).getName());
    signatures(methods(value)).forEach(System.out::println);
  }

  /** Prints every form of one method, or the names that come close if there is none. */
  public static void help(Object value, String method) {
    List<String> forms = signatures(methods(value).filter(m -> m.getName().equals(method)));
    if (forms.isEmpty()) {
      String start = method.substring(0, Math.min(3, method.length()));
      List<String> close =
          methods(value)
              .map(Method::getName)
              .filter(name -> name.regionMatches(true, 0, start, 0, start.length()))
              .distinct()
              .sorted()
              .toList();
      System.out.println(
          type(value).getSimpleName()
              + " has no method "
              + method
              + "."
              + (close.isEmpty() ? "" : " It has " + String.join(", ", close) + "."));
    }
    forms.forEach(System.out::println);
  }

  private static Class<?> type(Object value) {
    if (value == null) {
      throw new IllegalArgumentException(
          "That is null. Give an object, or a class such as Row.class");
    }
    return value instanceof Class<?> type ? type : value.getClass();
  }

  /** Leaves out what every object has, and what Scala and Spark's logging add for themselves. */
  private static Stream<Method> methods(Object value) {
    return Arrays.stream(type(value).getMethods())
        .filter(m -> m.getDeclaringClass() != Object.class && !m.isSynthetic())
        .filter(m -> !m.getName().contains("$"))
        .filter(m -> !Logging.class.isAssignableFrom(type(value)) || !LOGGING.contains(m.getName()))
        .filter(
            m -> Stream.of(m.getParameterTypes()).noneMatch(t -> t.getName().startsWith("scala.")));
  }

  private static List<String> signatures(Stream<Method> methods) {
    return methods
        .sorted(Comparator.comparing(Method::getName).thenComparing(Help::signature))
        .map(Help::signature)
        .distinct()
        .toList();
  }

  private static String signature(Method method) {
    String parameters =
        Stream.of(method.getParameters()).map(Help::parameter).collect(Collectors.joining(", "));
    String text =
        method.getGenericReturnType().getTypeName()
            + " "
            + method.getName()
            + "("
            + parameters
            + ")";
    return (Modifier.isStatic(method.getModifiers()) ? "static " : "")
        + text.replaceAll("\\b(?:[a-z]\\w*\\.)+(?=[A-Z])", "");
  }

  private static String parameter(Parameter parameter) {
    String type = parameter.getParameterizedType().getTypeName();
    return (parameter.isVarArgs() ? type.replaceAll("\\[]$", "...") : type)
        + (parameter.isNamePresent() ? " " + parameter.getName() : "");
  }
}
