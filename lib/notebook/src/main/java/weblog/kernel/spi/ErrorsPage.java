package weblog.kernel.spi;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The Markdown page of known mistakes, which {@code -Dweblog.hints} names. */
public final class ErrorsPage {
  private ErrorsPage() {}

  /** Returns the page, which is empty if none is named. */
  public static String read() {
    String file = System.getProperty("weblog.hints", "");
    try {
      return file.isEmpty() ? "" : Files.readString(Path.of(file));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the hints in " + file + ": " + e, e);
    }
  }
}
