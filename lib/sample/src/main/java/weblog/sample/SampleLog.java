package weblog.sample;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/**
 * A synthetic log of one month at an imaginary observatory's web site, shaped like the NASA log of
 * August 1995. The same arguments give the same bytes on every machine.
 */
public final class SampleLog {
  /** Both formats hold the same requests for a seed. */
  public enum Format {
    COMMON,
    COMBINED
  }

  private static final int MIN_LINES_FOR_NOISE = 1000;
  private static final List<String> NOISE =
      List.of(
          "server restarted, resuming normal operations",
          "dial-17.campus.example - - [12/Aug/20",
          "log rotated by the night job",
          "gate.library.example - - [12/Aug/2025:03:10:44 -0400] \"GET /images/lo");

  private SampleLog() {}

  /** Writes {@code lines} lines to a file. A few of them are no requests, as in a real log. */
  public static void write(Path file, long lines, long seed, Format format) throws IOException {
    try (Writer out = open(file, lines)) {
      Random random = randomFor(seed);
      Rhythm rhythm = new Rhythm(random);
      Traffic traffic = new Traffic(random, lines, format);
      long noiseEvery = noiseEvery(random, lines);
      StringBuilder line = new StringBuilder();
      long written = 0;
      for (int hour = 0; hour < Rhythm.HOURS; hour++) {
        long count = rhythm.linesUpTo(hour, lines) - written;
        for (long i = 0; i < count; i++) {
          line.setLength(0);
          if (++written % noiseEvery == 0) {
            line.append(noise(written / noiseEvery));
          } else {
            int second = (int) ((i + random.nextDouble()) * 3600 / count);
            traffic.append(line, rhythm, hour, second);
          }
          out.append(line.append('\n'));
        }
      }
    }
  }

  /**
   * As {@link #write}, but things happen in this month that an analysis can find. The seed chooses
   * their names, days and hours. They are plain to see from 40,000 lines on.
   */
  public static void writeStory(Path file, long lines, long seed, Format format)
      throws IOException {
    Random random = randomFor(seed);
    Plot plot = new Plot(random, lines);
    long noiseEvery = noiseEvery(random, lines);
    Story story = Story.plain(random, plot, lines, lines - lines / noiseEvery);
    tell(story, file, lines, noiseEvery, format);
  }

  /**
   * As {@link #writeStory}, with harmless things that are larger than the true events, and with a
   * case on each side of every rule of the lab's exercises. A query that leaves a rule out gets a
   * wrong result here, on a log of 40,000 to 1,000,000 lines. Under 10,000 lines there is no room
   * for them, and this is {@link #writeStory}.
   */
  public static void writeStoryWithDecoys(Path file, long lines, long seed, Format format)
      throws IOException {
    if (lines < Decoys.MIN_LINES) {
      writeStory(file, lines, seed, format);
      return;
    }
    Random random = randomFor(seed);
    Plot plot = Plot.ofStory2(random, lines);
    long noiseEvery = noiseEvery(random, lines);
    Story story = Story.withDecoys(random, plot, lines, lines - lines / noiseEvery);
    tell(story, file, lines, noiseEvery, format);
  }

  /**
   * As {@link #writeStory}, with the harmless troubles of a real site, some of them larger than the
   * true events. Nothing in it is there only to catch a wrong query, so this is the log to learn
   * on.
   */
  public static void writeRealisticStory(Path file, long lines, long seed, Format format)
      throws IOException {
    Random random = randomFor(seed);
    Plot plot = Plot.ofStory3(random, lines);
    long noiseEvery = noiseEvery(random, lines);
    Story story = Story.realistic(random, plot, lines, lines - lines / noiseEvery);
    tell(story, file, lines, noiseEvery, format);
  }

  private static void tell(Story story, Path file, long lines, long noiseEvery, Format format)
      throws IOException {
    try (Writer out = open(file, lines)) {
      StringBuilder line = new StringBuilder();
      for (long number = 1; number <= lines; number++) {
        line.setLength(0);
        if (number % noiseEvery == 0) {
          line.append(noise(number / noiseEvery));
        } else {
          story.next().appendTo(line, format);
        }
        out.append(line.append('\n'));
      }
    }
  }

  /** The sequence of {@link Random} is fixed by its specification, but close seeds start alike. */
  static Random randomFor(long seed) {
    return new Random(seed * 0x9E3779B97F4A7C15L);
  }

  private static Writer open(Path file, long lines) throws IOException {
    if (lines < 1) {
      throw new IllegalArgumentException("A sample needs at least one line, not " + lines);
    }
    return new BufferedWriter(
        new OutputStreamWriter(Files.newOutputStream(file), StandardCharsets.ISO_8859_1), 1 << 16);
  }

  /** Returns how many lines there are from one that is no request to the next. */
  private static long noiseEvery(Random random, long lines) {
    return lines < MIN_LINES_FOR_NOISE ? Long.MAX_VALUE : lines / (5 + random.nextInt(4)) + 7;
  }

  private static String noise(long number) {
    return NOISE.get((int) (number % NOISE.size()));
  }
}
