package weblog.parse.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;

/**
 * Joins the parts into which a container's runtime cuts a long line, and passes other lines on.
 *
 * <pre>
 * 2024-03-05T10:00:00Z stdout P 192.0.2.1 - - [05/Mar/20
 * 2024-03-05T10:00:00Z stdout F 24:10:00:00 +0000] "GET / HTTP/1.1" 200 12
 * </pre>
 *
 * <p>A range of a file cannot tell whether its first line continues an earlier one. So in a
 * container's log each range reads on to the first line that ends a message, and the next range
 * skips just those lines.
 */
public final class ContainerLines {
  /** Docker cuts at this length, and only the last part ends in a line feed. */
  private static final int DOCKER_PART_BYTES = 16 * 1024;

  private enum Part {
    NOT_A_CONTAINERS,
    MORE_FOLLOWS,
    LAST
  }

  /** The parts so far of one stream's message. */
  private static final class Message {
    final ByteArrayOutputStream text = new ByteArrayOutputStream();
    boolean stderr;
    long position;
    boolean tooLong;
  }

  private final LineReader lines;
  private final int maxLength;
  private final List<Message> unfinished = new ArrayList<>();

  private boolean skipping;
  private boolean startedInRange;
  private boolean pastRange;
  private boolean finished;
  private boolean lineIsWaiting;

  // The line that next() moved to.
  private final TextView line = new TextView();
  private long position;
  private boolean tooLong;

  // What classify() found.
  private int textStart;
  private int textEnd;
  private boolean stderr;

  public ContainerLines(int maxLength) {
    this.maxLength = maxLength;
    this.lines = new LineReader(maxLength);
  }

  /** See {@link LineReader#open}. */
  public void open(InputStream stream, long start, long end, Charset encoding) throws IOException {
    lines.open(stream, start, end, encoding);
    unfinished.clear();
    skipping = start > 0;
    startedInRange = false;
    pastRange = false;
    finished = false;
    lineIsWaiting = false;
  }

  /** Returns the same view for all lines. */
  public TextView line() {
    return line;
  }

  /** Returns the offset of the line, or of its first part. */
  public long position() {
    return position;
  }

  public boolean isTooLong() {
    return tooLong;
  }

  /** Moves to the next whole line, if the range has one. */
  public boolean next() throws IOException {
    while (advance()) {
      Part part = classify();
      if (skipping) {
        skipping = part == Part.MORE_FOLLOWS;
        if (part != Part.NOT_A_CONTAINERS) {
          continue;
        }
      }
      finished = pastRange && part != Part.MORE_FOLLOWS;
      if (part == Part.NOT_A_CONTAINERS) {
        if (pastRange || !unfinished.isEmpty()) {
          lineIsWaiting = !pastRange;
          break;
        }
        return giveLine();
      }
      Message message = unfinishedMessage();
      if (part == Part.MORE_FOLLOWS) {
        append(message == null ? startMessage() : message);
      } else {
        return message == null ? giveLine() : giveFinished(message);
      }
    }
    return !unfinished.isEmpty() && give(unfinished.get(0));
  }

  private boolean advance() throws IOException {
    if (lineIsWaiting) {
      lineIsWaiting = false;
      return true;
    }
    if (finished) {
      return false;
    }
    if (lines.nextUndecoded()) {
      startedInRange = true;
      return true;
    }
    if (!pastRange && startedInRange && !skipping) {
      pastRange = true;
      lines.readPastRange();
      return advance();
    }
    finished = true;
    return false;
  }

  private Part classify() {
    TextView raw = lines.line();
    if (raw.length() < 20 || lines.isTooLong()) {
      return Part.NOT_A_CONTAINERS;
    }
    if (LinePrefix.isTimestamp(raw.bytes, raw.start, raw.end)) {
      return classifyCri(raw.bytes, Bytes.findBlank(raw.bytes, raw.start, raw.end), raw.end);
    }
    if (JsonWrapper.isDockers(raw.bytes, raw.start, raw.end)) {
      return classifyDocker(raw.bytes, raw.start + JsonWrapper.DOCKER_START.length(), raw.end);
    }
    return Part.NOT_A_CONTAINERS;
  }

  private Part classifyCri(byte[] b, int timeEnd, int to) {
    stderr = Bytes.startsWith(b, timeEnd, to, " stderr ");
    int tag = timeEnd + " stdout ".length();
    if (tag >= to || !(stderr || Bytes.startsWith(b, timeEnd, to, " stdout "))) {
      return Part.NOT_A_CONTAINERS;
    }
    textStart = Math.min(to, tag + 2);
    textEnd = to;
    return b[tag] == 'P' ? Part.MORE_FOLLOWS : Part.LAST;
  }

  private Part classifyDocker(byte[] b, int from, int to) {
    if (to - from < DOCKER_PART_BYTES && unfinished.isEmpty()) {
      return Part.LAST;
    }
    textStart = from;
    textEnd = Escapes.findQuote(b, from, to);
    stderr = Bytes.startsWith(b, textEnd, to, "\",\"stream\":\"stderr\"");
    boolean full = textEnd - from >= DOCKER_PART_BYTES;
    return full && !Bytes.startsWith(b, textEnd - 2, to, "\\n") ? Part.MORE_FOLLOWS : Part.LAST;
  }

  private Message unfinishedMessage() {
    for (int i = 0; i < unfinished.size(); i++) {
      if (unfinished.get(i).stderr == stderr) {
        return unfinished.get(i);
      }
    }
    return null;
  }

  /** A message starts with its first part's prefix, so one that never ends still shows the P. */
  private Message startMessage() {
    Message message = new Message();
    message.stderr = stderr;
    message.position = lines.position();
    TextView raw = lines.line();
    message.text.write(raw.bytes, raw.start, textStart - raw.start);
    unfinished.add(message);
    return message;
  }

  private void append(Message message) {
    int room = Math.max(0, maxLength - message.text.size());
    message.tooLong |= textEnd - textStart > room;
    message.text.write(lines.line().bytes, textStart, Math.min(room, textEnd - textStart));
  }

  private boolean giveFinished(Message message) {
    textEnd = lines.line().end;
    append(message);
    byte[] b = message.text.toByteArray();
    if (LinePrefix.isTimestamp(b, 0, b.length)) {
      b[Bytes.findBlank(b, 0, b.length) + " stdout ".length()] = 'F';
    }
    return give(message, b);
  }

  private boolean give(Message message) {
    return give(message, message.text.toByteArray());
  }

  private boolean give(Message message, byte[] b) {
    unfinished.remove(message);
    line.set(b, 0, message.tooLong ? Math.min(b.length, LineReader.EXCERPT_BYTES) : b.length);
    lines.decode(line);
    position = message.position;
    tooLong = message.tooLong;
    return true;
  }

  private boolean giveLine() {
    lines.decodeLine();
    TextView read = lines.line();
    line.set(read.bytes, read.start, read.end);
    position = lines.position();
    tooLong = lines.isTooLong();
    return true;
  }
}
