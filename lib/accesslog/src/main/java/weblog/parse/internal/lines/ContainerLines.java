package weblog.parse.internal.lines;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import weblog.parse.internal.bytes.TextView;

/**
 * Joins the parts into which a container's runtime cuts a long line, and passes other lines on.
 *
 * <pre>
 * 2024-03-05T10:00:00Z stdout P 192.0.2.1 - - [05/Mar/20
 * 2024-03-05T10:00:00Z stdout F 24:10:00:00 +0000] "GET / HTTP/1.1" 200 12
 * </pre>
 *
 * <p>Ranges that cover a file give each message once and whole, through a {@link Handover} at each
 * split.
 */
public final class ContainerLines {
  /** The parts so far of one stream's message. */
  private static final class Message {
    final ByteArrayOutputStream text = new ByteArrayOutputStream();
    ContainerPart.Stream stream;
    long position;
    long nextPartBefore;
    boolean tooLong;
  }

  /** Where the next line comes from. */
  private enum Source {
    RANGE,
    HANDOVER_AT_END
  }

  private final LineReader lines;
  private final ContainerPart part;
  private final int maxLength;
  private final List<Message> unfinished = new ArrayList<>();
  private final Handover atStart = new Handover();
  private final Handover atEnd = new Handover();
  private Source source;

  /** Whether a line has been read, but an abandoned message was given ahead of it. */
  private boolean lineIsWaiting;

  // The line that next() moved to.
  private final TextView line = new TextView();
  private long position;
  private boolean tooLong;

  public ContainerLines(int maxLength) {
    this.maxLength = maxLength;
    this.lines = new LineReader(maxLength);
    this.part = new ContainerPart(lines.line());
  }

  /** See {@link LineReader#open}. */
  public void open(InputStream stream, long start, long end, Charset encoding) throws IOException {
    lines.open(stream, start, end, encoding);
    unfinished.clear();
    lineIsWaiting = false;
    atStart.end();
    atEnd.end();
    if (start > 0) {
      atStart.begin(lines.nextPosition());
    }
    // A range in which no line starts has nothing to finish either.
    source = lines.nextPosition() < end ? Source.RANGE : Source.HANDOVER_AT_END;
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
    while (lineIsWaiting || readOwnLine()) {
      lineIsWaiting = false;
      if (unfinished.isEmpty() && !part.continues()) {
        return giveLine();
      }
      Message abandoned = abandonedMessage();
      if (abandoned != null) {
        lineIsWaiting = true;
        return giveUnfinished(abandoned);
      }
      Message message = unfinishedMessage();
      if (!part.continues()) {
        return message == null ? giveLine() : giveFinished(message);
      }
      append(message == null ? startMessage() : message, part.textEnd());
    }
    return !unfinished.isEmpty() && giveUnfinished(unfinished.get(0));
  }

  /** Skips the lines that another range gives. */
  private boolean readOwnLine() throws IOException {
    while (readLine()) {
      part.classify(!lines.isTooLong());
      boolean earlierRanges = !atStart.isOver() && isIn(atStart);
      boolean laterRanges = source == Source.HANDOVER_AT_END && !isIn(atEnd);
      if (!earlierRanges && !laterRanges) {
        return true;
      }
    }
    return false;
  }

  private boolean isIn(Handover handover) {
    return handover.includes(part, lines.position(), lines.nextPosition());
  }

  private boolean readLine() throws IOException {
    if (source == Source.RANGE) {
      if (lines.nextUndecoded()) {
        return true;
      }
      source = Source.HANDOVER_AT_END;
      lines.readPastRange();
      atEnd.begin(lines.nextPosition());
    }
    return !atEnd.isOver() && lines.nextUndecoded();
  }

  /** Returns a message that the line in hand shows to have lost its end, or null. */
  private Message abandonedMessage() {
    for (Message message : unfinished) {
      if (!part.isFromContainer() || lines.position() >= message.nextPartBefore) {
        return message;
      }
    }
    return null;
  }

  private Message unfinishedMessage() {
    for (Message message : unfinished) {
      if (message.stream == part.stream()) {
        return message;
      }
    }
    return null;
  }

  /** A message starts with its first part's prefix, so one that never ends still shows the P. */
  private Message startMessage() {
    Message message = new Message();
    message.stream = part.stream();
    message.position = lines.position();
    TextView raw = lines.line();
    message.text.write(raw.bytes, raw.start, part.textStart() - raw.start);
    unfinished.add(message);
    return message;
  }

  private void append(Message message, int end) {
    int length = end - part.textStart();
    int room = Math.max(0, maxLength - message.text.size());
    message.tooLong |= length > room;
    message.text.write(lines.line().bytes, part.textStart(), Math.min(room, length));
    message.nextPartBefore = lines.nextPosition() + ContainerPart.MAX_GAP_BYTES;
  }

  /** The last part brings what follows the text, such as the rest of Docker's JSON. */
  private boolean giveFinished(Message message) {
    append(message, lines.line().end);
    byte[] joined = message.text.toByteArray();
    ContainerPart.markAsWhole(joined);
    return give(message, joined);
  }

  private boolean giveUnfinished(Message message) {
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
