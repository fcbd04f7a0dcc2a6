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
    if (lines < 1) {
      throw new IllegalArgumentException("A sample needs at least one line, not " + lines);
    }
    try (Writer out =
        new BufferedWriter(
            new OutputStreamWriter(Files.newOutputStream(file), StandardCharsets.ISO_8859_1),
            1 << 16)) {
      // java.util.Random's sequence is fixed by its specification, but close seeds start alike.
      Random random = new Random(seed * 0x9E3779B97F4A7C15L);
      Rhythm rhythm = new Rhythm(random);
      Traffic traffic = new Traffic(random, lines, format);
      long noiseEvery =
          lines < MIN_LINES_FOR_NOISE ? Long.MAX_VALUE : lines / (5 + random.nextInt(4)) + 7;
      StringBuilder line = new StringBuilder();
      long written = 0;
      for (int hour = 0; hour < Rhythm.HOURS; hour++) {
        long count = rhythm.linesUpTo(hour, lines) - written;
        for (long i = 0; i < count; i++) {
          line.setLength(0);
          if (++written % noiseEvery == 0) {
            line.append(NOISE.get((int) (written / noiseEvery % NOISE.size())));
          } else {
            int second = (int) ((i + random.nextDouble()) * 3600 / count);
            traffic.append(line, rhythm, hour, second);
          }
          out.append(line.append('\n'));
        }
      }
    }
  }
}
