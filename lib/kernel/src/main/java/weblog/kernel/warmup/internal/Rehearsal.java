package weblog.kernel.warmup.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis.CompletionInfo;
import jdk.jshell.execution.DirectExecutionControl;
import jdk.jshell.spi.ExecutionControl;
import jdk.jshell.spi.ExecutionControlProvider;
import jdk.jshell.spi.ExecutionEnv;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Runs rehearsal.jsh on a made-up log, in a shell of its own. The JVM then has the compiler,
 * Spark's planner and its loops over rows in machine code, and the cells' shell has nothing new in
 * it.
 */
public final class Rehearsal implements AutoCloseable {
  private static final int LINES = 100_000;
  private static final int HOSTS = 20_000;
  private static final int PATHS = 3_000;
  private static final int DAYS = 28;
  private static final int[] STATUSES = {200, 200, 200, 200, 200, 304, 404, 500};

  private static volatile Dataset<Row> lines;

  private JShell shell;
  private Path log;

  Rehearsal() {}

  /** Gives the script the rows of the made-up log. */
  public static Dataset<Row> lines() {
    return lines;
  }

  /** Runs the script to its end, or until the round is cancelled. */
  void play(Round round) throws IOException {
    if (log == null) {
      writeLog();
      shell = JShell.builder().executionEngine(new OnThisThread(), Map.of()).build();
    }
    if (!round.isCancelled()) {
      setLines(round.read(log));
    }
    String rest = script();
    while (!rest.isBlank() && !round.isCancelled()) {
      CompletionInfo next = shell.sourceCodeAnalysis().analyzeCompletion(rest);
      for (SnippetEvent event : shell.eval(next.source())) {
        boolean failed = event.exception() != null || event.status() == Snippet.Status.REJECTED;
        if (failed && !round.isCancelled()) {
          throw new IllegalStateException("This failed: " + next.source(), event.exception());
        }
      }
      rest = next.remaining();
    }
  }

  @Override
  public void close() throws IOException {
    setLines(null);
    if (shell != null) {
      shell.close();
    }
    if (log != null) {
      Files.deleteIfExists(log);
    }
  }

  private static void setLines(Dataset<Row> rows) {
    lines = rows;
  }

  private static String script() throws IOException {
    try (InputStream script = Rehearsal.class.getResourceAsStream("rehearsal.jsh")) {
      return new String(script.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private void writeLog() throws IOException {
    log = Files.createTempFile("warm-up-", ".log");
    Random random = new Random(1);
    try (Writer out = Files.newBufferedWriter(log)) {
      for (int line = 0; line < LINES; line++) {
        int day = 1 + line * DAYS / LINES;
        out.append("host-" + random.nextInt(HOSTS) + ".example - - [" + day / 10 + day % 10)
            .append("/Aug/2025:1" + random.nextInt(10) + ":30:0" + random.nextInt(10) + " -0400]")
            .append(" \"GET /pages/" + random.nextInt(PATHS) + ".html HTTP/1.0\" ")
            .append(STATUSES[random.nextInt(STATUSES.length)] + " " + random.nextInt(LINES) + "\n");
      }
    }
  }

  /** JShell's own engines start a thread or a process, which would not be in the round's group. */
  private static final class OnThisThread implements ExecutionControlProvider {
    @Override
    public String name() {
      return "warm-up";
    }

    @Override
    public ExecutionControl generate(ExecutionEnv env, Map<String, String> parameters) {
      return new DirectExecutionControl();
    }
  }
}
