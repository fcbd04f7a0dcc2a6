package weblog.spark;

import java.time.LocalDateTime;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import weblog.files.internal.FileSlice;
import weblog.files.internal.LogFile;
import weblog.files.internal.ParsedLineReader;
import weblog.files.internal.ReadOptions;
import weblog.parse.internal.fields.LineDetail;
import weblog.parse.internal.fields.ParsedLine;

/**
 * Steps through the lines of a {@link LogSnapshot}, rejects included. Each getter gives the value
 * that the data source has in the column of that name, or null.
 */
public final class LogCursor implements AutoCloseable {
  private final Iterator<LogFile> files;
  private final ParsedLineReader reader;
  private final ParsedLine parsed;

  LogCursor(List<LogFile> files, Configuration conf, ReadOptions options) {
    this.files = files.stream().filter(file -> file.skipped() == null).iterator();
    this.reader = new ParsedLineReader(conf, options, EnumSet.of(LineDetail.REQUEST_PARTS));
    this.parsed = reader.parsed();
  }

  /** Moves to the next line, and tells whether there was one. */
  public boolean next() {
    while (!reader.next()) {
      if (!files.hasNext()) {
        return false;
      }
      reader.open(FileSlice.whole(files.next()));
    }
    return true;
  }

  /** Returns why the line is no request, or null if it is one. */
  public String error() {
    return parsed.error;
  }

  public String host() {
    return parsed.host.string();
  }

  public LocalDateTime localTime() {
    return parsed.time.isSet() ? parsed.time.local() : null;
  }

  public String request() {
    return parsed.request.string();
  }

  public String path() {
    return parsed.path.string();
  }

  public String query() {
    return parsed.query.string();
  }

  public Integer status() {
    return parsed.status == ParsedLine.ABSENT ? null : parsed.status;
  }

  public Long contentSize() {
    return parsed.size == ParsedLine.ABSENT ? null : parsed.size;
  }

  @Override
  public void close() {
    reader.close();
  }
}
