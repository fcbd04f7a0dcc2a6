package weblog.kernel.errors.internal;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.ExpressionSnippet;
import jdk.jshell.JShell;
import jdk.jshell.MethodSnippet;
import jdk.jshell.Snippet;
import jdk.jshell.VarSnippet;
import org.apache.commons.lang3.ClassUtils;
import org.apache.spark.sql.Dataset;

/** The variables, methods and classes that a cell can see. Asking for them runs no cell's code. */
record CellScope(JShell shell, ClassLoader cellClasses) {
  /** Where a class is looked for first, since many of Spark's names stand in several packages. */
  private static final List<String> USUAL_PACKAGES =
      List.of(
          """
          java.lang java.util
          org.apache.spark.sql org.apache.spark.sql.expressions org.apache.spark.sql.types
          org.apache.spark.sql.streaming org.apache.spark.sql.api.java
          org.apache.spark.api.java org.apache.spark.api.java.function org.apache.spark.storage
          org.apache.spark.broadcast org.apache.spark.util org.apache.spark.rdd org.apache.spark
          weblog weblog.check weblog.parse weblog.spark weblog.display
          java.time java.time.format java.time.temporal java.util.regex java.util.function
          java.util.stream java.util.concurrent java.util.concurrent.atomic
          java.io java.nio.file java.sql java.text java.math
          tech.tablesaw.api tech.tablesaw.aggregate tech.tablesaw.selection tech.tablesaw.plotly
          tech.tablesaw.plotly.api tech.tablesaw.plotly.components tech.tablesaw.plotly.traces
          org.knowm.xchart org.knowm.xchart.BitmapEncoder org.knowm.xchart.VectorGraphicsEncoder
          org.knowm.xchart.XYSeries org.knowm.xchart.CategorySeries org.knowm.xchart.style
          org.knowm.xchart.style.Styler org.knowm.xchart.style.markers org.knowm.xchart.style.lines
          java.awt java.awt.image
          org.junit.jupiter.api org.junit.jupiter.params org.junit.jupiter.params.provider"""
              .split("\\s"));

  List<String> variableNames() {
    return shell.variables().map(VarSnippet::name).filter(name -> !name.startsWith("$")).toList();
  }

  List<String> methodNames() {
    return shell.methods().map(MethodSnippet::name).toList();
  }

  /** Returns a statement, after all that have led to the values of the variables in it. */
  String historyOf(String statement) {
    List<Snippet> newestFirst = new ArrayList<>(shell.snippets().toList());
    Collections.reverse(newestFirst);
    StringBuilder history = new StringBuilder(statement);
    for (Snippet snippet : newestFirst) {
      String name = shell.status(snippet).isDefined() ? nameSetBy(snippet) : null;
      if (name != null
          && Pattern.compile("\\b" + Pattern.quote(name) + "\\b").matcher(history).find()) {
        history.insert(0, SourceLine.withoutComments(snippet.source()) + "\n");
      }
    }
    return history.toString();
  }

  /** Returns the name that a statement declares or assigns to, or null. */
  static String nameSetBy(Snippet snippet) {
    if (snippet.subKind() == Snippet.SubKind.ASSIGNMENT_SUBKIND) {
      return ((ExpressionSnippet) snippet).name();
    }
    return snippet instanceof DeclarationSnippet declaration ? declaration.name() : null;
  }

  /** Returns the names of the columns of all DataFrames that variables hold. */
  Set<String> columnNames() {
    return shell
        .variables()
        .flatMap(variable -> valueOf(variable).stream())
        .flatMap(
            value -> value instanceof Dataset<?> df ? Arrays.stream(df.columns()) : Stream.of())
        .collect(Collectors.toSet());
  }

  Optional<Object> valueOf(String variable) {
    return shell
        .variables()
        .filter(v -> v.name().equals(variable))
        .findFirst()
        .flatMap(this::valueOf);
  }

  /** JShell keeps a variable in a static field of the class that it wraps around it. */
  private Optional<Object> valueOf(VarSnippet variable) {
    try {
      String wrapper = shell.sourceCodeAnalysis().wrapper(variable).fullClassName();
      Field field = cellClasses.loadClass(wrapper).getDeclaredField(variable.name());
      field.setAccessible(true);
      return Optional.ofNullable(field.get(null));
    } catch (ReflectiveOperationException | LinkageError notDefined) {
      return Optional.empty();
    }
  }

  /** Returns the class of an expression, unless it is wrong or needs a lambda's parameter. */
  Optional<Class<?>> typeOf(String expression) {
    String code = "(" + expression + ")";
    return Optional.ofNullable(shell.sourceCodeAnalysis().analyzeType(code, code.length()))
        .flatMap(this::classNamed);
  }

  /** Takes a name such as "int", "java.util.List" or "Dataset&lt;Row&gt;", imported or not. */
  Optional<Class<?>> classNamed(String typeName) {
    String name = typeName.replaceAll("<.*>", "");
    String scala = name.matches("Tuple\\d+") ? "scala." + name : name;
    return Stream.concat(Stream.of(scala), USUAL_PACKAGES.stream().map(in -> in + "." + name))
        .flatMap(fullName -> load(fullName).stream())
        .findFirst();
  }

  boolean hasPublicClass(String fullName) {
    return load(fullName).filter(type -> Modifier.isPublic(type.getModifiers())).isPresent();
  }

  /** Returns what keeps a cell's class, method or variable from being defined. */
  Optional<String> whatIsLackedBy(String name) {
    return shell
        .snippets()
        .filter(each -> shell.status(each) == Snippet.Status.RECOVERABLE_NOT_DEFINED)
        .filter(each -> name.equals(nameSetBy(each)))
        .flatMap(each -> shell.unresolvedDependencies((DeclarationSnippet) each))
        .findFirst();
  }

  /** Returns the full name of the class that a simple name surely means. */
  Optional<String> fullNameOf(String simpleName) {
    return classNamed(simpleName)
        .filter(type -> Modifier.isPublic(type.getModifiers()))
        .map(Class::getCanonicalName)
        .or(() -> onlySparkClassNamed(simpleName));
  }

  private Optional<String> onlySparkClassNamed(String simpleName) {
    List<String> found =
        shell
            .sourceCodeAnalysis()
            .listQualifiedNames(simpleName, simpleName.length())
            .getNames()
            .stream()
            .filter(name -> name.startsWith("org.apache.spark."))
            .filter(name -> !name.matches(".*\\.(catalyst|execution|internal|protobuf)\\..*"))
            .toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  private Optional<Class<?>> load(String fullName) {
    try {
      return Optional.of(ClassUtils.getClass(cellClasses, fullName, /* initialize= */ false));
    } catch (ClassNotFoundException | LinkageError absent) {
      return Optional.empty();
    }
  }
}
