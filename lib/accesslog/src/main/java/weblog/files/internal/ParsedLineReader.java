package weblog.files.internal;

import java.io.IOException;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import weblog.parse.internal.bytes.TextView;
import weblog.parse.internal.fields.LineDetail;
import weblog.parse.internal.fields.ParsedLine;
import weblog.parse.internal.formats.LineParser;
import weblog.parse.internal.lines.ContainerLines;

/**
 * Reads the requests and rejects of one slice after another. Every failure is an {@link
 * java.io.UncheckedIOException} that names the file, unless the options say to ignore it.
 */
public final class ParsedLineReader implements AutoCloseable {
  /** How the reason for rejecting a line that is too long starts. */
  private static final String TOO_LONG = "longer than maxLineLength";

  private final Configuration conf;
  private final ReadOptions options;
  private final ContainerLines lines;
  private final LineParser parser;
  private final TextView filePath = new TextView();
  private final TextView fileName = new TextView();

  private FileSlice slice;
  private LogStream stream;
  private boolean directivesKnown;

  public ParsedLineReader(Configuration conf, ReadOptions options, Set<LineDetail> details) {
    this.conf = conf;
    this.options = options;
    this.lines = new ContainerLines(options.maxLineLength());
    this.parser = new LineParser(options.logFormat(), options.timeZone(), details);
  }

  public void open(FileSlice next) {
    close();
    slice = next;
    directivesKnown = slice.start() == 0;
    parser.startFile();
    filePath.set(slice.file().name());
    fileName.set(slice.file().path().getName());
    try {
      // An empty file is never opened: it may be a pipe, or a link to /dev/stdout.
      if (slice.end() > 0) {
        stream = open(lines, slice.start(), slice.end());
      }
    } catch (IOException e) {
      options.ignoreOrThrow(slice.file(), e);
    }
  }

  private LogStream open(ContainerLines reader, long start, long end) throws IOException {
    LogStream opened =
        LogStream.open(slice.file(), Math.max(0, start - 1), conf, options.encoding());
    try {
      reader.open(opened.bytes(), start, opened.isPlain() ? end : Long.MAX_VALUE, opened.charset());
      return opened;
    } catch (IOException e) {
      opened.close();
      throw e;
    }
  }

  /** Moves to the next line that is neither blank nor a directive. */
  public boolean next() {
    if (stream == null) {
      return false;
    }
    try {
      while (lines.next()) {
        if (lines.isTooLong()) {
          parser.rejectTooLong(TOO_LONG + ", " + options.maxLineLength() + " bytes", line());
          return true;
        }
        if (parser.parse(lines.line())) {
          if (!directivesKnown && parsed().error != null && parser.lacksFields(lines.line())) {
            readEarlierDirectives();
            parser.parse(lines.line());
          }
          return true;
        }
        if (!directivesKnown && LineParser.isDirective(lines.line())) {
          // The slice may start in the middle of a header.
          readEarlierDirectives();
          parser.parse(lines.line());
        }
      }
      // With copytruncate, the content can change under a file that is open.
      stream.requireSameFile();
    } catch (IOException e) {
      options.ignoreOrThrow(slice.file(), e);
    }
    close();
    return false;
  }

  /** For W3C lines further down a file that did not start as one, and so was cut into slices. */
  private void readEarlierDirectives() throws IOException {
    directivesKnown = true;
    ContainerLines earlier = new ContainerLines(options.maxLineLength());
    LogStream again = open(earlier, 0, slice.start());
    try (again) {
      while (earlier.next()) {
        TextView line = earlier.line();
        if (!earlier.isTooLong() && line.length() > 0 && line.bytes[line.start] == '#') {
          parser.parse(line);
        }
      }
    }
  }

  public ParsedLine parsed() {
    return parser.parsed();
  }

  public TextView line() {
    return lines.line();
  }

  /** Returns the offset of the line in the file's unpacked text. */
  public long position() {
    return lines.position();
  }

  public LogFile file() {
    return slice.file();
  }

  public TextView filePath() {
    return filePath;
  }

  public TextView fileName() {
    return fileName;
  }

  @Override
  public void close() {
    LogStream open = stream;
    stream = null;
    try {
      if (open != null) {
        open.close();
      }
    } catch (IOException e) {
      throw LogFile.unreadable(slice.file().name(), e);
    }
  }
}
