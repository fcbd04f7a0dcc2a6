package weblog.kernel.errors.internal;

import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Snippet;
import jdk.jshell.Snippet.Status;
import jdk.jshell.Snippet.SubKind;
import jdk.jshell.SnippetEvent;
import jdk.jshell.VarSnippet;
import weblog.kernel.cell.internal.RunningCell;
import weblog.kernel.cell.internal.SqlCell;
import weblog.settings.spi.Settings;

/** Notes on statements that run, but do not do what they seem to. */
final class CellNotes {
  /** The name that a line declares or sets. Such a cell does not compile, so JShell cannot tell. */
  private static final Pattern SETS =
      Pattern.compile("(?m)(?:^|; )(?:[\\w.]+(?:<.*?>)?(?:\\[])* +(\\w+)|(\\w+) *=[^=])");

  private static final Pattern CHECK = Pattern.compile("\\b(?:Test\\.)?assert\\w*[ (]");
  private static final Pattern BEAN =
      Pattern.compile("(?s)\\b(?:createDataFrame\\(.*,|bean\\()\\s*(\\w+)\\.class");
  private static final Pattern GETTER = Pattern.compile("\\b(?:get|is)[A-Z]|\\bextends\\b");

  private final CellScope scope;
  private final Set<String> outdated = new HashSet<>();
  private final Set<String> setByThisCell = new HashSet<>();
  private RunningCell thisCell;

  CellNotes(CellScope scope) {
    this.scope = scope;
  }

  void follow(SnippetEvent event) {
    Snippet snippet = event.snippet();
    // An event with a cause is about an older snippet, which the new one changed.
    if (event.causeSnippet() != null) {
      noteReset(event);
    } else if (event.status().isDefined()) {
      // A declaration that throws leaves no older value, but an assignment does.
      if (snippet instanceof DeclarationSnippet || event.exception() == null) {
        renew(CellScope.nameSetBy(snippet));
      }
      noteOutdated(snippet.source());
      if (event.exception() == null) {
        noteNoBean(snippet.source());
      }
    }
  }

  /** Takes a cell that has failed. What it did not get to set keeps its older value. */
  void failed(RunningCell cell) {
    SETS.matcher(SourceLine.withoutComments(SqlCell.toJava(cell.code())))
        .results()
        .map(found -> Objects.requireNonNullElse(found.group(1), found.group(2)))
        .filter(name -> !cell.equals(thisCell) || !setByThisCell.contains(name))
        .filter(name -> scope.variableNames().contains(name) || scope.methodNames().contains(name))
        .forEach(outdated::add);
  }

  private void renew(String name) {
    if (!RunningCell.current().equals(thisCell)) {
      thisCell = RunningCell.current();
      setByThisCell.clear();
    }
    setByThisCell.add(name);
    outdated.remove(name);
  }

  private void noteOutdated(String statement) {
    if (!outdated.isEmpty() && !Settings.isGrading() && CHECK.matcher(statement).find()) {
      Pattern.compile("\"(?:[^\"\\\\]|\\\\.)*+\"|\\w+")
          .matcher(SourceLine.withoutComments(statement))
          .results()
          .map(word -> word.group())
          .distinct()
          .filter(outdated::contains)
          .forEach(
              name ->
                  note(
                      "The cell that sets %s failed when it last ran, so this check saw an older"
                          + " value. Fix that cell, and run it again.",
                      name));
    }
  }

  private void noteNoBean(String statement) {
    Matcher bean = BEAN.matcher(statement);
    if (bean.find()
        && scope
            .shell()
            .types()
            .anyMatch(t -> t.name().equals(bean.group(1)) && !GETTER.matcher(t.source()).find())) {
      note(
          "Spark finds no columns in %s. It needs a bean: a class with getPath() and setPath(...)"
              + " for each column. Or make rows, and name their columns:\n"
              + "spark.createDataFrame(List.of(RowFactory.create(\"/\", 3L)),"
              + " org.apache.spark.sql.types.StructType.fromDDL(\"path STRING, hits BIGINT\"))",
          bean.group(1));
    }
  }

  /** JShell compiles a variable again when something that it uses changes, and loses its value. */
  private static void noteReset(SnippetEvent event) {
    if (event.snippet() instanceof VarSnippet variable
        && variable.subKind() != SubKind.TEMP_VAR_EXPRESSION_SUBKIND
        && event.previousStatus().isDefined()
        && (event.status() == Status.RECOVERABLE_NOT_DEFINED
            || (event.status() == Status.VALID && event.isSignatureChange()))) {
      note("%s has lost its value. Run the cell that sets it again.", variable.name());
    }
  }

  private static void note(String text, String name) {
    System.err.println("Note: " + text.replace("%s", name));
  }
}
