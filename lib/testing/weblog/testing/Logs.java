package weblog.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Lines and files to test with. */
public final class Logs {
  public static final String TIME = "[05/Mar/2024:10:00:00 +0000]";

  private Logs() {}

  /** Returns a common-format line without its end. */
  public static String line(String path) {
    return "192.0.2.1 - - " + TIME + " \"GET " + path + " HTTP/1.1\" 200 12";
  }

  public static Path write(Path file, String... lines) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(file, String.join("\n", lines) + "\n");
  }

  /** Returns a real log from beside the checkout, or skips the test. */
  public static Path real(String name) {
    Path file = Path.of("../../../shared/data", name).toAbsolutePath().normalize();
    assumeTrue(Files.exists(file), "needs the real log " + file);
    return file;
  }
}
