package weblog.files.internal;

import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.Serializable;
import java.util.zip.CRC32C;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;

/**
 * Tells a file that was listed from another under the same name. After logrotate has run, {@code
 * access.log.1} holds what {@code access.log} held, and may well be as long as before.
 */
public sealed interface Fingerprint extends Serializable {
  /** Tells whether the open file still starts with the bytes that were listed. */
  boolean matches(LogFile listed, FileSystem fs, FSDataInputStream opened) throws IOException;

  /** Returns the best fingerprint that can be had without opening the file. */
  static Fingerprint of(FileStatus status) {
    if ("hdfs".equals(status.getPath().toUri().getScheme())
        && status instanceof HdfsFileStatus hdfs) {
      return new OfHdfsId(hdfs.getFileId());
    }
    return new OfLengthAndTime();
  }

  /** A checksum of the first and the last kilobyte. It stays the same while the file grows. */
  record OfContent(long checksum, boolean compressed) implements Fingerprint {
    private static final int SAMPLE_BYTES = 1024;

    private interface Source {
      void readFully(long position, byte[] into) throws IOException;
    }

    static OfContent read(LogFile file, Configuration conf) throws IOException {
      if (!LogFile.isLocal(file.path())) {
        try (FSDataInputStream in = file.path().getFileSystem(conf).open(file.path())) {
          return read(in::readFully, file.length());
        }
      }
      try (RandomAccessFile in = new RandomAccessFile(LogFile.localFile(file.path()), "r")) {
        Source source =
            (position, into) -> {
              in.seek(position);
              in.readFully(into);
            };
        return read(source, file.length());
      }
    }

    private static OfContent read(Source source, long length) throws IOException {
      byte[] head = new byte[(int) Math.min(SAMPLE_BYTES, length)];
      byte[] tail = new byte[(int) Math.min(SAMPLE_BYTES, length - head.length)];
      source.readFully(0, head);
      if (tail.length > 0) {
        source.readFully(length - tail.length, tail);
      }
      CRC32C checksum = new CRC32C();
      checksum.update(head);
      checksum.update(tail);
      return new OfContent(checksum.getValue(), Compression.of(head) != null);
    }

    @Override
    public boolean matches(LogFile listed, FileSystem fs, FSDataInputStream opened)
        throws IOException {
      try {
        return equals(read(opened::readFully, listed.length()));
      } catch (EOFException shrunk) {
        return false;
      }
    }
  }

  /** HDFS numbers its files, and a file keeps its number while it grows. */
  record OfHdfsId(long id) implements Fingerprint {
    @Override
    public boolean matches(LogFile listed, FileSystem fs, FSDataInputStream opened)
        throws IOException {
      FileStatus now = fs.getFileStatus(listed.path());
      return equals(of(now)) && now.getLen() >= listed.length();
    }
  }

  /** For a file that was not opened when it was listed: any change makes it another file. */
  record OfLengthAndTime() implements Fingerprint {
    @Override
    public boolean matches(LogFile listed, FileSystem fs, FSDataInputStream opened)
        throws IOException {
      FileStatus now = fs.getFileStatus(listed.path());
      // A store's listing can be more exact about the time than its answer for one file.
      boolean sameSecond = now.getModificationTime() / 1000 == listed.modified() / 1000;
      return sameSecond && now.getLen() == listed.length();
    }
  }
}
