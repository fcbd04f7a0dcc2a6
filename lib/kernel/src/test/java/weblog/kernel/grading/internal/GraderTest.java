package weblog.kernel.grading.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import jdk.jshell.ImportSnippet;
import jdk.jshell.JShell;
import jdk.jshell.VarSnippet;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weblog.testing.Printed;

@Tag("spark")
class GraderTest {
  private static Grader grader;
  private static JShell shell;
  private static Path journal;

  @BeforeAll
  static void start(@TempDir Path folder) {
    journal = folder.resolve("journal");
    shell = JShell.builder().executionEngine("local").build();
    run("import java.util.*;", "import static weblog.check.Exercises.*;");
    Grader.attachTo(shell);
    Grader.start(journal.toString());
    grader = Grader.started();
  }

  @BeforeEach
  void forget() throws IOException {
    grader.forget();
    Files.writeString(journal, "");
  }

  @AfterAll
  static void close() {
    shell.close();
  }

  private static void run(String... statements) {
    List.of(statements).forEach(shell::eval);
  }

  private static List<String> told(String fact) throws IOException {
    List<String> values = new ArrayList<>();
    for (String line : Files.readAllLines(journal)) {
      String[] pair = new ObjectMapper().readValue(line, String[].class);
      if (pair[0].equals(fact)) {
        values.add(pair[1]);
      }
    }
    return values;
  }

  @Test
  void tellsWhatACellDeclaresWhetherOrNotItRuns() throws IOException {
    String[] cell = {
      "long a = 1, hosts = 2;",
      "int pages() throws Exception { return 1; }",
      "record P() {}",
      "a + 1"
    };
    grader.describe(String.join("\n", cell));
    assertThat(told("declared")).containsExactly("a", "hosts", "pages", "P");
    Files.writeString(journal, "");
    run(cell);
    assertThat(told("declared")).containsExactly("a", "hosts", "pages", "P");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          long b = aDf.count();                  | missing | aDf
          var b = List.of(dya, aDf);             | missing | dya
          helper();                              | missing | aDf
          aDf();                                 | missing |
          long b = todo("4a");                   | thrown  | UNANSWERED
          ((String) null).length();              | thrown  | NULL
          throw new Error("In a task: " + new NullPointerException()); | thrown | NULL
          throw new Error("Exercise 4a is not answered yet.");         | thrown |
          """)
  void tellsWhyACellFailed(String cell, String fact, String value) throws IOException {
    run("long helper() { return aDf; }", cell);
    assertThat(told(fact)).isEqualTo(value == null ? List.of() : List.of(value));
  }

  @Test
  void aStudentsOwnNamesDoNotTakeTheLibrarysPlace() throws IOException {
    run("class Test { static void assertEquals(Object a, Object b, String c) {} }");
    run("int recorded(String id) { return 1; }", "int weblog = 1;");
    grader.qualify("Test.assertEquals(recorded(\"4g\"), weblog, \"check your answer(s), Test.\")");
    String check = told("qualified").get(0);
    assertThat(Printed.by(() -> run(check)))
        .contains("1 test failed. check your answer(s), Test.", "what you are checked against");
  }

  @Test
  void onlyCallsAreQualified() throws IOException {
    String check =
        """
        import java.time.*; // Test.x(answer(""))
        var wanted = %2$sanswer("4a");
        void all(Object x) throws Exception { %1$s.assertEquals(x, %2$srecordedInOrder("4g")); }
        for (var x : my.answer("")) %1$s.assertTrue(MyTest.of(x), "Test.x()");
        // the end""";
    grader.qualify(check.formatted("Test", ""), "Test.assertTrue(");
    assertThat(told("qualified"))
        .containsExactly(
            check.formatted("((weblog.check.Test) null)", "((weblog.check.Exercises) null)."),
            "Test.assertTrue(");
  }

  private static String set(Object value, String... handout) {
    grader.set("hosts", value, handout);
    run("int weblog = 1;");
    VarSnippet hosts =
        shell.variables().filter(v -> v.name().equals("hosts")).findAny().orElseThrow();
    return hosts.typeName() + " " + shell.varValue(hosts);
  }

  @Test
  void aVariableIsSetWithTheHandoutsTypeOrElseTheValues() {
    run("String hosts = \"mine\";");
    assertThat(set(7L, "f(hosts);", "f();\nNumber a = 1, hosts = 2;")).isEqualTo("Number 7");
    assertThat(set(List.of(7), "List<Integer> hosts =\n todo(\"4d\"); // YOUR CODE HERE"))
        .isEqualTo("List<Integer> [7]");
    assertThat(set(7L, "var hosts = todo(\"4g\");")).isEqualTo("long 7");
    assertThat(set(List.of(7))).isEqualTo("java.util.List [7]");
    assertThatThrownBy(() -> set("7", "long hosts;")).hasMessageContaining("long hosts");
    assertThat(grader.valueToSet()).isNull();
  }

  @Test
  void forgetsAllButTheKernelsOwn() {
    run("import java.util.*;", "import java.time.*;", "int a = 1;", "void f() {}", "class C {}");
    grader.forget();
    assertThat(shell.variables()).isEmpty();
    assertThat(shell.methods()).isEmpty();
    assertThat(shell.types()).isEmpty();
    assertThat(shell.imports().map(ImportSnippet::fullname))
        .containsExactlyInAnyOrder("java.util.*", "weblog.check.Exercises.*");
  }
}
