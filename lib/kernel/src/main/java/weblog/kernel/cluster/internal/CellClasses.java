package weblog.kernel.cluster.internal;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import jdk.jshell.spi.ExecutionControl.ClassBytecodes;
import org.apache.spark.SparkContext;

/**
 * All that cells have compiled or put on the class path.
 *
 * <p>The kernel runs a {@link DriverCopy} of each class. Once a cluster runs, an {@link
 * ExecutorCopy} goes into the folder from which Spark serves a shell's classes. JShell gives a
 * redefined class a new name, so no executor has to forget one.
 */
public final class CellClasses {
  static final Path FOLDER =
      Path.of(System.getProperty("java.io.tmpdir"), "cell-classes-" + UUID.randomUUID());

  private static volatile CellClasses current;

  private final CellFields fields;
  private final List<ClassBytecodes> unwritten = new ArrayList<>();
  private final List<File> libraries = new ArrayList<>();
  private SparkContext cluster;

  private CellClasses(ClassLoader loader) {
    fields = new CellFields(loader);
  }

  /** Starts to follow the shell whose classes this loader holds. */
  public static CellClasses follow(ClassLoader loader) {
    current = new CellClasses(loader);
    return current;
  }

  /** It is empty on IJava, which does not show its classes. */
  public static Optional<CellClasses> current() {
    return Optional.ofNullable(current);
  }

  CellFields fields() {
    return fields;
  }

  /** Takes what JShell has compiled, and returns what the kernel is to load. */
  public synchronized ClassBytecodes[] add(ClassBytecodes[] classes) {
    if (Arrays.stream(classes).anyMatch(Bytecode::isTooNew)) {
      if (hasCluster()) {
        TaskNotes.add("This JDK is too new for Spark, so a cell's code cannot run on executors.");
      }
      return classes;
    }
    unwritten.addAll(List.of(classes));
    if (hasCluster()) {
      write();
    }
    return Arrays.stream(classes).map(DriverCopy::of).toArray(ClassBytecodes[]::new);
  }

  /** Takes the jars of a command such as %maven. */
  public synchronized void addLibraries(String classPath) {
    for (String entry : classPath.split(File.pathSeparator, -1)) {
      libraries.add(new File(entry));
      if (hasCluster()) {
        send(new File(entry));
      }
    }
  }

  /** Gives a new cluster all there is, and from now on all that comes. */
  synchronized void serve(SparkContext context) {
    cluster = context;
    write();
    libraries.forEach(this::send);
  }

  private boolean hasCluster() {
    return cluster != null && !cluster.isStopped();
  }

  private void send(File library) {
    if (library.isFile()) {
      cluster.addJar(library.toURI().toString());
    } else if (library.isDirectory()) {
      TaskNotes.add("Executors get jars, but not the folder " + library + ". Pack it into a jar.");
    }
  }

  private void write() {
    unwritten.forEach(fields::declare);
    for (ClassBytecodes compiled : unwritten) {
      Path file = FOLDER.resolve(compiled.name().replace('.', '/') + ".class");
      try {
        Files.createDirectories(file.getParent());
        Files.write(file, ExecutorCopy.of(compiled, fields).bytecodes());
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot write " + file + " for the executors: " + e, e);
      }
    }
    unwritten.clear();
  }
}
