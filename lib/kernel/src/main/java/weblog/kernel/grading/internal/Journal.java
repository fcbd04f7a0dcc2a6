package weblog.kernel.grading.internal;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.EvalException;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.UnresolvedReferenceException;

/**
 * Writes down what cells declare and why they fail, in lines such as {@code ["missing","aDf"]}. The
 * marker reads the file after each cell, which is far quicker than a cell that asks.
 */
record Journal(JShell shell, Path file) {
  /** The exceptions that tell where a failure began, with their codes. */
  private static final Map<String, String> THROWN =
      Map.of(
          "java.lang.NullPointerException", "NULL",
          "weblog.check.Exercises$NotAnswered", "UNANSWERED");

  void follow(SnippetEvent event) {
    // An event with a cause is about an older snippet, which the new one changed.
    if (event.causeSnippet() != null || event.status() == Snippet.Status.DROPPED) {
      return;
    }
    Snippet snippet = event.snippet();
    noteDeclaration(snippet);
    if (event.exception() instanceof EvalException thrown) {
      noteThrown(thrown);
    } else if (event.exception() instanceof UnresolvedReferenceException unresolved) {
      shell
          .unresolvedDependencies(unresolved.getSnippet())
          .forEach(kindAndName -> write("missing", kindAndName.replaceFirst(".* ", "")));
    } else if (event.status() == Snippet.Status.REJECTED) {
      // The student is shown only the first error.
      shell
          .diagnostics(snippet)
          .filter(Diag::isError)
          .findFirst()
          .ifPresent(error -> noteMissing(snippet.source(), error));
    }
  }

  void noteDeclaration(Snippet snippet) {
    if (snippet instanceof DeclarationSnippet declaration
        && snippet.subKind() != Snippet.SubKind.TEMP_VAR_EXPRESSION_SUBKIND) {
      write("declared", declaration.name());
    }
  }

  /** Kernels pass on no causes, but Spark names the class of a task's exception in its own. */
  private void noteThrown(EvalException thrown) {
    String classes = thrown.getExceptionClassName() + " " + thrown.getMessage();
    THROWN.forEach(
        (className, code) -> {
          if (classes.contains(className)) {
            write("thrown", code);
          }
        });
  }

  private void noteMissing(String source, Diag error) {
    int start = (int) error.getStartPosition();
    int end = (int) error.getEndPosition();
    boolean hasPlace = 0 <= start && start < end && end <= source.length();
    if (hasPlace && error.getCode().matches("compiler\\.err\\.cant\\.resolve(\\.location)?")) {
      write("missing", source.substring(start, end));
    }
  }

  void write(String fact, String value) {
    String line = JsonNodeFactory.instance.arrayNode().add(fact).add(value) + "\n";
    try {
      Files.writeString(file, line, CREATE, APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + file, e);
    }
  }
}
