package weblog.kernel.errors.internal;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jshell.ImportSnippet;
import jdk.jshell.JShell;

/**
 * Looks at a statement that is about to take the name of an imported class. JShell would drop the
 * import for a new one that fails, and keep it beside a class, which breaks every later cell.
 */
public final class Imports {
  private static final Pattern NEW_NAME =
      Pattern.compile(
          """
          \\s* (?: import \\s+ (?<static>static\\s+)? (?<from>[\\w.]+)\\.
                 | (?:(?:public|static|final|abstract)\\s+)* (?:class|record|enum|interface) \\s+ )
          (?<name>\\w+) \\b (?!\\.)""",
          Pattern.COMMENTS);

  /** Ends the cell in place of the compiler. */
  static final class FailedImport extends RuntimeException {
    private static final long serialVersionUID = 1;

    FailedImport(String statement) {
      super(statement);
    }
  }

  private Imports() {}

  public static void before(String statement, JShell shell, ClassLoader cellClasses) {
    Matcher taken = NEW_NAME.matcher(SourceLine.withoutComments(statement));
    if (!taken.lookingAt()) {
      return;
    }
    String name = taken.group("name");
    String from = taken.group("from");
    for (ImportSnippet old : shell.imports().filter(each -> each.name().equals(name)).toList()) {
      if (from == null) {
        shell.drop(old);
        noteChange(name, "your own class", old);
      } else if (!old.fullname().equals(from + "." + name)) {
        if (!exists(from, name, taken.group("static") != null, new CellScope(shell, cellClasses))) {
          throw new FailedImport(taken.group().strip() + ";");
        }
        noteChange(name, from + "." + name, old);
      }
    }
  }

  private static boolean exists(String from, String name, boolean isStatic, CellScope scope) {
    boolean isMember =
        isStatic && scope.classNamed(from).stream().anyMatch(type -> Signatures.has(type, name));
    return isMember || scope.classNamed(from + "." + name).isPresent();
  }

  private static void noteChange(String name, String meaning, ImportSnippet old) {
    System.err.println(
        "Note: %s now means %s. For the other %1$s, write %s in full, or import it again."
            .formatted(name, meaning, old.fullname()));
  }
}
