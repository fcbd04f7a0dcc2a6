package weblog.kernel.errors.internal;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import jdk.jshell.Diag;
import jdk.jshell.Snippet;

/** A statement's syntax tree, in which to find the call or declaration that an error points at. */
final class ParsedStatement {
  private final String before;
  private final String source;
  private final CompilationUnitTree unit;
  private final SourcePositions positions;
  private final List<Tree> nodes = new ArrayList<>();

  ParsedStatement(String code, Snippet.Kind kind) {
    boolean isMethod = kind == Snippet.Kind.METHOD;
    before = isMethod ? "class Cell {" : "class Cell { void run() {";
    source = before + code + (isMethod ? "\n}" : "\n;}}");
    JavaFileObject file =
        new SimpleJavaFileObject(URI.create("cell:///Cell.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return source;
          }
        };
    var compiler = ToolProvider.getSystemJavaCompiler();
    var task =
        (JavacTask)
            compiler.getTask(null, null, ignored -> {}, List.of("-proc:none"), null, List.of(file));
    try {
      unit = task.parse().iterator().next();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    positions = Trees.instance(task).getSourcePositions();
    new TreeScanner<Void, Void>() {
      @Override
      public Void scan(Tree node, Void nothing) {
        if (node != null) {
          nodes.add(node);
        }
        return super.scan(node, null);
      }
    }.scan(unit, null);
  }

  String code() {
    return SourceLine.withoutComments(source);
  }

  /** Returns the call whose name the error marks, or one of whose arguments. */
  Optional<MethodInvocationTree> callAt(Diag error) {
    return all(MethodInvocationTree.class)
        .filter(
            call ->
                isMarked(call.getMethodSelect(), error)
                    || call.getArguments().stream().anyMatch(argument -> isMarked(argument, error)))
        .findFirst();
  }

  Stream<MethodInvocationTree> callsWithALambda() {
    return all(MethodInvocationTree.class)
        .filter(
            call -> call.getArguments().stream().anyMatch(LambdaExpressionTree.class::isInstance));
  }

  /** Returns the variable whose first value the error marks. */
  Optional<String> variableAt(Diag error) {
    return all(VariableTree.class)
        .filter(variable -> variable.getInitializer() != null)
        .filter(variable -> isMarked(variable.getInitializer(), error))
        .map(variable -> variable.getName().toString())
        .findFirst();
  }

  /** Returns the code of a node as it was written, on one line. */
  String textOf(Tree node) {
    int start = (int) positions.getStartPosition(unit, node);
    String text = source.substring(start, (int) positions.getEndPosition(unit, node));
    return SourceLine.withoutComments(text).replaceAll("\\s*\\n\\s*", " ");
  }

  private boolean isMarked(Tree node, Diag error) {
    return positions.getStartPosition(unit, node) - before.length() == error.getStartPosition()
        && positions.getEndPosition(unit, node) - before.length() == error.getEndPosition();
  }

  private <T> Stream<T> all(Class<T> type) {
    return nodes.stream().filter(type::isInstance).map(type::cast);
  }
}
