package weblog.files.internal;

import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;

/** The bytes that a file had when it was listed: none that came later, and no other file's. */
final class ListedBytes extends InputStream {
  private static final int BUFFER_BYTES = 512;

  private final LogFile file;
  private final FileSystem fs;
  private final FSDataInputStream in;
  private long position;
  private IOException failure;

  ListedBytes(LogFile file, Configuration conf) throws IOException {
    this.file = file;
    this.fs = LogFile.fileSystem(file.path(), conf);
    this.in = fs.open(file.path(), BUFFER_BYTES);
  }

  void requireSameFile() throws IOException {
    if (!file.fingerprint().matches(file, fs, in)) {
      throw changed();
    }
  }

  /** Returns what went wrong with the disk or the network, or null. */
  IOException failure() {
    return failure;
  }

  void seek(long offset) throws IOException {
    in.seek(offset);
    position = offset;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    long left = file.length() - position;
    if (left <= 0) {
      return -1;
    }
    try {
      int read = in.read(into, offset, (int) Math.min(length, left));
      if (read < 0) {
        throw changed();
      }
      position += read;
      return read;
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private static IOException changed() {
    return new IOException(
        "it has shrunk or been replaced since it was listed, as on rotation: load it again");
  }
}
