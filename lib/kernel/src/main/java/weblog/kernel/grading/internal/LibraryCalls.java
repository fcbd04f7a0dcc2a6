package weblog.kernel.grading.internal;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/**
 * Gives a check's calls of the library their full names, so that a student's own {@code Test} or
 * {@code answer} cannot take their place. Dropping those instead would reset all that uses them.
 */
final class LibraryCalls extends TreeScanner<Void, Void> {
  private static final Set<String> ANSWERS = Set.of("answer", "recorded", "recordedInOrder");

  // In a cast, the package's name is not hidden by a variable that is called weblog.
  private static final String TEST = "((weblog.check.Test) null)";
  private static final String EXERCISES = "((weblog.check.Exercises) null).";

  private final Trees trees;
  private final CompilationUnitTree unit;
  private final StringBuilder text;
  private final NavigableMap<Integer, Runnable> editsByPlace = new TreeMap<>();

  private LibraryCalls(Trees trees, CompilationUnitTree unit, String source) {
    this.trees = trees;
    this.unit = unit;
    text = new StringBuilder(source);
  }

  /** Joins the statements again. What is no statement, method or class stays as it is. */
  static String qualified(List<String> statements) {
    return statements.stream()
        .map(
            statement ->
                between("class Cell {{", statement, "\n;}}")
                    .or(() -> between("class Cell {", statement, "\n;}"))
                    .orElse(statement))
        .collect(Collectors.joining());
  }

  /** The compiler parses only whole files. Returns nothing if the code does not fit there. */
  private static Optional<String> between(String opening, String code, String closing) {
    String source = opening + code + closing;
    JavaFileObject file =
        new SimpleJavaFileObject(URI.create("cell:/Cell.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return source;
          }
        };
    DiagnosticCollector<JavaFileObject> errors = new DiagnosticCollector<>();
    JavacTask task =
        (JavacTask)
            ToolProvider.getSystemJavaCompiler()
                .getTask(null, null, errors, List.of("-proc:none"), null, List.of(file));
    try {
      CompilationUnitTree unit = task.parse().iterator().next();
      if (!errors.getDiagnostics().isEmpty()) {
        return Optional.empty();
      }
      String edited = new LibraryCalls(Trees.instance(task), unit, source).edited();
      return Optional.of(edited.substring(opening.length(), edited.length() - closing.length()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String edited() {
    scan(unit, null);
    editsByPlace.descendingMap().values().forEach(Runnable::run);
    return text.toString();
  }

  @Override
  public Void visitMethodInvocation(MethodInvocationTree call, Void unused) {
    Tree method = call.getMethodSelect();
    if (method instanceof IdentifierTree name && ANSWERS.contains(name.getName().toString())) {
      replace(name, EXERCISES + name.getName());
    } else if (method instanceof MemberSelectTree member
        && member.getExpression() instanceof IdentifierTree name
        && name.getName().contentEquals("Test")) {
      replace(name, TEST);
    }
    return super.visitMethodInvocation(call, unused);
  }

  private void replace(Tree name, String fullName) {
    int start = (int) trees.getSourcePositions().getStartPosition(unit, name);
    int end = (int) trees.getSourcePositions().getEndPosition(unit, name);
    editsByPlace.put(start, () -> text.replace(start, end, fullName));
  }
}
