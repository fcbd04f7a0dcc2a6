package weblog.kernel.errors.internal;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.ImportSnippet;
import jdk.jshell.JShell;
import jdk.jshell.VarSnippet;

/**
 * Looks at a statement that is about to change what a name means. JShell would drop an import for a
 * new one that fails. It would keep one beside a class of that name, which breaks every later cell.
 * And it would drop each variable whose type a new import with * makes ambiguous.
 */
public final class Imports {
  private static final Pattern NEW_NAME =
      Pattern.compile(
          """
          (?: import \\s+ (?<static>static\\s+)? (?<from>[\\w.]+)\\.
                 | (?:(?:public|static|final|abstract)\\s+)* (?:class|record|enum|interface) \\s+ )
          (?<name>\\w+) \\b (?!\\.)""",
          Pattern.COMMENTS);

  private static final Pattern WHOLE_PACKAGE = Pattern.compile("import\\s+([\\w.]+\\.)\\*");
  private static final Pattern TYPE_NAME = Pattern.compile("(?<![\\w.])[A-Z]\\w*");

  /** Ends the cell in place of the compiler. */
  static final class FailedImport extends RuntimeException {
    private static final long serialVersionUID = 1;

    FailedImport(String statement) {
      super(statement);
    }
  }

  private Imports() {}

  /** Takes a statement without its comments. */
  public static void before(String statement, JShell shell, ClassLoader cellClasses) {
    CellScope scope = new CellScope(shell, cellClasses);
    Matcher wholePackage = WHOLE_PACKAGE.matcher(statement);
    Matcher taken = NEW_NAME.matcher(statement);
    if (wholePackage.lookingAt()) {
      keepNamesInUse(wholePackage.group(1), scope);
    } else if (taken.lookingAt()) {
      giveWay(taken, scope);
    }
  }

  /** Imports by name what cells' declarations use, if the new package has such a class too. */
  private static void keepNamesInUse(String newPackage, CellScope scope) {
    JShell shell = scope.shell();
    List<ImportSnippet> imports = shell.imports().toList();
    List<String> inUse =
        Stream.<Stream<? extends DeclarationSnippet>>of(
                shell.variables(), shell.methods(), shell.types())
            .flatMap(declarations -> declarations)
            .map(each -> each.source() + (each instanceof VarSnippet v ? " " + v.typeName() : ""))
            .flatMap(source -> TYPE_NAME.matcher(source).results().map(MatchResult::group))
            .distinct()
            .filter(name -> imports.stream().noneMatch(each -> each.name().equals(name)))
            .filter(name -> shell.types().noneMatch(each -> each.name().equals(name)))
            .filter(name -> scope.hasPublicClass(newPackage + name))
            .toList();
    for (String name : inUse) {
      List<String> meanings =
          imports.stream()
              .filter(each -> each.fullname().endsWith("*"))
              .map(each -> each.fullname().replace("*", name))
              .filter(scope::hasPublicClass)
              .distinct()
              .toList();
      if (meanings.size() == 1 && !meanings.contains(newPackage + name)) {
        shell.eval("import " + meanings.get(0) + ";");
        noteMeaning(name, "still means " + meanings.get(0), newPackage + name);
      }
    }
  }

  private static void giveWay(Matcher taken, CellScope scope) {
    JShell shell = scope.shell();
    String name = taken.group("name");
    String from = taken.group("from");
    for (ImportSnippet old : shell.imports().filter(each -> each.name().equals(name)).toList()) {
      if (from == null) {
        shell.drop(old);
        noteMeaning(name, "now means your own class", old.fullname());
      } else if (!old.fullname().equals(from + "." + name)) {
        if (!exists(from, name, taken.group("static") != null, scope)) {
          throw new FailedImport(taken.group().strip() + ";");
        }
        noteMeaning(name, "now means " + from + "." + name, old.fullname());
      }
    }
  }

  private static boolean exists(String from, String name, boolean isStatic, CellScope scope) {
    boolean isMember =
        isStatic && scope.classNamed(from).stream().anyMatch(type -> Signatures.has(type, name));
    return isMember || scope.hasPublicClass(from + "." + name);
  }

  private static void noteMeaning(String name, String meaning, String other) {
    System.err.println(
        "Note: %s %s. For the other %1$s, write %s in full.".formatted(name, meaning, other));
  }
}
