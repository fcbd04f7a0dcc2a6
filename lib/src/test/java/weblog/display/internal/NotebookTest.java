package weblog.display.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicBoolean;
import jdk.jshell.JShell;
import org.junit.jupiter.api.Test;

public class NotebookTest {
  private static final AtomicBoolean INITIALIZED = new AtomicBoolean();

  @Test
  void initializesAClassOnlyOnceACellImportsIt() {
    try (JShell shell = JShell.builder().executionEngine("local").build()) {
      Notebook.connect((bundle, id, update) -> {}, shell);
      shell.addToClasspath(System.getProperty("java.class.path"));
      shell.eval("import java.util.*;");
      Notebook.initializeIfImported(Marker.class);
      assertThat(INITIALIZED).isFalse();

      shell.eval("import static " + Marker.class.getCanonicalName() + ".*;");
      Notebook.initializeIfImported(Marker.class);
      assertThat(INITIALIZED).isTrue();
    }
  }

  public static final class Marker {
    static {
      INITIALIZED.set(true);
    }

    private Marker() {}
  }
}
