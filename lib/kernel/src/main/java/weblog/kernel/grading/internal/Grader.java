package weblog.kernel.grading.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jdk.jshell.ImportSnippet;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis.CompletionInfo;
import jdk.jshell.VarSnippet;
import org.apache.commons.lang3.ClassUtils;
import org.apache.spark.sql.Dataset;

/** The marker's side in the kernel. It calls this from cells, and reads the {@link Journal}. */
public final class Grader {
  // In a cast, the package's name is not hidden by a variable that is called weblog.
  private static final String IN_A_CELL = "((" + Grader.class.getName() + ") null).started()";

  private static volatile JShell kernelsShell;
  private static volatile Grader started;

  private final JShell shell;
  private final Journal journal;
  private final List<Snippet> kernelsOwn;
  private volatile Object valueToSet;

  private Grader(JShell shell, Journal journal) {
    this.shell = shell;
    this.journal = journal;
    kernelsOwn = shell.snippets().toList();
    shell.onSnippetEvent(journal::follow);
  }

  /** Names the shell that runs the cells, to which a cell itself has no way. */
  public static void attachTo(JShell shell) {
    kernelsShell = shell;
  }

  public static void start(String journalFile) {
    started = new Grader(kernelsShell, new Journal(kernelsShell, Path.of(journalFile)));
  }

  /** It is kept here, as a student's cell could reset a variable that held it. */
  public static Grader started() {
    return started;
  }

  /** Drops the variables, methods, classes and imports of all cells since the start. */
  public void forget() {
    List<Snippet> later = new ArrayList<>(shell.snippets().toList());
    later.removeAll(kernelsOwn);
    // The newest go first, so that JShell does not compile them again for those that they use.
    Collections.reverse(later);
    for (Snippet snippet : later) {
      if (snippet.kind().isPersistent() && shell.status(snippet).isActive()) {
        shell.drop(snippet);
      }
    }
    // A cell that repeated one of the kernel's own imports had replaced it.
    for (Snippet snippet : kernelsOwn) {
      if (snippet instanceof ImportSnippet
          && shell.imports().noneMatch(active -> active.source().equals(snippet.source()))) {
        shell.eval(snippet.source());
      }
    }
  }

  /** Replies with each check in a form that can only call the library. */
  public void qualify(String... checks) {
    for (String check : checks) {
      journal.write("qualified", LibraryCalls.qualified(check).orElseGet(() -> oneByOne(check)));
    }
  }

  /** A cell, unlike a class, may mix statements with methods and imports. */
  private String oneByOne(String check) {
    return statements(check).stream()
        .map(statement -> LibraryCalls.qualified(statement).orElse(statement))
        .collect(Collectors.joining());
  }

  /** Replies with all that a cell would declare, if it ran to its end. */
  public void describe(String cell) {
    statements(cell).stream().flatMap(this::snippets).forEach(journal::noteDeclaration);
  }

  /**
   * Declares a variable anew, since the student's cell may not have got that far.
   *
   * @param handout the cells that may state the variable's type. If none does, it is the value's.
   */
  public void set(String variable, Object value, String... handout) {
    String type =
        Stream.of(handout)
            .flatMap(cell -> statements(cell).stream())
            .filter(statement -> statement.contains(variable))
            .flatMap(this::snippets)
            .filter(VarSnippet.class::isInstance)
            .map(VarSnippet.class::cast)
            .filter(found -> found.name().equals(variable))
            .map(VarSnippet::typeName)
            // That is all that JShell can infer from a stub such as var x = todo("4g").
            .filter(name -> !List.of("Object", "java.lang.Object").contains(name))
            .findFirst()
            .orElseGet(() -> typeOf(value));
    valueToSet = value;
    SnippetEvent declared =
        shell.eval("%s %s = (%1$s) %s.valueToSet();".formatted(type, variable, IN_A_CELL)).get(0);
    valueToSet = null;
    if (declared.status() != Snippet.Status.VALID || declared.exception() != null) {
      throw new IllegalArgumentException("The value does not fit " + type + " " + variable);
    }
  }

  /** Only for the declaration that {@link #set} runs. */
  public Object valueToSet() {
    return valueToSet;
  }

  private static String typeOf(Object value) {
    if (value instanceof Dataset) {
      return "org.apache.spark.sql.Dataset<org.apache.spark.sql.Row>";
    } else if (value instanceof List) {
      return "java.util.List";
    }
    Class<?> primitive = ClassUtils.wrapperToPrimitive(value.getClass());
    return (primitive == null ? value.getClass() : primitive).getCanonicalName();
  }

  /** Cuts a cell where the kernel would, and leaves nothing out. */
  private List<String> statements(String cell) {
    List<String> statements = new ArrayList<>();
    String rest = cell;
    while (!rest.isEmpty()) {
      CompletionInfo first = shell.sourceCodeAnalysis().analyzeCompletion(rest);
      String after = first.completeness().isComplete() ? first.remaining() : "";
      statements.add(rest.substring(0, rest.length() - after.length()));
      rest = after;
    }
    return statements;
  }

  private Stream<Snippet> snippets(String statement) {
    return shell.sourceCodeAnalysis().sourceToSnippets(statement).stream();
  }
}
