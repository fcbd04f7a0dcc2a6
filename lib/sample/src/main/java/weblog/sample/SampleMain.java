package weblog.sample;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import weblog.sample.SampleLog.Format;

/** Given {@code FILE LINES SEED FORMAT STORY}, writes a sample. A failure is a line on stderr. */
final class SampleMain {
  private SampleMain() {}

  public static void main(String[] args) {
    try {
      Format format = Format.valueOf(args[3].toUpperCase(Locale.ROOT));
      int story = Integer.parseInt(args[4]);
      write(Path.of(args[0]), Long.parseLong(args[1]), Long.parseLong(args[2]), format, story);
    } catch (IOException | IllegalArgumentException e) {
      System.err.println(e.getMessage());
      System.exit(1);
    }
  }

  static void write(Path file, long lines, long seed, Format format, int story) throws IOException {
    switch (story) {
      case 0 -> SampleLog.write(file, lines, seed, format);
      case 1 -> SampleLog.writeStory(file, lines, seed, format);
      case 2 -> SampleLog.writeStoryWithDecoys(file, lines, seed, format);
      case 3 -> SampleLog.writeRealisticStory(file, lines, seed, format);
      default -> throw new IllegalArgumentException("There is no story " + story);
    }
  }
}
