package weblog.spark;

import java.time.LocalDateTime;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import weblog.files.internal.EntryReader;
import weblog.files.internal.LogFile;
import weblog.files.internal.ReadOptions;
import weblog.files.internal.Slice;
import weblog.parse.internal.Entry;
import weblog.parse.internal.LineParser.Detail;

/**
 * Steps through the lines of a {@link LogSnapshot}, rejects included. Each getter gives the value
 * that the data source has in the column of that name, or null.
 */
public final class LogCursor implements AutoCloseable {
  private final Iterator<LogFile> files;
  private final EntryReader reader;
  private final Entry entry;

  LogCursor(List<LogFile> files, Configuration conf, ReadOptions options) {
    this.files = files.stream().filter(file -> file.passedOver() == null).iterator();
    this.reader = new EntryReader(conf, options, EnumSet.of(Detail.REQUEST_PARTS));
    this.entry = reader.entry();
  }

  /** Moves to the next line, and tells whether there was one. */
  public boolean next() {
    while (!reader.next()) {
      if (!files.hasNext()) {
        return false;
      }
      reader.open(Slice.whole(files.next()));
    }
    return true;
  }

  /** Returns why the line is no request, or null if it is one. */
  public String error() {
    return entry.error;
  }

  public String host() {
    return entry.host.string();
  }

  public LocalDateTime localTime() {
    return entry.clock.isSet() ? entry.clock.local() : null;
  }

  public String request() {
    return entry.request.string();
  }

  public String path() {
    return entry.path.string();
  }

  public String query() {
    return entry.query.string();
  }

  public Integer status() {
    return entry.status == Entry.ABSENT ? null : entry.status;
  }

  public Long contentSize() {
    return entry.size == Entry.ABSENT ? null : entry.size;
  }

  @Override
  public void close() {
    reader.close();
  }
}
