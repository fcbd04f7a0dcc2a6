package weblog.parse.internal.lines;

import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.bytes.Escapes;
import weblog.parse.internal.bytes.TextView;

/**
 * What a container's runtime says of a line: its stream, and whether its message goes on. One
 * instance is reused for all lines.
 *
 * <pre>
 * 2024-03-05T10:00:00Z stdout P the start of a mess
 * {"log":"a whole message\n","stream":"stderr"}
 * </pre>
 */
final class ContainerPart {
  enum Stream {
    STDOUT,
    STDERR
  }

  private enum Writer {
    NONE,
    CRI,
    DOCKER
  }

  /** A message whose next part does not start within this many bytes has lost its end. */
  static final int MAX_GAP_BYTES = 1 << 20;

  /** Docker cuts at this length, and only the last part ends in a line feed. */
  private static final int DOCKER_PART_BYTES = 16 * 1024;

  private static final int SHORTEST_LINE = "2024-03-05T10:00:00Z".length();
  private static final int STREAM_LENGTH = " stdout ".length();

  private final TextView line;
  private Writer writer = Writer.NONE;
  private boolean continues;
  private int timeEnd;

  /** Takes the view in which each line will stand. */
  ContainerPart(TextView line) {
    this.line = line;
  }

  /** Looks at the line that is now in the view. This is all the work that most lines need. */
  void classify(boolean isWhole) {
    writer = Writer.NONE;
    continues = false;
    if (!isWhole || line.length() < SHORTEST_LINE) {
      return;
    }
    if (LinePrefix.isTimestamp(line.bytes, line.start, line.end)) {
      classifyCri(line.bytes, line.end);
    } else if (JsonWrapper.isDockers(line.bytes, line.start, line.end)) {
      writer = Writer.DOCKER;
      continues = line.length() > DOCKER_PART_BYTES && isFullDockerPart();
    }
  }

  private void classifyCri(byte[] b, int to) {
    timeEnd = Bytes.findBlank(b, line.start, to);
    boolean namesStream =
        Bytes.startsWith(b, timeEnd, to, " stdout ")
            || Bytes.startsWith(b, timeEnd, to, " stderr ");
    if (namesStream && timeEnd + STREAM_LENGTH < to) {
      writer = Writer.CRI;
      continues = b[timeEnd + STREAM_LENGTH] == 'P';
    }
  }

  private boolean isFullDockerPart() {
    int end = textEnd();
    return end - textStart() >= DOCKER_PART_BYTES
        && !Bytes.startsWith(line.bytes, end - 2, line.end, "\\n");
  }

  boolean isFromContainer() {
    return writer != Writer.NONE;
  }

  boolean continues() {
    return continues;
  }

  Stream stream() {
    boolean stderr =
        writer == Writer.CRI
            ? Bytes.startsWith(line.bytes, timeEnd, line.end, " stderr ")
            : Bytes.startsWith(line.bytes, textEnd(), line.end, "\",\"stream\":\"stderr\"");
    return stderr ? Stream.STDERR : Stream.STDOUT;
  }

  int textStart() {
    return writer == Writer.CRI
        ? Math.min(line.end, timeEnd + " stdout P ".length())
        : line.start + JsonWrapper.DOCKER_START.length();
  }

  int textEnd() {
    return writer == Writer.CRI ? line.end : Escapes.findQuote(line.bytes, textStart(), line.end);
  }

  /** Turns the P of a joined CRI line into the F of a whole one. */
  static void markAsWhole(byte[] joined) {
    if (LinePrefix.isTimestamp(joined, 0, joined.length)) {
      joined[Bytes.findBlank(joined, 0, joined.length) + STREAM_LENGTH] = 'F';
    }
  }
}
