package weblog.files.internal;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.conf.Configuration;

/**
 * The text of a file, unpacked and in an encoding where ASCII is itself. Both are told by content.
 */
public final class LogStream implements Closeable {
  private static final int HEAD_BYTES = 512;
  private static final int PACKED_BUFFER_BYTES = 1 << 16;
  private static final int MAX_LAYERS = 4;
  private static final String UTF8_MARK = "\357\273\277";

  private final ListedBytes source;
  private InputStream in;
  private String head = "";
  private Compression compression;
  private boolean recoded;
  private Charset charset;

  private LogStream(ListedBytes source) {
    this.source = source;
    this.in = source;
  }

  /** Opens a file at its start or, if it is plain, at any offset. */
  public static LogStream open(LogFile file, long offset, Configuration conf, String encoding)
      throws IOException {
    LogStream stream = new LogStream(new ListedBytes(file, conf));
    try {
      stream.requireSameFile();
      stream.unpack();
      stream.recode(encoding == null ? null : Charset.forName(encoding));
      if (offset > 0) {
        stream.source.seek(offset);
        stream.in = stream.source;
      }
      return stream;
    } catch (IOException e) {
      stream.close();
      throw e;
    }
  }

  /** Throws unless this is still the file that was listed. */
  void requireSameFile() throws IOException {
    source.requireSameFile();
  }

  InputStream bytes() {
    return in;
  }

  /** Returns the encoding of {@link #bytes}, or null for UTF-8 with Windows-1252 mixed in. */
  Charset charset() {
    return charset;
  }

  /** Returns null for a file that is not compressed. */
  Compression compression() {
    return compression;
  }

  /** Tells whether the text is the file's own bytes. */
  boolean isPlain() {
    return compression == null && !recoded;
  }

  boolean isRecoded() {
    return recoded;
  }

  /** Tells whether the file can be read in parts: W3C lines depend on the lines before them. */
  public boolean isSplittable() {
    return isPlain() && !head.contains("#Fields:");
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private void unpack() throws IOException {
    for (int layer = 0; ; layer++) {
      byte[] bytes = in.readNBytes(HEAD_BYTES);
      PushbackInputStream whole = new PushbackInputStream(in, HEAD_BYTES);
      whole.unread(bytes);
      in = whole;
      head = new String(bytes, StandardCharsets.ISO_8859_1);
      if (head.startsWith("PK\3\4")
          || head.startsWith("ustar\0", 257)
          || head.startsWith("ustar  \0", 257)) {
        throw new CorruptFileException(
            "it is a zip or tar archive: unpack it, or leave it out with a glob", null);
      }
      Compression kind = Compression.of(bytes);
      if (kind == null) {
        return;
      }
      if (layer == MAX_LAYERS) {
        throw new CorruptFileException(
            "it is compressed more than " + MAX_LAYERS + " times over", null);
      }
      compression = kind;
      in = new Unpacked(kind, in);
    }
  }

  private void recode(Charset given) throws IOException {
    // A byte-order mark is the file's own word, so it outranks the option.
    Charset marked = head.startsWith(UTF8_MARK) ? StandardCharsets.UTF_8 : wideCharset(head);
    charset = marked == null ? given : marked;
    if (given == null && head.startsWith(UTF8_MARK)) {
      charset = null;
    }
    recoded = charset != null && !keepsAscii(charset);
    if (recoded) {
      in =
          ReaderInputStream.builder()
              .setReader(new InputStreamReader(in, charset))
              .setCharset(StandardCharsets.UTF_8)
              .get();
      charset = null;
    }
  }

  /** UTF-16 without a mark shows by a NUL in every other byte. */
  private static Charset wideCharset(String head) {
    if (head.startsWith("\377\376\0\0") || head.startsWith("\0\0\376\377")) {
      return Charset.forName("UTF-32");
    } else if (head.startsWith("\377\376") || head.startsWith("\376\377")) {
      return StandardCharsets.UTF_16;
    } else if (alternates(head, 1)) {
      return StandardCharsets.UTF_16LE;
    }
    return alternates(head, 0) ? StandardCharsets.UTF_16BE : null;
  }

  private static boolean alternates(String head, int nulAt) {
    for (int i = 0; i < 16; i++) {
      if (i >= head.length() || (head.charAt(i) == 0) != (i % 2 == nulAt)) {
        return false;
      }
    }
    return true;
  }

  private static boolean keepsAscii(Charset charset) {
    String probe = "\r\n \"[\\]09AZaz";
    return !charset.name().contains("2022")
        && new String(probe.getBytes(StandardCharsets.US_ASCII), charset).equals(probe);
  }

  /** Says of a failure that the archive is at fault, unless the disk or the network was. */
  private final class Unpacked extends FilterInputStream {
    private final Compression kind;

    Unpacked(Compression kind, InputStream packed) throws IOException {
      super(new BufferedInputStream(packed, PACKED_BUFFER_BYTES));
      this.kind = kind;
      try {
        this.in = kind.unpack(this.in);
      } catch (IOException e) {
        throw explained(e);
      }
    }

    @Override
    public int read(byte[] b, int offset, int length) throws IOException {
      try {
        return this.in.read(b, offset, length);
      } catch (IOException e) {
        throw explained(e);
      }
    }

    private IOException explained(IOException cause) {
      if (source.failure() != null) {
        return source.failure();
      }
      String name = kind.name().toLowerCase(Locale.ROOT);
      String detail = cause.getMessage() == null ? "" : " (" + cause.getMessage() + ")";
      return new CorruptFileException(
          "its " + name + " data is truncated or corrupt" + detail, cause);
    }
  }
}
