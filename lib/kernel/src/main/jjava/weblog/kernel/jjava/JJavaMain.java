package weblog.kernel.jjava;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.dflib.jjava.jupyter.kernel.KernelConnectionProperties;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.kernel.JavaKernel;
import weblog.kernel.Notebook;
import weblog.kernel.cell.internal.HeapWatch;
import weblog.kernel.errors.internal.ErrorExplainer;
import weblog.kernel.warmup.internal.WarmUp;

/**
 * Builds a JJava kernel, and joins it to the library.
 *
 * <p>This package holds only the code that needs JJava's types. So that there is one pinned JJava,
 * which is pip's, Maven packs this source into the jar, and it is compiled against that one.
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

    JavaKernel kernel = Magics.addTo(new LabKernel.Builder().name("JJava")).build();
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
    Thread heapWatch = new Thread(() -> new HeapWatch().run(), "heap-watch");
    heapWatch.setDaemon(true);
    heapWatch.start();
    WarmUp.OF_THIS_KERNEL.kernelIsIdle();
    connection.serve(
        new ErrorExplainer(kernel.getJShell(), kernel.getEvaluator().getClassLoader()));
  }

  private static void publish(
      JavaKernel kernel, Map<String, Object> bundle, String id, boolean update) {
    if (WarmUp.OF_THIS_KERNEL.isThisThread()) {
      return;
    }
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
}
