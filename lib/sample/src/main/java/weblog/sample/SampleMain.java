package weblog.sample;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;

/** Given {@code FILE LINES SEED FORMAT STORY}, writes a sample. A failure is a line on stderr. */
final class SampleMain {
  private SampleMain() {}

  public static void main(String[] args) {
    try {
      Path file = Path.of(args[0]);
      long lines = Long.parseLong(args[1]);
      long seed = Long.parseLong(args[2]);
      SampleLog.Format format = SampleLog.Format.valueOf(args[3].toUpperCase(Locale.ROOT));
      switch (args[4]) {
        case "0" -> SampleLog.write(file, lines, seed, format);
        case "1" -> SampleLog.writeStory(file, lines, seed, format);
        case "2" -> SampleLog.writeStoryWithDecoys(file, lines, seed, format);
        default -> throw new IllegalArgumentException("There is no story " + args[4]);
      }
    } catch (IOException | IllegalArgumentException e) {
      System.err.println(e.getMessage());
      System.exit(1);
    }
  }
}
