package weblog.kernel.jjava;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.dflib.jjava.jupyter.kernel.KernelConnectionProperties;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.messages.MessageType;
import org.dflib.jjava.jupyter.messages.reply.HistoryReply;
import org.dflib.jjava.jupyter.messages.reply.InspectReply;
import org.dflib.jjava.kernel.JavaKernel;
import weblog.kernel.Notebook;
import weblog.kernel.internal.Explainer;

/**
 * Builds a JJava kernel, and joins it to lib/notebook.
 *
 * <p>This folder is the only code that knows JJava. Maven does not build it, since the pinned JJava
 * comes from pip: runtime/kernel.py compiles it against the jar that it will run with.
 */
public final class JJavaMain {
  private JJavaMain() {}

  /** Takes Jupyter's connection file, and returns when Jupyter shuts the kernel down. */
  public static void main(String[] args) throws IOException, GeneralSecurityException {
    // JJava reports each step of its start on the console of whoever started Jupyter.
    Logger.getLogger("").setLevel(Level.WARNING);
    KernelConnectionProperties ports =
        KernelConnectionProperties.parse(Files.readString(Path.of(args[0])));
    // At once, before another program takes a port that Jupyter chose. Requests wait in a queue.
    Connection connection = new Connection(ports);

    JavaKernel kernel = Magics.addTo(JavaKernel.builder().name("JJava")).build();
    kernel.onStartup();
    kernel.addToClasspath(System.getenv("JJAVA_CLASSPATH"));
    Notebook.connect(
        (bundle, id, update) -> publish(kernel, bundle, id, update),
        kernel.getJShell(),
        kernel.getEvaluator().getClassLoader());
    // Between cells this stream drops its text. A loop that prints for ever after Stop would
    // otherwise fill the log of Jupyter's server.
    System.setOut(kernel.getIO().out);

    kernel.becomeHandlerForConnection(connection);
    inspectAtTheEndOfACell(kernel, connection);
    answerWithNoHistory(connection);
    connection.serve(new Explainer(kernel.getJShell()), new StopButton(kernel::interrupt));
  }

  private static void publish(
      JavaKernel kernel, Map<String, Object> bundle, String id, boolean update) {
    DisplayData data = new DisplayData();
    bundle.forEach(data::putData);
    if (id != null) {
      data.setDisplayId(id);
    }
    if (update) {
      kernel.getIO().display.updateDisplay(data);
    } else {
      kernel.display(data);
    }
  }

  /** JJava leaves this request unanswered, and a plain JupyterLab then shows "Unknown". */
  private static void answerWithNoHistory(Connection connection) {
    connection.setHandler(
        MessageType.HISTORY_REQUEST,
        (replies, message) -> {
          replies.setBusyDeferIdle();
          replies.reply(new HistoryReply(List.of()));
        });
  }

  /** For Shift-Tab, JJava looks one character past the cursor, so there must be one. */
  private static void inspectAtTheEndOfACell(JavaKernel kernel, Connection connection) {
    connection.setHandler(
        MessageType.INSPECT_REQUEST,
        (replies, message) -> {
          replies.setBusyDeferIdle();
          var request = message.getContent();
          DisplayData found = null;
          try {
            found = kernel.inspect(request.getCode() + " ", request.getCursorPos(), false);
          } finally {
            replies.reply(new InspectReply(found != null, DisplayData.emptyIfNull(found)));
          }
        });
  }
}
