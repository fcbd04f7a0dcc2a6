package weblog.parse.internal.lines;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import weblog.parse.internal.bytes.Bytes;
import weblog.parse.internal.bytes.ColourCodes;
import weblog.parse.internal.bytes.TextView;
import weblog.parse.internal.bytes.Utf8;

/**
 * Cuts a stream into lines of UTF-8, in bounded memory. A line belongs to the range that holds its
 * first byte, so ranges that cover a file give each line once.
 */
public final class LineReader {
  /** How much is kept of a line that is too long. */
  static final int EXCERPT_BYTES = 1000;

  private static final int BUFFER_BYTES = 1 << 17;
  private static final byte DOS_END_OF_FILE = 0x1a;

  private final int maxLength;
  private final TextView line = new TextView();
  private byte[] buffer = new byte[BUFFER_BYTES];

  private InputStream in;
  private Charset charset;
  private long rangeEnd;
  private long bufferPosition;
  private int next;
  private int filled;

  private long linePosition;
  private boolean tooLong;
  private boolean ascii;

  public LineReader(int maxLength) {
    this.maxLength = maxLength;
  }

  /**
   * Starts on the lines that begin in {@code [start, end)}.
   *
   * @param stream at the byte before {@code start}, or at 0
   * @param encoding one in which ASCII is itself, or null for UTF-8 with Windows-1252 mixed in
   */
  public void open(InputStream stream, long start, long end, Charset encoding) throws IOException {
    in = stream;
    charset = encoding;
    rangeEnd = end;
    bufferPosition = Math.max(0, start - 1);
    next = 0;
    filled = 0;
    if (start > 0) {
      skipRestOfLine(end);
    }
  }

  /** Returns the line without its end, or the start of one that is too long. */
  public TextView line() {
    return line;
  }

  /** Returns the offset of the line's first byte. */
  public long position() {
    return linePosition;
  }

  /** Returns the offset of the first byte that has not been read. */
  long nextPosition() {
    return bufferPosition + next;
  }

  public boolean isTooLong() {
    return tooLong;
  }

  /** Moves to the next line, if the range has one. */
  public boolean next() throws IOException {
    if (!nextUndecoded()) {
      return false;
    }
    decodeLine();
    return true;
  }

  /** Lets {@link #next} go on to the end of the stream. */
  void readPastRange() {
    rangeEnd = Long.MAX_VALUE;
  }

  /** As {@link #next}, but the line is still in the file's encoding. */
  boolean nextUndecoded() throws IOException {
    linePosition = nextPosition();
    if (linePosition >= rangeEnd || !has(1)) {
      return false;
    }
    if (buffer[next] <= 0) {
      skipPadding();
    }
    ascii = true;
    int end = findLineEnd(next);
    // The byte after the line end must be there too, as it may be the LF of a CR LF.
    while (end + 1 >= filled && end - next <= maxLength) {
      int length = end - next;
      boolean more = fill();
      end = findLineEnd(next + length);
      if (!more) {
        break;
      }
    }
    tooLong = end - next > maxLength;
    if (tooLong) {
      byte[] excerpt = Arrays.copyOfRange(buffer, next, next + Math.min(maxLength, EXCERPT_BYTES));
      line.set(excerpt, 0, excerpt.length);
      next = end;
      skipRestOfLine(Long.MAX_VALUE);
    } else {
      int last = end;
      while (last > next && (buffer[last - 1] == 0 || buffer[last - 1] == DOS_END_OF_FILE)) {
        last--;
      }
      line.set(buffer, next, last);
      next = afterLineEnd(end);
    }
    return true;
  }

  void decodeLine() {
    if (!ascii) {
      decode(line);
    }
    ColourCodes.removeIfLeading(line);
  }

  /** Turns text in the file's encoding into UTF-8. */
  void decode(TextView text) {
    if (charset == null) {
      Utf8.mend(text);
    } else {
      text.set(new String(text.bytes, text.start, text.length(), charset));
    }
  }

  /** Finds a CR or LF, eight bytes a step, and notes any byte on the way that is not ASCII. */
  private int findLineEnd(int from) {
    byte[] b = buffer;
    int to = filled;
    for (int i = from; i < to; i++) {
      for (; i + Long.BYTES < to; i += Long.BYTES) {
        long word = Bytes.word(b, i);
        long lowOrHigh = ((word - ('\r' + 1) * Bytes.ONES) | word) & Bytes.HIGH_BITS;
        if (lowOrHigh != 0) {
          i += Bytes.firstMarked(lowOrHigh);
          break;
        }
      }
      if (b[i] == '\n' || b[i] == '\r') {
        return i;
      }
      ascii &= b[i] >= 0;
    }
    return to;
  }

  private int afterLineEnd(int end) {
    boolean crLf = end + 1 < filled && buffer[end] == '\r' && buffer[end + 1] == '\n';
    return Math.min(filled, end + (crLf ? 2 : 1));
  }

  /** Skips the NUL bytes that copytruncate leaves, however many, and a byte-order mark. */
  private void skipPadding() throws IOException {
    while (has(1) && buffer[next] == 0) {
      next++;
    }
    if (has(3)
        && buffer[next] == (byte) 0xef
        && buffer[next + 1] == (byte) 0xbb
        && buffer[next + 2] == (byte) 0xbf) {
      next += 3;
    }
  }

  private void skipRestOfLine(long giveUpAt) throws IOException {
    while (nextPosition() < giveUpAt && has(1)) {
      next = findLineEnd(next);
      if (next < filled) {
        next = has(2) ? afterLineEnd(next) : filled;
        return;
      }
    }
  }

  private boolean has(int bytes) throws IOException {
    while (filled - next < bytes) {
      if (!fill()) {
        return false;
      }
    }
    return true;
  }

  /** Moves the unread bytes to the front and reads more. Returns false at the end. */
  private boolean fill() throws IOException {
    if (next > 0) {
      System.arraycopy(buffer, next, buffer, 0, filled - next);
      bufferPosition += next;
      filled -= next;
      next = 0;
    } else if (filled == buffer.length) {
      buffer = Arrays.copyOf(buffer, (int) Math.min(2L * filled, (long) maxLength + BUFFER_BYTES));
    }
    int read = in.read(buffer, filled, buffer.length - filled);
    filled += Math.max(read, 0);
    return read >= 0;
  }
}
