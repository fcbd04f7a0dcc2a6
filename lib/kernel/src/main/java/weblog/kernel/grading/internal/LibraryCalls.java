package weblog.kernel.grading.internal;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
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
import java.util.function.ToLongFunction;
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

  // With Spark's class path, the compiler would search all its jars for plug-ins each time.
  private static final List<String> OPTIONS = List.of("-proc:none", "--class-path", "");

  private final ToLongFunction<Tree> startOf;
  private final NavigableMap<Long, String> insertions = new TreeMap<>();

  private LibraryCalls(ToLongFunction<Tree> startOf) {
    this.startOf = startOf;
  }

  /** Returns nothing unless the code is statements, or else methods and classes. */
  static Optional<String> qualified(String code) {
    return between("class Cell {{", code, "\n;}}").or(() -> between("class Cell {", code, "\n;}"));
  }

  /** The compiler parses only whole files. Returns nothing if the code does not fit there. */
  private static Optional<String> between(String opening, String code, String closing) {
    JavaFileObject file =
        new SimpleJavaFileObject(URI.create("cell:/Cell.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return opening + code + closing;
          }
        };
    DiagnosticCollector<JavaFileObject> errors = new DiagnosticCollector<>();
    JavacTask task =
        (JavacTask)
            ToolProvider.getSystemJavaCompiler()
                .getTask(null, null, errors, OPTIONS, null, List.of(file));
    try {
      CompilationUnitTree unit = task.parse().iterator().next();
      if (!errors.getDiagnostics().isEmpty()) {
        return Optional.empty();
      }
      SourcePositions places = Trees.instance(task).getSourcePositions();
      LibraryCalls calls =
          new LibraryCalls(tree -> places.getStartPosition(unit, tree) - opening.length());
      calls.scan(unit, null);
      StringBuilder edited = new StringBuilder(code);
      calls.insertions.descendingMap().forEach((at, text) -> edited.insert(at.intValue(), text));
      return Optional.of(edited.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** In a cast, the package's name is not hidden by a variable that is called weblog. */
  @Override
  public Void visitMethodInvocation(MethodInvocationTree call, Void unused) {
    Tree method = call.getMethodSelect();
    if (method instanceof IdentifierTree name && ANSWERS.contains(name.getName().toString())) {
      insertions.put(startOf.applyAsLong(name), "((weblog.check.Exercises) null).");
    } else if (method instanceof MemberSelectTree member
        && member.getExpression() instanceof IdentifierTree name
        && name.getName().contentEquals("Test")) {
      insertions.put(startOf.applyAsLong(name), "((weblog.check.");
      insertions.put(startOf.applyAsLong(name) + "Test".length(), ") null)");
    }
    return super.visitMethodInvocation(call, null);
  }
}
